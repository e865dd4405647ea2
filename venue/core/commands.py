"""Everything that can change a market. The journal stores each command under its class name."""

from enum import StrEnum

from venue.core.orders import Attribution, OrderKind, Record, Side
from venue.core.reference import Instrument, Participant, Session, ShortCode
from venue.core.refusals import Refusal
from venue.core.rulebook import Rulebook


class Tagged(Record, frozen=True, tag=True):
    pass


class FromSession(Tagged, frozen=True):
    """A dealer's message. `client_id` is its ClOrdID or QuoteID."""

    market: str
    session: str
    client_id: str


class QuoteSide(Record, frozen=True):
    price: int
    size: int


class QuoteEntry(Record, frozen=True):
    """A session's whole quote in one instrument. A side that is None is withdrawn."""

    client_id: str
    isin: str
    bid: QuoteSide | None
    offer: QuoteSide | None
    unreadable: Refusal | None = None
    set_id: str = ""


class EnterQuote(FromSession, frozen=True):
    attribution: Attribution
    entry: QuoteEntry


class EnterMassQuote(FromSession, frozen=True):
    attribution: Attribution
    entries: tuple[QuoteEntry, ...]


class CancelQuotes(FromSession, frozen=True):
    isins: tuple[str, ...]  # empty for all


class EnterOrder(FromSession, frozen=True):
    attribution: Attribution
    isin: str
    kind: OrderKind
    side: Side
    price: int
    quantity: int


class OrderReference(Record, frozen=True):
    """How a dealer names an order. Whatever it gives must agree with the order."""

    client_id: str | None = None
    order_id: int | None = None
    isin: str | None = None
    side: Side | None = None


class ReplaceOrder(FromSession, frozen=True):
    attribution: Attribution
    target: OrderReference
    price: int
    quantity: int


class CancelOrder(FromSession, frozen=True):
    target: OrderReference


class CancelAll(FromSession, frozen=True):
    isin: str | None
    side: Side | None


class Request(StrEnum):
    QUOTE = "quote"
    MASS_QUOTE = "mass-quote"
    QUOTE_CANCEL = "quote-cancel"
    ORDER = "order"
    REPLACE = "replace"
    CANCEL = "cancel"
    MASS_CANCEL = "mass-cancel"


class TurnedAway(FromSession, frozen=True):
    """A message that the gateway refused. It is journalled like any other, with what its answer echoes."""

    request: Request
    refusal: Refusal
    echo: dict[str, str]


class Disconnect(Tagged, frozen=True):
    market: str
    session: str


class ChangePhase(Tagged, frozen=True):
    """Enter the phase that the schedule gives for the command's time."""

    market: str


class SetClock(Tagged, frozen=True):
    """In a test venue: the market clock now reads the command's time, this far ahead of the real one."""

    offset_ns: int


class Found(Tagged, frozen=True):
    """The first entry of every journal."""

    is_test: bool


class ConfigureMarket(Tagged, frozen=True):
    market: str
    rulebook: Rulebook


class ImportInstruments(Tagged, frozen=True):
    records: tuple[Instrument, ...]


class ImportParticipants(Tagged, frozen=True):
    records: tuple[Participant, ...]


class ImportShortCodes(Tagged, frozen=True):
    records: tuple[ShortCode, ...]


class AddSession(Tagged, frozen=True):
    session: Session


DealerCommand = (
    EnterQuote | EnterMassQuote | CancelQuotes | EnterOrder | ReplaceOrder | CancelOrder | CancelAll | TurnedAway
)
Import = ImportInstruments | ImportParticipants | ImportShortCodes
OperatorCommand = Import | AddSession
Command = DealerCommand | OperatorCommand | ConfigureMarket | Disconnect | ChangePhase | SetClock | Found
