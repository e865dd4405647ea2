"""A batch is stored small, and is read back exactly."""

import hashlib
import zlib
from random import Random

import msgspec
import pytest
from msgspec.structs import replace

from tests.core.dealing import Dealing, quote_entry
from tests.core.rig import FRANCE, Rig, shipped
from tests.support.reference import BOND, LONG_BOND, MIC, at, nanoseconds
from venue.core.commands import Disconnect, EnterMassQuote
from venue.core.events import Entry, OrderAmended, Traded
from venue.core.orders import Attribution, Order
from venue.errors import VenueError
from venue.sessions import KeptMessage, KeptRun
from venue.store.ledger import compression, fix_sessions, journal, requotes
from venue.store.ledger.requotes import Requoted


@pytest.fixture
def market():
    market = Dealing(Rig(nanoseconds(at("09:00"))), MIC, shipped(FRANCE))
    for isin in (BOND, LONG_BOND):
        market.quote("ALPHA", bid="10m @ 99.40", offer="10m @ 99.50", isin=isin)
    return market


def mass_quote(market, *entries):
    given = tuple(quote_entry(f"E{place}", *each) for place, each in enumerate(entries))
    market.send(EnterMassQuote, "ALPHA", Attribution(), given)
    return market.rig.journal[-1]


def read_back(content):
    return journal.decode(1, journal.JOURNAL_FORMAT, content)


def stored_kinds(entry):
    assert read_back(journal.content_of([entry])) == [entry]
    return [type(event) for event in requotes.shortened(entry).events]


def test_replaced_quote_is_stored_without_its_orders(market):
    market.quote("ALPHA", bid="10m @ 99.41", offer="10m @ 99.51")
    entry = market.rig.journal[-1]

    assert stored_kinds(entry) == [Requoted]
    assert len(journal.content_of([entry])) < len(journal.encode([entry])) / 3


def test_other_events_keep_their_place_between_the_amendments(market):
    market.offer("BRAVO", "5m @ 99.45")

    entry = mass_quote(market, (BOND, "10m @ 99.45", "10m @ 99.50"), (LONG_BOND, "10m @ 99.41", "10m @ 99.51"))

    kinds = stored_kinds(entry)
    assert (kinds[:2], kinds[-1]) == ([Requoted, Traded], Requoted)


def test_instrument_that_is_named_twice_is_read_back(market):
    entry = mass_quote(market, (BOND, "10m @ 99.41", "10m @ 99.51"), (BOND, "10m @ 99.42", "10m @ 99.52"))

    assert stored_kinds(entry) == [OrderAmended, OrderAmended, Requoted]


@pytest.mark.parametrize("field", Order.__struct_fields__)
def test_no_field_of_an_amended_order_is_lost(market, field):
    entry = mass_quote(market, (BOND, "10m @ 99.41", "10m @ 99.51"))
    bid, offer = entry.events
    value = getattr(offer.order, field)
    others = {"attribution": Attribution(7), "also_on": ("XTWO",), "side": bid.order.side}
    if field == "kind":
        others[field] = next(each for each in type(value) if each is not value)
    other = others[field] if field in others else value + ("X" if isinstance(value, str) else 1)
    changed = replace(entry, events=[bid, replace(offer, order=replace(offer.order, **{field: other}))])

    assert stored_kinds(changed) == ([Requoted] if field in ("id", "priority") else [Requoted, OrderAmended])


@pytest.mark.parametrize("count", [journal.BUSY_ENTRIES_MIN - 1, journal.BUSY_ENTRIES_MIN, 300])
def test_batch_of_a_busy_venue_is_compressed_whole(market, count):
    entries = [mass_quote(market, (BOND, f"10m @ 99.{30 + step % 9}", "10m @ 99.51")) for step in range(count)]

    content = journal.content_of(entries)

    assert read_back(content) == entries
    assert (compression.decompress(content) == journal.encode(entries)) == (count >= journal.BUSY_ENTRIES_MIN)
    assert len(content) < 50 * count


def test_zlib_reads_whatever_is_compressed():
    random = Random(1)
    for size in (0, 1, 2048, 2049, 2**15, 2**16 + 1, 2**21):
        noise = random.randbytes(size)
        for data in (noise, bytes(size), (noise[:997] * (1 + size // 997))[:size]):
            assert compression.decompress(compression.compress(data)) == data


def test_dictionary_never_changes():
    assert hashlib.sha256(compression.DICTIONARY).hexdigest()[:16] == "70a775e063816b98"


def test_batch_is_deflate_around_messagepack():
    content = journal.content_of([Entry(1, 2, Disconnect(MIC, "ALPHA"), [])])

    packed = zlib.decompressobj(-15, compression.DICTIONARY).decompress(content)

    assert msgspec.msgpack.decode(packed)[0][:3] == [1, 2, ["Disconnect", MIC, "ALPHA"]]


@pytest.mark.parametrize("damage", [lambda whole: whole[:-1], lambda whole: whole + b"x", lambda _: b"\xff" * 9])
def test_damaged_batch_is_refused(market, damage):
    with pytest.raises(VenueError, match=r"journal batch 1 cannot be read \(.+\): it has been changed"):
        read_back(damage(journal.content_of(market.rig.journal)))


@pytest.mark.parametrize("side", [-1, 1, 2])
def test_amendment_of_a_side_that_the_command_lacks_is_refused(market, side):
    entry = mass_quote(market, (BOND, "10m @ 99.41", None))
    forged = replace(entry, events=[Requoted("ALPHA", None, [side], [1], [1], ["quote"])])

    with pytest.raises(VenueError, match="a quote has amended a side that it does not give"):
        read_back(compression.compress(journal.encode([forged])))


def test_kept_messages_are_read_whether_or_not_they_were_compressed():
    run = KeptRun("20260615-07:00:00.000", [KeptMessage(1, "AI", "117=Q\x01297=0\x01", False)])

    assert fix_sessions.decode_run(fix_sessions.encode_run(run)) == run
    assert fix_sessions.decode_run(msgspec.msgpack.encode(run)) == run
