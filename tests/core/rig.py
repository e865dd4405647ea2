"""The core with a clock and a journal, and nothing else: no sockets and no database."""

from functools import cache

from msgspec.structs import replace

from tests.core.notation import Outcome
from tests.support import reference
from venue import rulebooks
from venue.core import commands
from venue.core.engine import Engine
from venue.core.reference import Session

FRANCE_2018, FRANCE, EUROMTS, MTSAM, UK = SHIPPED = (
    "mts-france-2018",
    "mts-france-2020",
    "euromts-2016",
    "mtsam-2020",
    "mts-uk-2021",
)


@cache
def shipped(name):
    """Without volatility halts, which are supervision's subject and would hide what the collar does."""
    return replace(rulebooks.load(name), volatility=None)


def amended(name, table, **changes):
    """A shipped rulebook with other values in one table."""
    rules = shipped(name)
    return replace(rules, **{table: replace(getattr(rules, table), **changes)})


class Rig:
    def __init__(self, now_ns, *, is_test=True):
        self.engine = Engine()
        self.now_ns = now_ns
        self.journal = []
        self.execute(commands.Found(is_test=is_test))

    def execute(self, command):
        entry = self.engine.execute(command, self.now_ns)
        self.journal.append(entry)
        return Outcome(entry.events)

    def due_by(self, time_ns):
        """The commands that the passing of time calls for. Execute each before asking for the next."""
        while (market := min(self.engine.markets.values(), key=lambda each: each.next_due_ns)).next_due_ns <= time_ns:
            self.now_ns = market.next_due_ns
            yield (commands.RunTimers if self.now_ns < market.next_change_ns else commands.ChangePhase)(market.mic)
        self.now_ns = time_ns

    def advance(self, time_ns):
        return Outcome([event for command in self.due_by(time_ns) for event in self.execute(command).events])

    def admit(self, mic, code, **changes):
        """A participant, its short codes, and a session under its own name."""
        self.execute(commands.ImportParticipants((reference.participant(code, mic, **changes),)))
        self.execute(commands.ImportShortCodes(reference.short_codes(code, mic)))
        self.add_session(mic, code, code)

    def add_session(self, mic, comp_id, code, **changes):
        defaults = {"default_executor": reference.EXECUTOR, "default_decision_maker": reference.DECISION_MAKER}
        self.execute(commands.AddSession(Session(market=mic, comp_id=comp_id, participant=code, **defaults | changes)))
