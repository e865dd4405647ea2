"""The one exception that users see."""


class VenueError(Exception):
    """A refusal whose message names the cause. The command line prints it without a traceback."""
