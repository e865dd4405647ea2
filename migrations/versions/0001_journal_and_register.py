"""The journal, the register, and the tables that the running venue keeps beside them."""

from alembic import op

revision = "0001"
down_revision = None

_PARTY = """
    {side}_code text NOT NULL,
    {side}_lei text NOT NULL,
    {side}_session text NOT NULL,
    {side}_session_market text NOT NULL,
    {side}_order_id bigint NOT NULL,
    {side}_client_order_id text NOT NULL,
    {side}_capacity text NOT NULL,
    {side}_executor_short_code bigint NOT NULL,
    {side}_executor_long_code text NOT NULL,
    {side}_executor_kind text NOT NULL,
    {side}_executor_country text,
    {side}_decision_maker_short_code bigint NOT NULL,
    {side}_decision_maker_long_code text NOT NULL,
    {side}_decision_maker_kind text NOT NULL,
    {side}_decision_maker_country text,
    {side}_algorithmic boolean NOT NULL,
    {side}_liquidity_provision boolean NOT NULL
"""


def upgrade() -> None:
    # The key has to include the day. `Head.turned_by` says why a batch's number is unique all the same.
    op.execute("""
        CREATE TABLE journal (
            batch bigint,
            day date,
            format smallint NOT NULL,
            hash bytea NOT NULL,
            entries bytea NOT NULL,
            PRIMARY KEY (batch, day)
        ) PARTITION BY LIST (day)
    """)
    op.execute(f"""
        CREATE TABLE register (
            trade_id text NOT NULL,
            version integer NOT NULL,
            entry bigint NOT NULL,
            market text NOT NULL,
            trading_day date NOT NULL,
            executed_at timestamptz NOT NULL,
            executed_at_ns bigint NOT NULL,
            isin text NOT NULL,
            type text NOT NULL,
            status text NOT NULL,
            price numeric NOT NULL,
            price_type text NOT NULL,
            clean_price numeric NOT NULL,
            quantity bigint NOT NULL,
            currency text NOT NULL,
            settlement_date date NOT NULL,
            accrued numeric,
            net_amount numeric,
            aggressor text NOT NULL,
            ccp text,
            depository text NOT NULL,
            amount_status text NOT NULL,
            index_ratio numeric,
            grey_market boolean NOT NULL,
            reference_price numeric,
            agreed_at timestamptz,
            late boolean NOT NULL,
            broker_code text,
            broker_lei text,
            revised_at timestamptz,
            revision_reason text,
            revised_by text,
            revision_note text,
            {_PARTY.format(side="buyer")},
            {_PARTY.format(side="seller")},
            PRIMARY KEY (trade_id, version)
        )
    """)
    op.execute("CREATE INDEX register_by_entry ON register (entry)")
    op.execute("CREATE INDEX register_by_day ON register (trading_day, isin)")
    op.execute("""
        CREATE VIEW trades AS
        SELECT * FROM register AS this
        WHERE NOT EXISTS (SELECT FROM register WHERE trade_id = this.trade_id AND version > this.version)
    """)
    op.execute("""
        CREATE TABLE actions (
            entry bigint PRIMARY KEY,
            made_at timestamptz NOT NULL,
            market text,
            made_by text NOT NULL,
            action text NOT NULL,
            reason text NOT NULL,
            details jsonb NOT NULL,
            refusal text
        )
    """)
    op.execute("""
        CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP;
        END $$
    """)
    for table in ("journal", "register", "actions"):
        op.execute(f"""
            CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}
            FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()
        """)
        op.execute(f"ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only")

    op.execute("""
        CREATE TABLE checkpoints (
            batch bigint PRIMARY KEY,
            day date NOT NULL,
            format smallint NOT NULL,
            hash bytea NOT NULL,
            state bytea NOT NULL
        )
    """)
    # A dealer's SequenceReset may set any unsigned 64-bit number, which a bigint cannot hold.
    op.execute("""
        CREATE TABLE fix_sessions (
            market text,
            comp_id text,
            password_hash text NOT NULL,
            next_inbound numeric(20) NOT NULL,
            sent bigint NOT NULL,
            reset_at bigint NOT NULL,
            owed bigint NOT NULL,
            confirmed bigint NOT NULL,
            PRIMARY KEY (market, comp_id)
        ) WITH (fillfactor = 20)
    """)
    op.execute("""
        CREATE TABLE fix_messages (
            market text,
            comp_id text,
            last_position bigint,
            has_owed boolean NOT NULL,
            kept_at timestamptz NOT NULL DEFAULT now(),
            run bytea NOT NULL,
            PRIMARY KEY (market, comp_id, last_position)
        )
    """)
    op.execute("""
        CREATE TABLE requests (
            id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
            made_at timestamptz NOT NULL DEFAULT now(),
            request bytea NOT NULL,
            answer bytea
        )
    """)
    op.execute("""
        CREATE TABLE users (
            name text PRIMARY KEY,
            role text NOT NULL,
            market text,
            participant text,
            token_hash bytea UNIQUE,
            added_at timestamptz NOT NULL DEFAULT now()
        )
    """)
    # PostgreSQL's built-in compression would take longer than the rest of a commit.
    for table, column in (("journal", "entries"), ("checkpoints", "state"), ("fix_messages", "run")):
        op.execute(f"ALTER TABLE {table} ALTER {column} SET STORAGE EXTERNAL")
    _create_archive_tables()
    _create_partition_functions()


