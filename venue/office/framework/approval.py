"""Says which commands need a second operator's approval, in a venue that asks for it."""

from venue.core.supervision import commands
from venue.core.supervision.records import Sanction
from venue.errors import VenueError

_ALWAYS = (
    commands.AmendPrice,
    commands.CancelAgreed,
    commands.CancelIncidentTrades,
    commands.CancelLate,
    commands.CancelWithdrawnTrades,
    commands.CorrectShortCode,
    commands.Exclude,
)


class ApprovalNeededError(VenueError):
    """Stops a task before it has changed anything, so that it can be put to a second operator."""

    def __init__(self, *, makes_token: bool) -> None:
        super().__init__("this needs the approval of a second operator")
        self.makes_token = makes_token


def needs_approval(command: object) -> bool:
    """Return whether the command can exclude a participant or change a trade."""
    match command:
        case commands.DecideBreach():
            return command.sanction is Sanction.EXCLUSION
        case commands.AnswerCase():
            return command.agrees
        case commands.DecideCase():
            return not command.is_withdrawn
        case commands.Delist():
            return command.is_withdrawn_issue
    return isinstance(command, _ALWAYS)
