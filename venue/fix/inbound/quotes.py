"""Reads Quote, MassQuote, QuoteCancel, and a price feed's reference price."""

from msgspec.structs import replace

from venue.core import commands
from venue.core.commands import DealerCommand, QuoteEntry, QuoteSide
from venue.core.orders import BUY, SELL, Attribution
from venue.core.refusals import Code, RefusalError
from venue.fix.codec.parsing import Fields
from venue.fix.inbound import registration
from venue.fix.inbound.facts import FACT_TAGS
from venue.fix.inbound.origin import Origin, check_capacity, quote_side
from venue.fix.spec import tags

_FURTHER_TERMS = FACT_TAGS | {tags.TotalBidSize, tags.TotalOfferSize, tags.ValidUntilTime}


def quote(origin: Origin, message: Fields, quote_id: str) -> DealerCommand:
    if tags.QuoteReqID in message:
        return registration.quote_in_answer(origin, message, quote_id)
    if tags.QuoteType in message:
        _check_tradeable(message)
    entry = _entry(origin, message, quote_id, message, "")
    given = origin.attribution(message) if entry.bid or entry.offer else Attribution()
    return commands.EnterQuote(*origin.names, quote_id, given, entry)


def mass_quote(origin: Origin, message: Fields, quote_id: str) -> DealerCommand:
    _check_tradeable(message)
    sets = [(each, each.entries(tags.NoQuoteEntries)) for each in message.entries(tags.NoQuoteSets)]
    if not (count := sum(len(given) for _, given in sets)):
        raise RefusalError(Code.MISSING_FIELD, "a MassQuote needs at least one entry in NoQuoteEntries(295)")
    origin.check_count(count)
    entries: list[QuoteEntry] = []
    for in_set, given in sets:
        entries += _entries_of_set(origin, message, in_set, given)
    only_withdraws = not any(entry.bid or entry.offer or entry.unreadable for entry in entries)
    attributed = Attribution() if only_withdraws else origin.attribution(message)
    return commands.EnterMassQuote(*origin.names, quote_id, attributed, tuple(entries))


def _check_tradeable(message: Fields) -> None:
    message.expect(tags.QuoteType, (tags.QuoteType_TRADEABLE,), "1: every quote is tradeable")


def _entries_of_set(origin: Origin, message: Fields, in_set: Fields, given: list[Fields]) -> list[QuoteEntry]:
    set_id, expires = in_set.echo(tags.QuoteSetID), tags.QuoteSetValidUntilTime in in_set
    entries = []
    for each in given:
        try:
            if tags.OrderCapacity in each:
                check_capacity(each)
            if tags.BidYield in each or tags.OfferYield in each:
                tag = tags.BidYield if tags.BidYield in each else tags.OfferYield
                each.expect(tag, (), "left out: a yield goes in BidPx(132) or OfferPx(133)")
            entry = _entry(origin, each, each.identifier(tags.QuoteEntryID), message, set_id)
            if expires and not entry.valid_until_ns:
                entry = replace(entry, valid_until_ns=in_set.time_ns(tags.QuoteSetValidUntilTime, "the market time"))
            entries.append(entry)
        except RefusalError as error:
            entries.append(
                QuoteEntry(
                    each.echo(tags.QuoteEntryID), each.named_instrument() or "", None, None, error.refusal, set_id
                )
            )
    return entries


def quote_cancel(origin: Origin, message: Fields, quote_id: str) -> DealerCommand:
    if message.get(tags.QuoteCancelType) == tags.QuoteCancelType_CANCEL_SPECIFIED_SINGLE_QUOTE:
        named = [each for each in (message, *message.entries(tags.NoQuoteEntries)) if each.named_instrument()]
        origin.check_count(len(named))
        isins = tuple(each.isin() for each in named)
        return commands.CancelQuotes(*origin.names, message.identifier(tags.QuoteID), isins, by_id=True)
    message.expect(
        tags.QuoteCancelType,
        (tags.QuoteCancelType_CANCEL_FOR_ONE_OR_MORE_SECURITIES, tags.QuoteCancelType_CANCEL_ALL_QUOTES),
        "1 (the instruments named), 4 (all) or 5 (by QuoteID)",
    )
    named = (
        []
        if message.text(tags.QuoteCancelType) == tags.QuoteCancelType_CANCEL_ALL_QUOTES
        else message.entries(tags.NoQuoteEntries) or [message]
    )
    origin.check_count(len(named))
    return commands.CancelQuotes(*origin.names, quote_id, tuple(each.isin() for each in named))


def reference_price(origin: Origin, message: Fields, number: str) -> DealerCommand:
    prices = {entry.get(tags.MDEntryType): entry for entry in message.entries(tags.NoMDEntries)}
    if mid := prices.get(tags.MDEntryType_INDEX_VALUE) or prices.get(tags.MDEntryType_MID_PRICE):
        price = mid.price(tags.MDEntryPx)
    elif tags.MDEntryType_BID in prices and tags.MDEntryType_OFFER in prices:
        bid, offer = prices[tags.MDEntryType_BID], prices[tags.MDEntryType_OFFER]
        price = (bid.price(tags.MDEntryPx) + offer.price(tags.MDEntryPx)) // 2
    else:
        raise RefusalError(Code.MISSING_FIELD, "a reference price needs an entry of type 3 or H, or a bid and an offer")
    isin = message.isin()
    for entry in prices.values():
        origin.check_facts(isin, entry)
    return commands.FeedReferencePrice(*origin.names, number, isin, price)


def _entry(origin: Origin, entry: Fields, client_id: str, message: Fields, set_id: str) -> QuoteEntry:
    if tags.BidSize in entry and tags.OfferSize in entry and _FURTHER_TERMS.isdisjoint(entry):  # as nearly all are
        bid = QuoteSide(entry.price(tags.BidPx), size) if (size := entry.whole(tags.BidSize)) else None
        offer = QuoteSide(entry.price(tags.OfferPx), size) if (size := entry.whole(tags.OfferSize)) else None
        return QuoteEntry(client_id, entry.isin(), bid, offer, None, set_id)
    bid, offer = quote_side(entry, BUY, message), quote_side(entry, SELL, message)
    if not (bid or offer):  # nothing else in it may stand in the way of a withdrawal
        return QuoteEntry(client_id, entry.isin(), None, None, None, set_id)
    until_ns = entry.time_ns(tags.ValidUntilTime, "the market time") if tags.ValidUntilTime in entry else 0
    return QuoteEntry(client_id, origin.instrument(entry), bid, offer, None, set_id, until_ns)
