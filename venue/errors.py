"""The exceptions that users see."""


class VenueError(Exception):
    """A refusal whose message names the cause. The command line prints it without a traceback."""


class ForbiddenError(VenueError):
    pass


class NotFoundError(VenueError):
    pass


class UnavailableError(VenueError):
    """The same request may work later."""
