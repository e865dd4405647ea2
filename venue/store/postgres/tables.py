"""Defines the tables, as the migrations leave them. Queries are built on these, and `alembic check` compares them.

Triggers, functions, storage modes and the day partitions are in the migrations alone.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    DateTime,
    Identity,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Numeric,
    PrimaryKeyConstraint,
    SmallInteger,
    Table,
    Text,
    UniqueConstraint,
    text,
)
from sqlalchemy.dialects.postgresql import ARRAY, JSON, JSONB
from sqlalchemy.types import TypeEngine

metadata = MetaData()

TIMESTAMPTZ = DateTime(timezone=True)
BYTE_ORDERED_TEXT = Text(collation="C")

ColumnType = TypeEngine[Any] | type[TypeEngine[Any]]


def required(column_type: ColumnType, *names: str, default: str | None = None) -> list[Column[Any]]:
    """Return NOT NULL columns of one type. `default` is SQL."""
    return [
        Column(
            name, column_type, nullable=False, autoincrement=False, server_default=text(default) if default else None
        )
        for name in names
    ]


def optional(column_type: ColumnType, *names: str) -> list[Column[Any]]:
    """Return nullable columns of one type."""
    return [Column(name, column_type) for name in names]


def _party_columns(side: str) -> list[Column[Any]]:
    columns = [
        *required(Text, f"{side}_code", f"{side}_lei", f"{side}_session", f"{side}_session_market"),
        *required(BigInteger, f"{side}_order_id"),
        *required(Text, f"{side}_client_order_id", f"{side}_capacity"),
    ]
    for role in (f"{side}_executor", f"{side}_decision_maker"):
        columns += required(BigInteger, f"{role}_short_code")
        columns += required(Text, f"{role}_long_code", f"{role}_kind")
        columns += optional(Text, f"{role}_country")
    return columns + required(Boolean, f"{side}_algorithmic", f"{side}_liquidity_provision")


def _checkpoint_table(name: str) -> Table:
    return Table(
        name,
        metadata,
        *required(BigInteger, "batch"),
        *required(Date, "day"),
        *required(SmallInteger, "format"),
        *required(LargeBinary, "hash", "state"),
        PrimaryKeyConstraint("batch"),
    )


# The ledger.

journal = Table(
    "journal",
    metadata,
    *required(BigInteger, "batch"),
    *required(Date, "day"),
    *required(SmallInteger, "format"),
    *required(LargeBinary, "hash", "entries"),
    PrimaryKeyConstraint("batch", "day"),
    postgresql_partition_by="LIST (day)",
)
register = Table(
    "register",
    metadata,
    *required(Text, "trade_id"),
    *required(Integer, "version"),
    *required(BigInteger, "entry"),
    *required(Text, "market"),
    *required(Date, "trading_day"),
    *required(TIMESTAMPTZ, "executed_at"),
    *required(BigInteger, "executed_at_ns"),
    *required(Text, "isin", "type", "status"),
    *required(Numeric, "price"),
    *required(Text, "price_type"),
    *required(Numeric, "clean_price"),
    *required(BigInteger, "quantity"),
    *required(Text, "currency"),
    *required(Date, "settlement_date"),
    *optional(Numeric, "accrued", "net_amount"),
    *required(Text, "aggressor"),
    *optional(Text, "ccp"),
    *required(Text, "depository", "amount_status"),
    *optional(Numeric, "index_ratio"),
    *required(Boolean, "grey_market"),
    *optional(Numeric, "reference_price"),
    *optional(TIMESTAMPTZ, "agreed_at"),
    *required(Boolean, "late"),
    *optional(Text, "broker_code", "broker_lei"),
    *optional(TIMESTAMPTZ, "revised_at"),
    *optional(Text, "revision_reason", "revised_by", "revision_note"),
    *_party_columns("buyer"),
    *_party_columns("seller"),
    *optional(Text, "buyer_account", "buyer_secondary_client_order_id", "buyer_trader", "buyer_parties"),
    *optional(Text, "seller_account", "seller_secondary_client_order_id", "seller_trader", "seller_parties"),
    *optional(Text, "seller_short_selling", "pre_trade_waiver"),
    PrimaryKeyConstraint("trade_id", "version"),
    Index("register_by_entry", "entry"),
    Index("register_by_day", "trading_day", "isin"),
    Index("register_revisions", "market", "revised_at", postgresql_where=text("version > 1")),
)
actions = Table(
    "actions",
    metadata,
    *required(BigInteger, "entry"),
    *required(TIMESTAMPTZ, "made_at"),
    *optional(Text, "market"),
    *required(Text, "made_by", "action", "reason"),
    *required(JSONB, "details"),
    *optional(Text, "refusal"),
    PrimaryKeyConstraint("entry"),
)
checkpoints = _checkpoint_table("checkpoints")
fix_sessions = Table(
    "fix_sessions",
    metadata,
    *required(Text, "market", "comp_id", "password_hash"),
    *required(Numeric(20), "next_inbound"),
    *required(BigInteger, "sent", "reset_at", "owed", "confirmed"),
    PrimaryKeyConstraint("market", "comp_id"),
    postgresql_with={"fillfactor": 20},
)
fix_messages = Table(
    "fix_messages",
    metadata,
    *required(Text, "market", "comp_id"),
    *required(BigInteger, "last_position"),
    *required(Boolean, "has_owed"),
    *required(TIMESTAMPTZ, "kept_at", default="now()"),
    *required(LargeBinary, "run"),
    PrimaryKeyConstraint("market", "comp_id", "last_position"),
)
requests = Table(
    "requests",
    metadata,
    Column("id", BigInteger, Identity(always=True), primary_key=True),
    *required(TIMESTAMPTZ, "made_at", default="now()"),
    *required(LargeBinary, "request"),
    *optional(LargeBinary, "answer"),
    *optional(Text, "taken_by"),
)
archived_days = Table(
    "archived_days",
    metadata,
    *required(Date, "day"),
    *required(BigInteger, "batches", "last_batch"),
    *required(LargeBinary, "last_hash"),
    *required(Date, "next_day"),
    *required(BigInteger, "last_entry", "register_records"),
    *required(LargeBinary, "register_hash"),
    *required(BigInteger, "order_records"),
    *optional(BigInteger, "first_order_id", "last_order_id"),
    *required(BigInteger, "corrected_through", "file_bytes"),
    *required(LargeBinary, "file_hash"),
    PrimaryKeyConstraint("day"),
)
archive_checkpoint = _checkpoint_table("archive_checkpoint")

# The projection.

order_records = Table(
    "order_records",
    metadata,
    *required(BigInteger, "sequence", "entry", "time_ns"),
    *optional(BigInteger, "order_id", "price", "quantity"),
    *required(BigInteger, "remaining", "visible"),
    *optional(BigInteger, "priority", "priority_ns", "entered_ns", "reach", "min_fill"),
    *optional(BigInteger, "trade_price", "trade_quantity", "executor_short_code", "decision_maker_short_code"),
    *required(Date, "trading_day"),
    *optional(Boolean, "in_yield"),
    *required(Boolean, "lost_priority"),
    *optional(Boolean, "is_aggressor", "algorithmic", "liquidity_provision"),
    *required(BYTE_ORDERED_TEXT, "market", "event"),
    *optional(BYTE_ORDERED_TEXT, "isin"),
    *required(BYTE_ORDERED_TEXT, "lei"),
    *required(Text, "participant", "session", "client_order_id"),
    *optional(Text, "previous_client_order_id", "kind", "side", "currency", "reason", "request", "refusal", "trade_id"),
    *optional(ARRAY(Text), "also_on", "taken_off"),
    *optional(Text, "executor_long_code", "executor_kind", "executor_country"),
    *optional(Text, "decision_maker_long_code", "decision_maker_kind", "decision_maker_country"),
    *optional(ARRAY(Text), "corrections"),
    *optional(JSONB, "original"),
    *optional(BigInteger, "valid_until_ns"),
    PrimaryKeyConstraint("sequence", "trading_day"),
    Index("order_records_by_isin", "isin", "order_id", "sequence"),
    Index("order_records_by_lei", "lei"),
    Index("order_records_first", "order_id", postgresql_where=text("event IN ('NEWO', 'RFQS')")),
    postgresql_partition_by="LIST (trading_day)",
)
order_packs = Table(
    "order_packs",
    metadata,
    *required(BigInteger, "first_sequence", "last_sequence"),
    *optional(BigInteger, "executor_short_code", "decision_maker_short_code"),
    *required(Date, "trading_day"),
    *required(SmallInteger, "record_count"),
    *optional(Boolean, "in_yield", "algorithmic", "liquidity_provision"),
    *required(BYTE_ORDERED_TEXT, "market", "event", "lei"),
    *required(Text, "participant", "session"),
    *optional(Text, "kind", "currency", "reason"),
    *optional(ARRAY(Text), "also_on", "taken_off"),
    *optional(Text, "executor_long_code", "executor_kind", "executor_country"),
    *optional(Text, "decision_maker_long_code", "decision_maker_kind", "decision_maker_country"),
    *optional(ARRAY(Text), "corrections"),
    *optional(JSONB, "original"),
    *required(ARRAY(Integer), "instruments"),
    *required(ARRAY(BigInteger, dimensions=2), "numbers"),
    *required(ARRAY(Text), "client_order_ids"),
    *optional(ARRAY(Text), "previous_client_order_ids"),
    PrimaryKeyConstraint("first_sequence", "trading_day"),
    CheckConstraint("record_count <= 100", name="order_packs_record_count_check"),
    Index("order_packs_by_lei", "lei"),
    Index(
        "order_packs_by_instrument",
        "instruments",
        postgresql_using="gin",
        postgresql_with={"gin_pending_list_limit": 128},
    ),
    Index(
        "order_packs_first",
        text("(numbers[2:2])"),
        postgresql_using="gin",
        postgresql_with={"fastupdate": "off"},
        postgresql_where=text("event = 'NEWO'"),
    ),
    postgresql_partition_by="LIST (trading_day)",
)
instrument_numbers = Table(
    "instrument_numbers",
    metadata,
    Column("number", Integer, Identity(), primary_key=True),
    *required(BYTE_ORDERED_TEXT, "isin"),
    UniqueConstraint("isin"),
)
history = Table(
    "history",
    metadata,
    *required(BigInteger, "sequence", "entry", "time_ns"),
    *required(Text, "market", "kind", "key"),
    *required(JSON, "event"),
    PrimaryKeyConstraint("sequence"),
    Index("history_by_time", "time_ns"),
    Index("history_by_subject", "kind", "market", "key", "sequence"),
)
projection = Table(
    "projection",
    metadata,
    *required(Boolean, "is_the_only_row", default="true"),
    *required(BigInteger, "batch", default="0"),
    *required(LargeBinary, "hash", default="decode(repeat('00', 32), 'hex')"),
    *required(Date, "day", default="'1970-01-01'"),
    *required(BigInteger, "sequence", "time_ns", default="0"),
    PrimaryKeyConstraint("is_the_only_row"),
    CheckConstraint("is_the_only_row", name="projection_is_the_only_row_check"),
    postgresql_with={"fillfactor": 20},
)
allocations = Table(
    "allocations",
    metadata,
    *required(Text, "market", "participant", "instrument_class", "isin"),
    *required(Date, "valid_from"),
    *optional(Date, "valid_to"),
    Index("allocations_by_list", "market", "participant", "instrument_class"),
)
best_spreads = Table(
    "best_spreads",
    metadata,
    *required(Text, "market"),
    *required(Date, "day"),
    *required(Text, "isin"),
    *required(Numeric, "mean"),
    PrimaryKeyConstraint("market", "day", "isin"),
)
day_results = Table(
    "day_results",
    metadata,
    *required(Text, "market"),
    *required(Date, "trading_day"),
    *required(Text, "name"),
    *required(BigInteger, "last_entry"),
    *required(LargeBinary, "content"),
    PrimaryKeyConstraint("market", "trading_day", "name"),
)

# Filings, users and approvals, which the journal cannot rebuild.

filings = Table(
    "filings",
    metadata,
    Column("id", BigInteger, Identity(always=True), primary_key=True),
    *required(Text, "kind", "market", "selection"),
    *required(Integer, "number"),
    *required(Date, "trading_day"),
    *required(TIMESTAMPTZ, "made_at"),
    *required(Text, "made_by"),
    *required(BigInteger, "new_records", "cancellations"),
    UniqueConstraint("kind", "market", "selection", "number"),
)
filed_records = Table(
    "filed_records",
    metadata,
    *required(BigInteger, "filing", "position"),
    *required(Text, "trade_id", "leg"),
    *required(Integer, "issue", "version"),
    *required(Boolean, "is_cancellation"),
    *required(Text, "content"),
    PrimaryKeyConstraint("filing", "position"),
    Index("filed_records_by_trade", "trade_id"),
)
feedback = Table(
    "feedback",
    metadata,
    *required(BigInteger, "filing", "position"),  # of a filed record; the position -1 stands for the whole file
    *required(LargeBinary, "digest"),  # of the regulator's file
    *required(Text, "verdict", "rules"),
    *required(TIMESTAMPTZ, "imported_at"),
    *required(Text, "imported_by"),
    PrimaryKeyConstraint("filing", "position", "digest"),
)
held_reports = Table(
    "held_reports",
    metadata,
    *required(Text, "kind", "market", "selection", "trade_id", "leg"),
    PrimaryKeyConstraint("kind", "market", "selection", "trade_id", "leg"),
)
message_peaks = Table(
    "message_peaks",
    metadata,
    *required(Date, "day"),  # in UTC, by the real clock
    *required(TIMESTAMPTZ, "at"),
    *required(BigInteger, "received", "sent", "refused"),  # in the day's busiest second
    PrimaryKeyConstraint("day"),
)
server_mark = Table("server_mark", metadata, *required(Text, "mark"), PrimaryKeyConstraint("mark"))
users = Table(
    "users",
    metadata,
    *required(Text, "name", "role"),
    *optional(Text, "market", "participant"),
    *optional(LargeBinary, "token_hash"),
    *required(TIMESTAMPTZ, "added_at", default="now()"),
    *optional(TIMESTAMPTZ, "expires_at"),
    PrimaryKeyConstraint("name"),
    UniqueConstraint("token_hash"),
)
approvals = Table(
    "approvals",
    metadata,
    Column("id", BigInteger, Identity(always=True), primary_key=True),
    *optional(Text, "market"),
    *required(Text, "task"),
    *required(JSONB, "arguments"),
    *required(Text, "asked_by"),
    *required(TIMESTAMPTZ, "asked_at", default="now()"),
    *required(Text, "state", default="'waiting'"),
    *optional(Text, "decided_by"),
)
