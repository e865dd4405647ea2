"""From a dealer's message to a command. A message that cannot be one becomes a TurnedAway."""

from collections.abc import Callable

from venue.core import commands
from venue.core.commands import DealerCommand, OrderReference, QuoteEntry, QuoteSide, Request, TurnedAway
from venue.core.market import Market
from venue.core.orders import Attribution, OrderKind
from venue.core.refusals import Code, Refusal, RefusalError
from venue.fix.parsing import Fields
from venue.fix.spec.catalogue import MESSAGES
from venue.fix.spec.fields import label

_KINDS = {"0": OrderKind.SINGLE_SIDED_QUOTE, "3": OrderKind.FILL_AND_KILL, "4": OrderKind.FILL_OR_KILL}
_EXECUTOR, _DECISION_MAKER = "12", "122"
_LIQUIDITY_PROVISION, _ALGORITHMIC = "2", "4"
_REFUSED_TAGS = {message.type: frozenset(map(str, message.refused)) for message in MESSAGES.values()}


class Decoder:
    """For one session. It reads the market only to check what a message says of its instrument."""

    def __init__(self, market: Market, comp_id: str, entries_max: int) -> None:
        self._market = market
        self._origin = (market.mic, comp_id)
        self._entries_max = entries_max

    def decode(self, message: Fields) -> DealerCommand:
        _, id_tag, read = REQUESTS[message["35"]]
        try:
            if unsupported := _REFUSED_TAGS[message["35"]].intersection(message):
                raise RefusalError(Code.UNSUPPORTED, f"{label(min(unsupported))} is not supported; leave it out")
            is_optional = message["35"] == "Z" and id_tag not in message
            return read(self, message, "" if is_optional else message.identifier(id_tag))
        except RefusalError as error:
            return self.turn_away(message, error.refusal)

    def turn_away(self, message: Fields, refusal: Refusal) -> TurnedAway:
        request, id_tag, _ = REQUESTS[message["35"]]
        echo = {tag: message.echo(tag) for tag in ("54", "41", "37", "530") if tag in message}
        if isin := message.named_instrument():
            echo["55"] = isin
        return TurnedAway(*self._origin, message.echo(id_tag), request, refusal, echo)

    def _quote(self, message: Fields, quote_id: str) -> DealerCommand:
        message.expect("537", ("1",), "1: every quote is tradeable")
        entry = self._entry(message, quote_id, message)
        return commands.EnterQuote(*self._origin, quote_id, _attribution(message), entry)

    def _mass_quote(self, message: Fields, quote_id: str) -> DealerCommand:
        message.expect("537", ("1",), "1: every quote is tradeable")
        given = [(quote_set, each) for quote_set in message.entries("296") for each in quote_set.entries("295")]
        if not given:
            raise RefusalError(Code.MISSING_FIELD, "a MassQuote needs at least one entry in NoQuoteEntries(295)")
        self._check_count(len(given))
        entries = []
        for quote_set, each in given:
            set_id = quote_set.echo("302")
            try:
                each.expect("528", ("P",), "P: participants deal on their own account")
                entries.append(self._entry(each, each.identifier("299"), message, set_id))
            except RefusalError as error:
                isin = each.named_instrument() or ""
                entries.append(QuoteEntry(each.echo("299"), isin, None, None, error.refusal, set_id))
        return commands.EnterMassQuote(*self._origin, quote_id, _attribution(message), tuple(entries))

    def _entry(self, entry: Fields, client_id: str, message: Fields, set_id: str = "") -> QuoteEntry:
        bid = _quote_side(entry, "132", "134", message, "293")
        offer = _quote_side(entry, "133", "135", message, "294")
        return QuoteEntry(client_id, self._instrument(entry), bid, offer, None, set_id)

    def _quote_cancel(self, message: Fields, quote_id: str) -> DealerCommand:
        message.expect("298", ("1", "4"), "1 (the instruments named) or 4 (all)")
        named = [] if message.text("298") == "4" else message.entries("295") or [message]
        self._check_count(len(named))
        return commands.CancelQuotes(*self._origin, quote_id, tuple(each.isin() for each in named))

    def _order(self, message: Fields, client_id: str) -> DealerCommand:
        message.expect("40", ("2",), "2: every order has a limit")
        message.expect("59", tuple(_KINDS), "3 (fill-and-kill), 4 (fill-or-kill) or 0 (single-sided quote)")
        return commands.EnterOrder(
            *self._origin,
            client_id,
            _attribution(message),
            self._instrument(message),
            _KINDS[message.get("59", "0")],
            message.side(),
            message.price("44"),
            message.whole("38"),
        )

    def _replace(self, message: Fields, client_id: str) -> DealerCommand:
        message.expect("40", ("2",), "2: every order has a limit")
        message.expect("59", ("0",), "0: a resting order cannot become an immediate one")
        if message.named_instrument():
            self._instrument(message)
        target = order_reference(message, "41")
        return commands.ReplaceOrder(
            *self._origin, client_id, _attribution(message), target, message.price("44"), message.whole("38")
        )

    def _cancel(self, message: Fields, client_id: str) -> DealerCommand:
        return commands.CancelOrder(*self._origin, client_id, order_reference(message, "41"))

    def _mass_cancel(self, message: Fields, client_id: str) -> DealerCommand:
        message.expect("530", ("1", "7"), "1 (one instrument) or 7 (all)")
        isin = message.isin() if message.text("530") == "1" else None
        return commands.CancelAll(*self._origin, client_id, isin, message.side() if "54" in message else None)

    def _instrument(self, message: Fields) -> str:
        """A dealer that names the wrong currency or kind of price has misunderstood the instrument."""
        isin = message.isin()
        if ("15" in message or "423" in message) and isin in self._market.instruments:
            terms = self._market.terms(isin)
            currency = terms.instrument.currency
            message.expect("15", (currency,), f"{currency} for {isin}")
            price_type, name = ("9", "yield") if terms.in_yield else ("1", "price")
            message.expect("423", (price_type,), f"{price_type}: {isin} is quoted in {name}")
        return isin

    def _check_count(self, count: int) -> None:
        if count > self._entries_max:
            raise RefusalError(
                Code.TOO_MANY_ENTRIES, f"the message has {count} entries; send at most {self._entries_max} in each"
            )


