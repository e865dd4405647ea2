"""Whether a sale was short, and the pre-trade waiver that a trade used. Both are null for earlier trades."""

from alembic import op

revision = "0008"
down_revision = "0007"

_COLUMNS = ["seller_short_selling", "pre_trade_waiver"]
# With `version > 1`, PostgreSQL may read just the index of revisions. Without it, a day's query reads every trade's id.
_IS_LATEST = """
    NOT EXISTS (SELECT FROM register WHERE trade_id = this.trade_id AND version > this.version AND version > 1)
"""
_VIEWS = {"trades": _IS_LATEST, "reporting.trades": _IS_LATEST, "reporting.trade_versions": "true"}


def upgrade() -> None:
    for name in _COLUMNS:
        op.execute(f"ALTER TABLE register ADD COLUMN {name} text")
    for view, condition in _VIEWS.items():
        listed = ", ".join([*op.get_bind().exec_driver_sql(f"SELECT * FROM {view} LIMIT 0").keys(), *_COLUMNS])
        op.execute(f"CREATE OR REPLACE VIEW {view} AS SELECT {listed} FROM register AS this WHERE {condition}")
