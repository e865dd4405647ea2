"""Every dealer's and operator's command, mixed at random over four markets, many days and restarts."""

import os
from collections import Counter
from datetime import datetime, time, timedelta
from random import Random
from typing import get_args

import pytest

from tests.core.mixed.draws import Draws, NothingToActOnError
from tests.core.mixed.driver import Driver
from tests.core.mixed.makers import MADE_BY_THE_VENUE, MAKERS
from tests.core.mixed.referee import Referee
from venue.core import commands, events
from venue.core.order_kinds import OrderKind
from venue.core.supervision.forecast import Urgent, forecast_of
from venue.core.supervision.recording import ObjectionError
from venue.core.trades import TradeType
from venue.core.units import SECOND_NS, to_nanoseconds

SEEDS = range(int(os.environ.get("VENUE_MARKET_SEEDS", "14")))
COMMANDS = {each.__name__: each for each in get_args(commands.Command)}
# The days from one trading day to the next. The long gaps let notices and periods for replies run out.
GAPS = (0, 1, 1, 21, 1, 112, 1)
# From each time on, this many commands.
STRETCHES = ((time(7, 31), 50), (time(8, 13), 60), (time(8, 14, 50), 280), (time(17, 29), 50), (time(17, 40), 20))


class Run:
    def __init__(self, seed):
        self.random, self.referee = Random(seed), Referee()
        self.driver = Driver(seed, self.referee.read)
        self.draws = Draws(self.random, self.driver, self.referee.facts.register)
        self._names = [name for name in MAKERS if name in COMMANDS]
        self._weights = [MAKERS[name][0] for name in self._names]

    def play(self):
        schedule = self.driver.engine.markets["XAAA"].schedule
        day = schedule.day_at(self.driver.now_ns)
        for gap in GAPS:
            day += timedelta(days=gap)
            for start, length in STRETCHES:
                self._go_to(to_nanoseconds(datetime.combine(day, start, schedule.zone)))
                for _ in range(length):
                    self._step()
        self.driver.commit()
        self.referee.blotters.compare(self.referee.facts.register)
        return self.referee

    def _go_to(self, time_ns):
        """The venue runs through the wait, or has its clock set, or is down and takes operators' commands."""
        driver, how = self.driver, self.random.random()
        wait_ns = max(0, time_ns - driver.now_ns)
        if how < 0.1:
            driver.sequencer.set_clock(driver.now_ns + wait_ns)
        elif how < 0.3:
            self._restart(wait_ns)
        else:
            driver.real_ns += wait_ns

    def _restart(self, wait_ns):
        is_same = self.driver.stop(with_checkpoint=self.draws.chance(0.6))
        self.referee.require(is_same, "a restart loses nothing")
        self.driver.real_ns += wait_ns
        for _ in range(20):
            self._step()
        self.driver.start()

    def _step(self):
        driver, draws = self.driver, self.draws
        driver.real_ns += self.random.choices((0, 1, 10, 60), (60, 34, 5, 1))[0] * SECOND_NS
        driver.catch_up()
        draws.turn()
        kind = COMMANDS[self.random.choices(self._names, self._weights)[0]]
        if driver.is_serving or issubclass(kind, commands.OperatorCommand):
            try:
                fields = MAKERS[kind.__name__][1](draws)
            except NothingToActOnError:
                return
            command = kind(draws.mic, *fields) if kind.__struct_fields__[0] == "market" else kind(*fields)
            (self._submit_with_forecast if isinstance(command, Urgent) else driver.submit)(command)
        if draws.chance(0.3):
            driver.commit()
            if driver.is_serving and draws.chance(0.3):
                self.referee.inspect(driver.engine, driver.now_ns)
        if driver.is_serving and draws.chance(0.001):
            self._restart(SECOND_NS)

    def _submit_with_forecast(self, command):
        """A small order also ends with the quote that it waits on, which a forecast does not follow."""
        engine = self.driver.engine
        market = engine.markets[command.market]
        try:
            foreseen = Counter(forecast_of(market, command, self.driver.catch_up()).cancelled)
        except ObjectionError as objection:
            foreseen = str(objection)
        before = [order for each in engine.markets.values() for order in each.resting_orders()]
        self.driver.submit(command)
        left = {order.id for each in engine.markets.values() for order in each.resting_orders()}
        gone = [order for order in before if order.id not in left]
        causes = [each.cause for each in engine.context.events if isinstance(each, events.Objected)]
        if all(order.kind is not OrderKind.SMALL_ORDER for order in gone):
            happened = causes[0] if causes else Counter(order.participant for order in gone)
            self.referee.require(foreseen == happened, "a forecast comes true", command, foreseen, happened)


def test_every_command_has_a_maker():
    assert set(COMMANDS) == set(MAKERS) | MADE_BY_THE_VENUE


@pytest.mark.long
@pytest.mark.exhaustive
def test_rulebooks_hold_whatever_the_mix_of_commands(monkeypatch):
    if hasattr(commands, "RemovePulled"):  # the test also runs on releases that lack some commands
        monkeypatch.setattr("venue.core.pulling.REMOVALS_AT_ONCE_MAX", 3)
    faults, carried_out, reached = {}, Counter(), Counter()

    for seed in SEEDS:
        referee = Run(seed).play()
        faults = {rule: f"seed {seed}, {detail}" for rule, detail in referee.faults.items()} | faults
        carried_out += referee.carried_out
        reached += referee.reached

    assert not faults, "\n".join(f"{rule}: {detail}" for rule, detail in faults.items())
    assert set(COMMANDS) - set(carried_out) == set(), "these commands were never carried out"
    assert set(reached) == {*TradeType, "parallel fill", "shared quote", "cancellation", "amendment"}
