"""Market makers' allocations and imported means, and what is kept of finished days. The journal can rebuild all."""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.execute("""
        CREATE TABLE allocations (
            market text NOT NULL,
            participant text NOT NULL,
            instrument_class text NOT NULL,
            isin text NOT NULL,
            valid_from date NOT NULL,
            valid_to date
        )
    """)
    op.execute("CREATE INDEX allocations_by_list ON allocations (market, participant, instrument_class)")
    op.execute("""
        CREATE TABLE best_spreads (
            market text,
            day date,
            isin text,
            mean numeric NOT NULL,
            PRIMARY KEY (market, day, isin)
        )
    """)
    op.execute("""
        CREATE TABLE day_results (
            market text,
            trading_day date,
            name text,
            last_entry bigint NOT NULL,
            content bytea NOT NULL,
            PRIMARY KEY (market, trading_day, name)
        )
    """)
