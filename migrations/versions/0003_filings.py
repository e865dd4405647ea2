"""What has been filed: transaction reports and settlement instructions. It cannot be rebuilt from the journal."""

from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.execute("""
        CREATE TABLE filings (
            id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
            kind text NOT NULL,
            market text NOT NULL,
            selection text NOT NULL,
            number integer NOT NULL,
            trading_day date NOT NULL,
            made_at timestamptz NOT NULL,
            made_by text NOT NULL,
            new_records bigint NOT NULL,
            cancellations bigint NOT NULL,
            UNIQUE (kind, market, selection, number)
        )
    """)
    op.execute("""
        CREATE TABLE filed_records (
            filing bigint NOT NULL,
            position bigint NOT NULL,
            trade_id text NOT NULL,
            leg text NOT NULL,
            issue integer NOT NULL,
            version integer NOT NULL,
            is_cancellation boolean NOT NULL,
            content text NOT NULL,
            PRIMARY KEY (filing, position)
        )
    """)
    op.execute("CREATE INDEX filed_records_by_trade ON filed_records (trade_id)")
    op.execute("CREATE INDEX register_revisions ON register (market, revised_at) WHERE version > 1")
    for table in ("filings", "filed_records"):
        op.execute(f"""
            CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}
            FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()
        """)
        op.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only")
