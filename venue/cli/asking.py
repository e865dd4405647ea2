"""Sending a request from the command line."""

from venue.errors import VenueError
from venue.home import Home
from venue.server.client import ask
from venue.server.operations import Answer, Request
from venue.store.database import open_database


def answer_to(home: Home, request: Request) -> Answer:
    with open_database(home) as database:
        return ask(home, database, request)


def insist(home: Home, request: Request) -> Answer:
    """Any objection is the command's refusal."""
    answer = answer_to(home, request)
    if answer.objections:
        raise VenueError("; ".join(objection.cause for objection in answer.objections))
    return answer
