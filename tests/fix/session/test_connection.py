import asyncio
import itertools
from types import SimpleNamespace

from tests.fix.bench import Transport
from tests.fix.frames import framed
from venue.fix.codec.framing import Framer
from venue.fix.session import connection as connection_module
from venue.fix.session.connection import Connection
from venue.fix.session.turns import LONE_AFTER_SECONDS, TURN_SECONDS, Turns

FRAME = framed("35=0|")


class Intake:
    def __init__(self):
        self.is_full = False
        self.waiting = []
        self.turns = Turns()

    def is_congested(self):
        return self.is_full

    def when_relieved(self, callback):
        self.waiting.append(callback)


def connected(intake, receive):
    connection = Connection(intake, intake.turns, Framer(100), 1000, lambda _: None)
    connection.receiver = SimpleNamespace(receive=receive)
    Transport(connection)
    return connection


def test_dealer_with_a_backlog_gives_way_when_its_turn_is_over(monkeypatch):
    clock = itertools.count(step=0.4 * TURN_SECONDS)
    monkeypatch.setattr(connection_module, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    served = []

    async def run():
        connected(Intake(), lambda _: served.append("busy")).data_received(FRAME * 5)
        connected(Intake(), lambda _: served.append("quiet")).data_received(FRAME)
        for _ in range(5):
            await asyncio.sleep(0)

    asyncio.run(run())

    assert served == ["busy", "busy", "quiet", "busy", "busy", "busy"]


def test_dealer_has_longer_turns_only_while_no_other_has_spoken_lately(monkeypatch):
    clock, intake, served = SimpleNamespace(now=0), Intake(), []
    monkeypatch.setattr(connection_module, "time", SimpleNamespace(monotonic=lambda: clock.now))

    def serve(frame):
        served.append(frame)
        clock.now += 0.6 * TURN_SECONDS

    async def first_turn_of(connection):
        served.clear()
        connection.data_received(FRAME * 8)
        count = len(served)
        for _ in range(8):
            await asyncio.sleep(0)
        return count

    async def run():
        busy, other = connected(intake, serve), connected(intake, serve)
        at_first = await first_turn_of(busy)
        clock.now += LONE_AFTER_SECONDS
        alone = await first_turn_of(busy)
        other.data_received(FRAME)
        return at_first, alone, await first_turn_of(busy)

    assert asyncio.run(run()) == (2, 5, 2)


def test_dealer_that_fills_every_batch_cannot_starve_another(monkeypatch):
    monkeypatch.setattr(connection_module, "time", SimpleNamespace(monotonic=lambda: 0))
    intake, served = Intake(), []

    def fill_the_batch(_):
        served.append("greedy")
        intake.is_full = True

    async def run():
        connected(intake, fill_the_batch).data_received(FRAME * 4)
        await asyncio.sleep(0)
        connected(intake, lambda _: served.append("modest")).data_received(FRAME)
        for _ in range(3):
            waiting, intake.waiting, intake.is_full = intake.waiting, [], False
            for release in waiting:
                release()
            await asyncio.sleep(0)

    asyncio.run(run())

    assert served == ["greedy", "greedy", "modest", "greedy", "greedy"]


def test_dealer_rests_after_a_costly_message_while_the_loop_goes_round(monkeypatch):
    clock = itertools.count(step=1000)
    monkeypatch.setattr(connection_module, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    served = []

    async def run():
        connected(Intake(), served.append).data_received(FRAME * 2)
        for _ in range(10):
            await asyncio.sleep(0)

    asyncio.run(run())

    assert served == [FRAME]


def test_socket_is_left_unread_while_the_venue_is_congested(monkeypatch):
    monkeypatch.setattr(connection_module, "time", SimpleNamespace(monotonic=lambda: 0))
    intake, served = Intake(), []
    connection = connected(intake, served.append)

    intake.is_full = True
    connection.data_received(FRAME)
    connection.data_received(FRAME)
    assert (served, connection.transport.is_paused) == ([], True)

    intake.is_full = False
    intake.waiting.pop()()
    assert (served, connection.transport.is_paused) == ([FRAME, FRAME], False)
