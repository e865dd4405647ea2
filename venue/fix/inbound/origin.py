"""Holds what the readers share: the session that a message came from, and the fields that many messages have."""

from venue.core.commands import QuoteSide
from venue.core.market import Market
from venue.core.orders import Attribution, ShortSelling, Side
from venue.core.reference import ShortCodeKind
from venue.core.refusals import Code, RefusalError
from venue.fix.codec.parsing import SHORT_SALES, Fields
from venue.fix.inbound import facts
from venue.fix.inbound.facts import FACT_TAGS
from venue.fix.inbound.references import ROLES_OF_THE_VENUE, references
from venue.fix.spec import tags

_EXECUTOR, _DECISION_MAKER = tags.PartyRole_EXECUTING_TRADER, tags.PartyRole_INVESTMENT_DECISION_MAKER
_SOURCES = (tags.PartyIDSource_SHORT_CODE_IDENTIFIER, tags.PartyIDSource_PROPRIETARY)
_LIQUIDITY_PROVISION = tags.OrderAttributeType_LIQUIDITY_PROVISION_ACTIVITY_ORDER
_ALGORITHMIC = tags.OrderAttributeType_ALGORITHMIC_ORDER
# QuickFIX's dictionaries do not list the values of PartyRoleQualifier(2376). The third is for a legal entity.
_QUALIFIERS = {ShortCodeKind.ALGORITHM: str(22), ShortCodeKind.PERSON: str(24)}
_KINDS_OF_PARTY = frozenset({*_QUALIFIERS.values(), str(23)})
# Each side's price, size, total size, and default size in a MassQuote.
_SIDE_TAGS = {
    Side.BUY: (tags.BidPx, tags.BidSize, tags.TotalBidSize, tags.DefBidSize),
    Side.SELL: (tags.OfferPx, tags.OfferSize, tags.TotalOfferSize, tags.DefOfferSize),
}
# All that an attribution is read from, with the entries of the two groups.
_ATTRIBUTION_TAGS = (
    *(tags.NoPartyIDs, tags.NoOrderAttributes, tags.OrderCapacity, tags.Side),
    *(tags.SenderSubID, tags.Account, tags.SecondaryClOrdID),
)


class Origin:
    """Names the market and session that a message came from, and checks the message against that market."""

    def __init__(self, market: Market, comp_id: str, entries_max: int) -> None:
        self.names = (market.mic, comp_id)
        self._market = market
        self._entries_max = entries_max
        self._last_given: tuple[object, ...] = ()
        self._last_attribution = Attribution()

    def attribution(self, message: Fields) -> Attribution:
        """Read an order's or a quote's attribution, unless it is written as in the session's last message."""
        groups = message.groups or {}
        given = (
            self._market.clearances,  # replaced by any event that could change the answer
            groups.get(tags.NoPartyIDs),
            groups.get(tags.NoOrderAttributes),
            *map(message.get, _ATTRIBUTION_TAGS),
        )
        if given != self._last_given:
            read = self._last_attribution = attribution(self, message)
            # Comparing two parties leaves out their sub-ids.
            self._last_given = () if read.references and read.references.parties else given
        return self._last_attribution

    def instrument(self, message: Fields) -> str:
        isin = message.isin()
        self.check_facts(isin, message)
        return isin

    def check_facts(self, isin: str, message: Fields) -> None:
        if not FACT_TAGS.isdisjoint(message) and isin in self._market.instruments:
            facts.check_facts(self._market, isin, message)

    def is_sender(self, name: str | None) -> bool:
        """Return whether this code or LEI is the sending participant's. None stands for the sender too."""
        session = self._market.sessions.get(self.names[1])
        if name is None or session is None:
            return name is None
        return name in (session.participant, self._market.participants[session.participant].lei)

    def check_qualifier(self, party: Fields, short_code: int, name: str | None) -> None:
        """Refuse a PartyRoleQualifier that contradicts the kind of a short code of the sender or its client."""
        market, given = self._market, party[tags.PartyRoleQualifier]
        if (session := market.sessions.get(self.names[1])) is None or given not in _KINDS_OF_PARTY:
            return
        clients = (each for each in market.participants.values() if session.participant in each.brokers)
        named = (each.code for each in clients if name in (each.code, each.lei))
        record = market.short_code(session.participant if self.is_sender(name) else next(named, ""), short_code)
        if record and given != (right := _QUALIFIERS[record.kind]):
            raise party.invalid(tags.PartyRoleQualifier, f"{right}: the kind of {short_code} is {record.kind}")

    def optional_instrument(self, message: Fields) -> str | None:
        return self.instrument(message) if message.named_instrument() else None

    def check_count(self, count: int) -> None:
        if count > self._entries_max:
            raise RefusalError(
                Code.TOO_MANY_ENTRIES, f"the message has {count} entries; send at most {self._entries_max} in each"
            )


