"""The context in which a task runs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from venue.compliance.market_making.background import BackgroundReplays
from venue.compliance.tables import ignore_progress
from venue.core.commands import CompleteAmounts, Import, OperatorCommand
from venue.core.supervision.records import ADMITTED_STATUSES, KeyedRecord
from venue.core.trades import Trade
from venue.errors import ForbiddenError, NotFoundError, VenueError
from venue.home import Home
from venue.office.framework.approval import ApprovalNeededError, needs_approval
from venue.server import client, import_parts
from venue.server.operations import Answer, GetOverview, MoveClock, OperatorRequest
from venue.server.overview import Overview
from venue.server.screen import ScreenDetail
from venue.store.postgres import replica
from venue.store.postgres.database import Connection, Database
from venue.store.queries import trade_lookup
from venue.store.queries.time_limit import TimeLimit
from venue.store.users import User

Record = TypeVar("Record", bound=KeyedRecord)


@dataclass
class TaskContext:
    """Gives one user access to one home for the length of one task, and collects the task's warnings."""

    home: Home
    database: Database
    user: User
    chosen_market: str | None
    warnings: list[str] = field(default_factory=list)
    progress: Callable[[int, int | None], None] = ignore_progress  # called with rows done and the total
    is_approved: bool = False  # by a second operator
    first_half_hash: str | None = None  # of a new token, if the approved task makes one
    background: BackgroundReplays | None = None  # if set, nothing waits for the replay of a busy day
    time_limit: TimeLimit = field(default_factory=TimeLimit)  # on queries of trades and orders

    def __post_init__(self) -> None:
        self.chosen_market = self.chosen_market and self.chosen_market.upper()
        if self.user.market:
            if self.chosen_market not in (None, self.user.market):
                raise ForbiddenError(f"this user belongs to the market {self.user.market}")
            self.chosen_market = self.user.market

    @property
    def market(self) -> str:
        return self.home.market(self.chosen_market)

    @property
    def any_market(self) -> str:
        """Return the chosen market, or else the home's first, for an action that belongs to no one market."""
        return self.market if self.chosen_market else next(iter(self.home.settings.markets))

    def may_see(self, *participants: str) -> bool:
        """Return whether the user is staff, or belongs to one of these participants."""
        return self.user.participant is None or self.user.participant in participants

    def own(self, participant: str | None) -> str:
        """Return the code of the participant to act for.

        A participant's user need not name its participant, and may not name another.
        """
        code = participant or self.user.participant
        if code is None:
            raise VenueError("name the participant")
        if not self.may_see(code):
            raise ForbiddenError(f"this user may act for {self.user.participant} only")
        return code

    def check_admitted(self) -> None:
        """Refuse the user of a participant that has resigned or been excluded."""
        if code := self.user.participant:
            status = self.overview().supervision.membership_status(code)
            if status not in ADMITTED_STATUSES:
                raise ForbiddenError(f"{code} is {status}, so its users have only its own past records")

    @property
    def _lacks_approval(self) -> bool:
        return self.home.settings.access.second_operator and not (self.is_approved or self.user.participant)

    def require_approval(self, *, makes_token: bool = False) -> None:
        """Stop an operator's task here, if the venue wants a second operator's approval and the task lacks it."""
        if self._lacks_approval:
            raise ApprovalNeededError(makes_token=makes_token)

    def ask(
        self,
        command: OperatorCommand | MoveClock | GetOverview,
        reason: str = "",
        *,
        password_hash: str | None = None,
        dry_run: bool = False,
    ) -> Answer:
        """Have the venue carry out a command, and return its answer with any objections."""
        if needs_approval(command):
            self.require_approval()
        elif isinstance(command, CompleteAmounts) and self._lacks_approval:
            command = self._only_pending(command)
        request = OperatorRequest(command, dry_run, password_hash, self.user.name, reason)
        answer = self._import(request, command) if isinstance(command, Import) else self._send(request)
        self.warnings += answer.warnings
        return answer

    def _only_pending(self, command: CompleteAmounts) -> CompleteAmounts:
        """Leave out the trades whose amounts are final, because an import cannot wait for a second operator."""
        pending = tuple(trade for trade in command.trades if trade.net_amount is None)
        if len(pending) < len(command.trades):
            self._warn_once("trades keep their final amounts until a second operator approves `venue instrument mend`")
        return CompleteAmounts(pending)

    def _import(self, request: OperatorRequest, command: Import) -> Answer:
        self.check_admitted()
        parts = import_parts.parts_of(command.records)
        if objections := import_parts.objections_to_size(parts):
            return Answer(objections)
        # A stopped venue holds nobody up, and would recover its state for each part.
        if len(parts) > 1 and (seen := self.do(GetOverview(self.any_market)).overview) and seen.is_running:
            return import_parts.ask_in_parts(self._send, request, command, parts)
        return self._send(request)

    def _send(self, request: OperatorRequest) -> Answer:
        return client.ask(self.home, self.database, request)

    def do(
        self, command: OperatorCommand | MoveClock | GetOverview, reason: str = "", *, password_hash: str | None = None
    ) -> Answer:
        """Have the venue carry out a command, and raise VenueError if it objects."""
        answer = self.ask(command, reason, password_hash=password_hash)
        if answer.objections:
            raise VenueError("; ".join(objection.cause for objection in answer.objections))
        return answer

    def skip_if_restored(self) -> None:
        """Call this before giving out a number that the core does not, such as a filing's."""
        client.skip_if_restored(self.home, self.database)

    def overview(self, *, with_instruments: bool = False, detail: ScreenDetail | None = None) -> Overview:
        """Return the present state of the chosen market."""
        overview = self.do(GetOverview(self.market, with_instruments, detail)).overview
        assert overview
        return overview

    def connect_to_read(self) -> Connection:
        """Open a connection for queries of the journal and of what is derived from it. It may go to a replica."""
        return replica.connect_to_read(self.database, self.home.replica_url, self._warn_once)

    def _warn_once(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def trade(self, trade_id: str) -> Trade:
        """Return a trade's latest version. The id implies the market, so none need be chosen.

        A trade of other participants, or outside the chosen market, is reported as not found.
        """
        with self.database.connect() as connection:
            versions = trade_lookup.versions_of(connection, trade_id.strip().upper())
        trade = versions[-1] if versions else None
        if (
            not trade
            or not self.may_see(trade.buyer.code, trade.seller.code)
            or self.chosen_market not in (None, trade.market)
        ):
            raise NotFoundError(f"there is no trade {trade_id}")
        return trade


def filed(answer: Answer, kind: type[Record]) -> Record:
    """Return the last record of this kind that the command wrote."""
    return [record for record in answer.filed if isinstance(record, kind)][-1]
