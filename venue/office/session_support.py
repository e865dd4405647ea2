"""Tasks that show a session's latest messages, and why its Logons were refused."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated

from venue.core.units import time_text
from venue.errors import NotFoundError
from venue.fix.codec import wire
from venue.fix.codec.wire import ENCODING, SOH
from venue.fix.session.trace import CHUNK_BYTES_MAX, CHUNKS_KEPT, Chunk, TraceCopy, TraceStart
from venue.fix.spec import tags
from venue.fix.tools import explain
from venue.office.framework.context import TaskContext
from venue.office.framework.tasks import EVERYONE, About, CompId, Done, Listing, view
from venue.server.operations import GetOverview
from venue.server.overview import SessionView
from venue.store.ledger import fix_sessions

_AFTER_A_FRAME = re.compile(rf"(?<=\x01{tags.CheckSum}=[0-9]{{3}}\x01)")
_COLUMNS = ("time", "direction", "number", "type", "summary", "is_cut", "fields", "raw", "is_stored")
# A message's summary has the first of each of these fields that it has.
_TELLING = (
    *(tags.ClOrdID, tags.QuoteID, tags.MDReqID, tags.TestReqID, tags.ExecType, tags.QuoteStatus, tags.SecurityID),
    *(tags.Symbol, tags.Side, tags.OrderQty, tags.Price, tags.LastQty, tags.LastPx, tags.BidPx, tags.OfferPx),
    tags.RefSeqNum,
    *(tags.RefTagID, tags.BeginSeqNo, tags.EndSeqNo, tags.NewSeqNo, tags.ResetSeqNumFlag, tags.Headline, tags.Text),
)


@view("session show", EVERYONE)
def show_session(context: TaskContext, comp_id: CompId) -> Done:
    """Show a session's state and sequence numbers, and why its latest Logons were refused."""
    found, trace = _traced(context, comp_id)
    session = found.session
    state = "connected" if found.is_connected else "offline" if session.is_enabled else "disabled"
    logged_on_at = trace.logged_on_ns and time_text(trace.logged_on_ns)
    refusals = [
        {
            "time": time_text(each.time_ns),
            "address": each.address,
            "cause": explain.printable(each.cause),
            "has_logged_on_since": each.time_ns < (trace.logged_on_ns or 0),
            "raw": _raw(each.frame.decode(ENCODING)),
        }
        for each in reversed(trace.refusals)
    ]
    lines = [
        f"{session.comp_id}, a {session.kind} session on FIX {session.fix_version}, is {state}.",
        f"Next MsgSeqNum: {trace.next_inbound} from the dealer, {trace.next_outbound} from the venue.",
        f"Logons are known only from {time_text(trace.start.time_ns)}, when this leader began to serve the session.",
        f"Last logged on at {logged_on_at}, from {trace.address}."
        if logged_on_at
        else "It has not logged on since then.",
        *(f"Logon refused at {each['time']}, from {each['address']}: {each['cause']}" for each in refusals),
    ]
    fields = {
        "comp_id": session.comp_id,
        "participant": session.participant,
        "state": state,
        "resting_orders": found.resting_orders,
        "next_inbound": trace.next_inbound,
        "next_outbound": trace.next_outbound,
        "logged_on_at": logged_on_at,
        "address": trace.address,
        "refused_logons": refusals,
        "known_since": time_text(trace.start.time_ns),
    }
    return Done("\n".join(lines), fields)


@view("session messages", EVERYONE)
def list_messages(
    context: TaskContext,
    comp_id: CompId,
    limit: Annotated[int, About("How many of the latest to show, in each direction.")] = 100,
) -> Listing:
    """Show a session's latest messages, decoded and without passwords. Times are real. From before a restart or a
    failover, there are only those that the venue stored for resending.
    """
    _, trace = _traced(context, comp_id)
    found = [
        (time_ns, direction, text, is_cut)
        for direction, chunks in (("in", trace.inbound), ("out", trace.outbound))
        for time_ns, text, is_cut in (list(_messages_in(chunks))[-limit:] if limit else ())
    ]
    rows = [_row(*each) for each in sorted(found, key=lambda each: each[0])]
    is_whole = len(trace.outbound) < CHUNKS_KEPT  # or else there would be a gap after the stored ones
    room = min(limit, CHUNKS_KEPT) - sum(row["direction"] == "out" for row in rows)
    earlier = _stored_rows(context, comp_id, trace.start, room) if is_whole and room > 0 else []
    return Listing(_COLUMNS, [*earlier, *rows], _COLUMNS[:5])


def _stored_rows(context: TaskContext, comp_id: str, start: TraceStart, count: int) -> list[dict[str, object]]:
    """A stored message has little of its header. Its number is unknown if the dealer has reset its numbers since."""
    with context.database.connect() as connection:
        kept = fix_sessions.latest_kept(connection, context.market, comp_id, start.sent, count)
    rows = []
    for sending_time, message in kept:
        number = message.position - start.reset_at
        header = {tags.MsgType: message.type, tags.MsgSeqNum: number if number > 0 else None}
        text = wire.fields(header | {tags.SendingTime: sending_time}) + message.body
        row = _row(wire.parse_timestamp(sending_time) or 0, "out", text[:CHUNK_BYTES_MAX], len(text) > CHUNK_BYTES_MAX)
        rows.append(row | {"is_stored": True})
    return rows


def _traced(context: TaskContext, comp_id: str) -> tuple[SessionView, TraceCopy]:
    answer = context.do(GetOverview(context.market, trace_of=comp_id))
    assert answer.overview
    found = next((each for each in answer.overview.sessions if each.session.comp_id == comp_id), None)
    if not (found and answer.trace and context.may_see(found.session.participant)):
        raise NotFoundError(f"{context.market} has no session {comp_id}")
    return found, answer.trace


def _messages_in(chunks: Iterable[Chunk]) -> Iterator[tuple[int, str, bool]]:
    """Yield each message with its time, and whether the trace lacks what came straight after its text."""
    for time_ns, data in chunks:
        *whole, last = [each for each in _AFTER_A_FRAME.split(data.decode(ENCODING)) if each] or [""]
        yield from ((time_ns, each, False) for each in whole)
        yield time_ns, last, len(data) >= CHUNK_BYTES_MAX


def _row(time_ns: int, direction: str, text: str, is_cut: bool) -> dict[str, object]:
    pairs = [(explain.printable(tag), explain.printable(value)) for tag, value in explain.pairs_of(text)]
    first = dict(reversed(pairs))
    if tags.SecurityID in first:
        first.pop(tags.Symbol, None)
    told = [
        f"{explain.field_name(tag)} {explain.value_name(tag, first[tag]) or first[tag]}"
        for tag in _TELLING
        if tag in first
    ]
    return {
        "time": time_text(time_ns),
        "direction": direction,
        "number": first.get(tags.MsgSeqNum),
        "type": explain.message_name(first.get(tags.MsgType, "")) if text else "garbled",
        "summary": ", ".join(told) if text else "Skipped: its envelope, BodyLength(9) or CheckSum(10) is wrong.",
        "is_cut": is_cut,
        "fields": explain.named(pairs),
        "raw": _raw(text),
        "is_stored": False,
    }


def _raw(text: str) -> str:
    """Return the text with a bar for each SOH. A bar within a value is escaped, so it cannot pass for a separator."""
    return explain.printable(text.replace("|", "\\x7c").replace(SOH, "|"))