def _create_archive_tables() -> None:
    op.execute("""
        CREATE TABLE archived_days (
            day date PRIMARY KEY,
            batches bigint NOT NULL,
            last_batch bigint NOT NULL,
            last_hash bytea NOT NULL,
            next_day date NOT NULL,
            last_entry bigint NOT NULL,
            register_records bigint NOT NULL,
            register_hash bytea NOT NULL,
            order_records bigint NOT NULL,
            first_order_id bigint,
            last_order_id bigint,
            corrected_through bigint NOT NULL,
            file_bytes bigint NOT NULL,
            file_hash bytea NOT NULL
        )
    """)
    op.execute("""
        CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON archived_days
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()
    """)
    op.execute("ALTER TABLE archived_days ENABLE ALWAYS TRIGGER append_only")
    op.execute("CREATE TABLE archive_checkpoint (LIKE checkpoints INCLUDING ALL)")


def _create_partition_functions() -> None:
    """There is no default partition: with one, adding a day would have to wait for every reader."""
    op.execute("""
        CREATE FUNCTION partition_of(parent text, day date) RETURNS text LANGUAGE sql STABLE
        AS $$ SELECT parent || to_char(day::timestamp, '_YYYYMMDD') $$
    """)
    op.execute("""
        CREATE VIEW partitions AS
        SELECT parent.relname::text AS parent, to_date(substring(child.relname FROM '[0-9]{8}$'), 'YYYYMMDD') AS day
        FROM pg_inherits
            JOIN pg_class AS parent ON parent.oid = inhparent JOIN pg_class AS child ON child.oid = inhrelid
        WHERE parent.relkind = 'p'
            AND parent.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'journal'::regclass)
    """)
    # ATTACH PARTITION waits for neither readers nor writers, whereas CREATE TABLE ... PARTITION OF waits for both.
    op.execute("""
        CREATE FUNCTION attach_day(parent text, day date) RETURNS void LANGUAGE plpgsql AS $$
        DECLARE
            child text := partition_of(parent, day);
        BEGIN
            IF parent = 'journal' THEN
                EXECUTE format(
                    'CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I '
                    'FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()', child);
                EXECUTE format('ALTER TABLE %I ENABLE ALWAYS TRIGGER append_only', child);
            END IF;
            EXECUTE format('ALTER TABLE %I ATTACH PARTITION %I FOR VALUES IN (%L)', parent, child, day);
        END $$
    """)
    # An archived day is not begun again: its batch numbers are taken, though their rows have gone.
    op.execute("""
        CREATE FUNCTION add_day(parent text, wanted date) RETURNS void LANGUAGE plpgsql AS $$
        BEGIN
            IF to_regclass(partition_of(parent, wanted)) IS NOT NULL THEN
                RETURN;
            END IF;
            IF EXISTS (SELECT FROM archived_days WHERE day >= wanted) THEN
                RAISE unique_violation USING MESSAGE = format('%s is archived, and takes no more rows', wanted);
            END IF;
            EXECUTE format('CREATE TABLE %I (LIKE %I INCLUDING ALL)', partition_of(parent, wanted), parent);
            PERFORM attach_day(parent, wanted);
        END $$
    """)
