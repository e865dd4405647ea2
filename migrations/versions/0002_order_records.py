"""Order records and the markets' history, both projected from the journal, and the views that users may rely on."""

from alembic import op

revision = "0002"
down_revision = "0001"


_TRADE = """
    trade_id, version, market, trading_day, executed_at, executed_at_ns, isin, type, status, price, price_type,
    clean_price, quantity, currency, settlement_date, accrued, net_amount, aggressor, ccp, depository, amount_status,
    index_ratio, grey_market, reference_price, agreed_at, late, broker_code, broker_lei, revised_at, revision_reason,
    revised_by, revision_note
"""
_PARTY = """
    code lei session session_market order_id client_order_id capacity
    executor_short_code executor_long_code executor_kind executor_country
    decision_maker_short_code decision_maker_long_code decision_maker_kind decision_maker_country
    algorithmic liquidity_provision
"""
# By view: the kind of history, and its columns from the record, which is the event's third element.
_VERSIONS = {
    "phases": ("phase", "event ->> 2 AS phase, (event ->> 3)::date AS trading_day"),
    "halts": (
        "halt",
        "event -> 2 ->> 'scope' AS scope, event -> 2 ->> 'name' AS name, event -> 2 ->> 'reason' AS reason",
    ),
    "instruments": (
        "instrument",
        """
        key AS isin, event -> 2 ->> 'name' AS name, event -> 2 ->> 'type' AS type,
        event -> 2 ->> 'currency' AS currency, (event -> 2 ->> 'maturity')::date AS maturity,
        (event -> 2 ->> 'coupon')::numeric AS coupon, event -> 2 ->> 'issuer_lei' AS issuer_lei
        """,
    ),
    "participants": (
        "participant",
        """
        key AS code, event -> 2 ->> 'name' AS name, event -> 2 ->> 'lei' AS lei, event -> 2 ->> 'role' AS role,
        event -> 2 ->> 'country' AS country
        """,
    ),
    "short_codes": (
        "short-code",
        """
        event -> 2 ->> 'participant' AS participant, (event -> 2 ->> 'short_code')::bigint AS short_code,
        event -> 2 ->> 'kind' AS kind, event -> 2 ->> 'long_code' AS long_code, event -> 2 ->> 'country' AS country,
        (event -> 2 ->> 'valid_from')::date AS valid_from, (event -> 2 ->> 'valid_to')::date AS valid_to
        """,
    ),
    "rulebooks": ("rulebook", "event -> 2 ->> 'name' AS name, event -> 2 AS rules"),
}


def upgrade() -> None:
    _create_tables()
    _create_views()


def _create_tables() -> None:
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
            PRIMARY KEY (sequence, trading_day)
        ) PARTITION BY LIST (trading_day)
    """)
    op.execute("CREATE INDEX order_records_by_isin ON order_records (isin, order_id, sequence)")
    op.execute("CREATE INDEX order_records_by_lei ON order_records (lei)")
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
    op.execute("CREATE INDEX history_by_subject ON history (kind, market, key, sequence)")
    op.execute("""
        CREATE TABLE projection (
            is_the_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_the_only_row),
            batch bigint NOT NULL DEFAULT 0,
            hash bytea NOT NULL DEFAULT decode(repeat('00', 32), 'hex'),
            day date NOT NULL DEFAULT '1970-01-01',
            sequence bigint NOT NULL DEFAULT 0,
            time_ns bigint NOT NULL DEFAULT 0
        ) WITH (fillfactor = 20)
    """)
    op.execute("INSERT INTO projection DEFAULT VALUES")


def _create_views() -> None:
    op.execute("CREATE SCHEMA reporting")
    op.execute("""
        CREATE FUNCTION reporting.time_of(ns bigint) RETURNS timestamptz LANGUAGE sql STABLE PARALLEL SAFE
        AS $$ SELECT to_timestamp(ns / 1000000000) + mod(ns, 1000000000) / 1000 * interval '1 microsecond' $$
    """)
    parties = ", ".join(f"{side}_{name}" for side in ("buyer", "seller") for name in _PARTY.split())
    op.execute(f"CREATE VIEW reporting.trade_versions AS SELECT {_TRADE}, {parties} FROM register")
    op.execute(f"""
        CREATE VIEW reporting.trades AS SELECT {_TRADE}, {parties} FROM register AS this
        WHERE NOT EXISTS (SELECT FROM register WHERE trade_id = this.trade_id AND version > this.version)
    """)
    op.execute("""
        CREATE VIEW reporting.order_events AS SELECT
            trading_day, sequence, reporting.time_of(time_ns) AS time, time_ns, market, isin, order_id, event, reason,
            kind AS type, side, trim_scale(price * 1e-9) AS price,
            CASE in_yield WHEN true THEN 'yield' WHEN false THEN 'price' END AS price_type,
            currency, quantity, remaining, visible, trim_scale(reach * 1e-9) AS striker_range, min_fill,
            reporting.time_of(entered_ns) AS entered_at, entered_ns AS entered_at_ns,
            priority, reporting.time_of(priority_ns) AS priority_at, priority_ns AS priority_at_ns, lost_priority,
            array_to_string(also_on, ' ') AS also_on, array_to_string(taken_off, ' ') AS taken_off,
            trade_id, trim_scale(trade_price * 1e-9) AS trade_price, trade_quantity, is_aggressor AS aggressor,
            participant, lei, session, client_order_id, previous_client_order_id,
            executor_short_code, executor_long_code, executor_kind, executor_country,
            decision_maker_short_code, decision_maker_long_code, decision_maker_kind, decision_maker_country,
            algorithmic, liquidity_provision, request AS refused_request, refusal,
            array_to_string(corrections, ' ') AS corrections,
            (original ->> 'executor_short_code')::bigint AS original_executor_short_code,
            original ->> 'executor_long_code' AS original_executor_long_code,
            (original ->> 'decision_maker_short_code')::bigint AS original_decision_maker_short_code,
            original ->> 'decision_maker_long_code' AS original_decision_maker_long_code
        FROM order_records
    """)
    for name, (kind, columns) in _VERSIONS.items():
        op.execute(f"""
            CREATE VIEW reporting.{name} AS
            SELECT market, {columns}, reporting.time_of(time_ns) AS since, reporting.time_of(until_ns) AS until
            FROM (
                SELECT *, lead(time_ns) OVER (PARTITION BY market, key ORDER BY sequence) AS until_ns
                FROM history WHERE kind = '{kind}'
            ) AS versions
            WHERE until_ns IS DISTINCT FROM time_ns AND event ->> 3 IS DISTINCT FROM 'true'
        """)
    op.execute("""
        CREATE VIEW reporting.operator_actions AS
        SELECT made_at, market, made_by, action, reason, details, refusal FROM actions
    """)
    op.execute("""
        CREATE VIEW reporting.archived_days AS SELECT day AS trading_day, order_records FROM archived_days
        WHERE order_records > 0 AND day NOT IN (SELECT day FROM partitions WHERE parent = 'order_records')
    """)
    op.execute("""
        CREATE VIEW reporting.freshness AS
        SELECT reporting.time_of(nullif(time_ns, 0)) AS complete_until,
            (SELECT coalesce(max(batch), 0) FROM journal) - batch AS commits_behind
        FROM projection
    """)
