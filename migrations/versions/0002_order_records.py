"""Order records and the markets' history. Both are projected from the journal, and can be rebuilt from it."""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # The key, every query and every index but the small last one start with the day, and no row refers to a row
    # of another day. So the table can be partitioned by trading_day without a change to its readers.
    op.execute("""
        CREATE TABLE order_records (
            sequence bigint NOT NULL,
            entry bigint NOT NULL,
            time_ns bigint NOT NULL,
            order_id bigint,
            price bigint,
            quantity bigint,
            remaining bigint NOT NULL,
            visible bigint NOT NULL,
            priority bigint,
            priority_ns bigint,
            entered_ns bigint,
            reach bigint,
            min_fill bigint,
            trade_price bigint,
            trade_quantity bigint,
            executor_short_code bigint,
            decision_maker_short_code bigint,
            trading_day date NOT NULL,
            in_yield boolean,
            lost_priority boolean NOT NULL,
            is_aggressor boolean,
            algorithmic boolean,
            liquidity_provision boolean,
            market text COLLATE "C" NOT NULL,
            event text COLLATE "C" NOT NULL,
            isin text COLLATE "C",
            lei text COLLATE "C" NOT NULL,
            participant text NOT NULL,
            session text NOT NULL,
            client_order_id text NOT NULL,
            previous_client_order_id text,
            kind text,
            side text,
            currency text,
            reason text,
            request text,
            refusal text,
            trade_id text,
            also_on text[],
            taken_off text[],
            executor_long_code text,
            executor_kind text,
            executor_country text,
            decision_maker_long_code text,
            decision_maker_kind text,
            decision_maker_country text,
            corrections text[],
            original jsonb,
            PRIMARY KEY (trading_day, sequence)
        )
    """)
    op.execute("CREATE INDEX order_records_by_isin ON order_records (trading_day, isin, order_id, sequence)")
    op.execute("CREATE INDEX order_records_by_lei ON order_records (trading_day, lei)")
    op.execute("CREATE INDEX order_records_first ON order_records (order_id) WHERE event IN ('NEWO', 'RFQS')")
    op.execute("""
        CREATE TABLE history (
            sequence bigint PRIMARY KEY,
            entry bigint NOT NULL,
            time_ns bigint NOT NULL,
            market text NOT NULL,
            kind text NOT NULL,
            key text NOT NULL,
            event json NOT NULL
        )
    """)
    op.execute("CREATE INDEX history_by_time ON history (time_ns)")
    op.execute("""
        CREATE TABLE projection (
            is_the_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_the_only_row),
            batch bigint NOT NULL DEFAULT 0,
            hash bytea NOT NULL DEFAULT decode(repeat('00', 32), 'hex'),
            sequence bigint NOT NULL DEFAULT 0,
            time_ns bigint NOT NULL DEFAULT 0
        ) WITH (fillfactor = 20)
    """)
    op.execute("INSERT INTO projection DEFAULT VALUES")