REQUESTS: dict[str, tuple[Request, str, Callable[[Decoder, Fields, str], DealerCommand]]] = {
    "S": (Request.QUOTE, "117", Decoder._quote),
    "i": (Request.MASS_QUOTE, "117", Decoder._mass_quote),
    "Z": (Request.QUOTE_CANCEL, "117", Decoder._quote_cancel),
    "D": (Request.ORDER, "11", Decoder._order),
    "G": (Request.REPLACE, "11", Decoder._replace),
    "F": (Request.CANCEL, "11", Decoder._cancel),
    "q": (Request.MASS_CANCEL, "11", Decoder._mass_cancel),
}


def only_withdraws(command: DealerCommand) -> bool:
    """Such a command can only lessen a dealer's risk, so it is never too fast or too old."""
    if isinstance(command, commands.EnterQuote):
        return not (command.entry.bid or command.entry.offer)
    if isinstance(command, commands.EnterMassQuote):
        return not any(entry.bid or entry.offer for entry in command.entries)
    return isinstance(command, commands.CancelQuotes | commands.CancelOrder | commands.CancelAll)


def order_reference(message: Fields, client_id_tag: str) -> OrderReference:
    order_id = message.get("37", "")
    has_order_id = order_id.isascii() and order_id.isdigit()
    return OrderReference(
        None if has_order_id and client_id_tag not in message else message.identifier(client_id_tag),
        message.whole("37") if has_order_id else None,
        message.isin() if message.named_instrument() else None,
        message.side() if "54" in message else None,
    )


def _quote_side(entry: Fields, price: str, size: str, message: Fields, default_size: str) -> QuoteSide | None:
    if price not in entry and size not in entry:
        return None
    amount = message.whole(default_size) if size not in entry and default_size in message else entry.whole(size)
    return QuoteSide(entry.price(price), amount) if amount else None


def _attribution(message: Fields) -> Attribution:
    message.expect("528", ("P",), "P: participants deal on their own account")
    codes: dict[str, int] = {}
    for party in message.entries("453"):
        role = party.get("452")
        if role in (_EXECUTOR, _DECISION_MAKER):
            party.expect("447", ("P", "D"), "P or D, with a short code in PartyID(448)")
            if role in codes:
                raise party.invalid("452", "in one entry only")
            if not party.text("448").isdigit():
                # Not echoed: a dealer may have sent a person's long code by mistake.
                raise RefusalError(Code.INVALID_FIELD, f"PartyID(448) of role {role} must be a numeric short code")
            codes[role] = party.whole("448")
    flags = set()
    for attribute in message.entries("2593"):
        attribute.expect("2595", ("Y", "N"), "Y or N")
        if attribute.get("2595", "Y") == "Y":
            flags.add(attribute.get("2594"))
    return Attribution(
        codes.get(_EXECUTOR), codes.get(_DECISION_MAKER), _ALGORITHMIC in flags, _LIQUIDITY_PROVISION in flags
    )
