"""Defines the columns of the views that the venue's own queries read. Each view's query is in the migrations."""

from typing import Any

from sqlalchemy import BigInteger, Boolean, Column, Date, MetaData, Numeric, Table, Text

from venue.store.postgres.tables import BYTE_ORDERED_TEXT, TIMESTAMPTZ, optional, order_records, register

# Apart from the tables' metadata, or Alembic would want to create a table for each view.
metadata = MetaData()


def _register_columns(*, without: str | None = None) -> list[Column[Any]]:
    return [Column(column.name, column.type) for column in register.c if column.name != without]


def _with_pack_columns(name: str, source: Table) -> Table:
    """Define a view with the source's columns, then those of the pack that holds each record.

    A record that is stored as a row has its own sequence number in both.
    """
    columns = [Column(column.name, column.type) for column in source.c]
    return Table(name, metadata, *columns, *optional(BigInteger, "first_sequence", "last_sequence"))


# The latest version of each trade.
trades = Table("trades", metadata, *_register_columns())
# The days that each partitioned table has in the database.
partitions = Table("partitions", metadata, *optional(BYTE_ORDERED_TEXT, "parent"), *optional(Date, "day"))

reporting_trades = Table("trades", metadata, *_register_columns(without="entry"), schema="reporting")
trade_versions = Table("trade_versions", metadata, *_register_columns(without="entry"), schema="reporting")
phases = Table(
    "phases",
    metadata,
    *optional(Text, "market", "phase"),
    *optional(Date, "trading_day"),
    *optional(TIMESTAMPTZ, "since", "until"),
    schema="reporting",
)
order_events = Table(
    "order_events",
    metadata,
    *optional(Date, "trading_day"),
    *optional(BigInteger, "sequence"),
    *optional(TIMESTAMPTZ, "time"),
    *optional(BigInteger, "time_ns"),
    *optional(BYTE_ORDERED_TEXT, "market", "isin"),
    *optional(BigInteger, "order_id"),
    *optional(BYTE_ORDERED_TEXT, "event"),
    *optional(Text, "reason", "type", "side"),
    *optional(Numeric, "price"),
    *optional(Text, "price_type", "currency"),
    *optional(BigInteger, "quantity", "remaining", "visible"),
    *optional(Numeric, "striker_range"),
    *optional(BigInteger, "min_fill"),
    *optional(TIMESTAMPTZ, "entered_at"),
    *optional(BigInteger, "entered_at_ns", "priority"),
    *optional(TIMESTAMPTZ, "priority_at"),
    *optional(BigInteger, "priority_at_ns"),
    *optional(Boolean, "lost_priority"),
    *optional(Text, "also_on", "taken_off", "trade_id"),
    *optional(Numeric, "trade_price"),
    *optional(BigInteger, "trade_quantity"),
    *optional(Boolean, "aggressor"),
    *optional(Text, "participant"),
    *optional(BYTE_ORDERED_TEXT, "lei"),
    *optional(Text, "session", "client_order_id", "previous_client_order_id"),
    *optional(BigInteger, "executor_short_code"),
    *optional(Text, "executor_long_code", "executor_kind", "executor_country"),
    *optional(BigInteger, "decision_maker_short_code"),
    *optional(Text, "decision_maker_long_code", "decision_maker_kind", "decision_maker_country"),
    *optional(Boolean, "algorithmic", "liquidity_provision"),
    *optional(Text, "refused_request", "refusal", "corrections"),
    *optional(BigInteger, "original_executor_short_code"),
    *optional(Text, "original_executor_long_code"),
    *optional(BigInteger, "original_decision_maker_short_code"),
    *optional(Text, "original_decision_maker_long_code"),
    *optional(TIMESTAMPTZ, "valid_until"),
    *optional(BigInteger, "valid_until_ns"),
    schema="reporting",
)
# Every order record, whether it is stored as a row or in a pack: as stored, and as `reporting.order_events` gives it.
all_order_records = _with_pack_columns("all_order_records", order_records)
order_events_in_packs = _with_pack_columns("order_events_in_packs", order_events)