def quote_side(entry: Fields, side: Side, message: Fields) -> QuoteSide | None:
    """Read one side of a quote, or return None if it is absent or its size is 0."""
    price, size, total, default_size = _SIDE_TAGS[side]
    if size in entry:
        amount = entry.whole(size)
    elif price in entry:
        amount = message.whole(default_size) if default_size in message else entry.whole(size)
    else:
        return None
    if not amount:
        return None
    whole = entry.whole(total) if total in entry else 0
    return QuoteSide(entry.price(price), amount, 0 if whole == amount else whole)


def check_capacity(message: Fields) -> None:
    message.expect(tags.OrderCapacity, (tags.OrderCapacity_PRINCIPAL,), "P: participants deal on their own account")


def short_sale(holder: Fields) -> ShortSelling | None:
    return SHORT_SALES.get(holder.get(tags.Side, ""))


def attribution(origin: Origin, message: Fields, entry: Fields | None = None, name: str | None = None) -> Attribution:
    """Read the short codes of the executor and the decision maker, the MiFID II flags and the dealer's references.

    A QuoteRequest has its parties in an entry. A TradeCaptureReport has everything in one, which is the named
    participant's side.
    """
    is_side = entry is not None and message[tags.MsgType] == tags.MsgType_TradeCaptureReport
    holder = message if entry is None else entry
    flagged = holder if is_side else message
    check_capacity(flagged)
    codes: dict[str, int] = {}
    further = []
    for party in holder.entries(tags.NoPartyIDs):
        role = party.get(tags.PartyRole)
        if role in (_EXECUTOR, _DECISION_MAKER):
            if party.get(tags.PartyIDSource) not in _SOURCES:
                party.expect(tags.PartyIDSource, _SOURCES, "P or D, with a short code in PartyID(448)")
            if role in codes:
                raise party.invalid(tags.PartyRole, "in one entry only")
            if not party.text(tags.PartyID).isdigit():
                # Not echoed: a dealer may have sent a person's long code by mistake.
                raise RefusalError(Code.INVALID_FIELD, f"PartyID(448) of role {role} must be a numeric short code")
            codes[role] = party.whole(tags.PartyID)
            if tags.PartyRoleQualifier in party:
                origin.check_qualifier(party, codes[role], name)
        elif role not in ROLES_OF_THE_VENUE and not (is_side and role == tags.PartyRole_EXECUTING_FIRM):
            further.append(party)
    flags = set()
    for attribute in flagged.entries(tags.NoOrderAttributes):
        attribute.expect(tags.OrderAttributeValue, ("Y", "N"), "Y or N")
        if attribute.get(tags.OrderAttributeValue, "Y") == "Y":
            flags.add(attribute.get(tags.OrderAttributeType))
    header = message if name is None or origin.is_sender(name) else Fields()  # a broker's trader is not its client's
    return Attribution(
        codes.get(_EXECUTOR),
        codes.get(_DECISION_MAKER),
        _ALGORITHMIC in flags,
        _LIQUIDITY_PROVISION in flags,
        references(header, holder, further),
        short_sale(holder),
    )
