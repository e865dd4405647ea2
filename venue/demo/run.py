"""Runs the demo once, from an empty folder or an earlier run's home to trades in the register."""

from collections import deque
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from venue.core.units import time_text, to_datetime
from venue.demo import trading
from venue.demo.advice import Advice
from venue.demo.board import Board
from venue.demo.child import running_venue
from venue.demo.dealers import Dealers
from venue.demo.display import screen_for
from venue.demo.home import DemoHome, demo_home
from venue.demo.link import console_link
from venue.demo.markets import DESK, DemoMarket
from venue.demo.preparation import prepare
from venue.fix.tools.settings_files import InitiatorSettings
from venue.office.framework.local_times import zone_of
from venue.server.child import RunningVenue
from venue.store.ledger.register import Row
from venue.store.queries.trade_query import TradeFilter, find_trades

TRADES_LISTED = 8


@dataclass(frozen=True)
class DemoPlan:
    home: Path
    home_options: list[str]
    market: DemoMarket
    seconds: int
    fix_port: int | None
    http_port: int | None


@dataclass(frozen=True)
class DemoSummary:
    trade_count: int
    last_trades: list[Row]
    advice: str


def run(plan: DemoPlan, say: Callable[[str], None], is_stopped: Callable[[], bool]) -> DemoSummary | None:
    """Run the demo and return its summary, or None if it was stopped before the venue opened."""
    market = plan.market
    say(f"Setting up the test market {market.mic} under {market.rulebook} in {plan.home}")
    with demo_home(plan.home, market) as place:
        isins, start_ns = prepare(place, market, datetime.now(UTC).date())
        if is_stopped():
            return None
        with (
            running_venue(place, plan.fix_port, plan.http_port, start_ns) as venue,
            console_link(place, market.mic, venue.http_address) as link,
            console_link(place, market.mic, venue.http_address, DESK) as desk_link,
        ):
            advice = Advice(place, market, venue, plan.home_options)
            board = Board(isins, zone_of(place.home, [market.mic]))
            dealers = Dealers(_write_settings(place, market, venue), board)
            try:
                trading.log_on(dealers, venue, is_stopped)
                say(f"Open: fix={venue.fix_host}:{venue.fix_port} http={venue.http_address}")
                say("The bonds are real. The dealers, their prices, the earlier day and the market's clock are not.")
                if not plan.seconds:
                    say(f"\n{advice.while_running(isins[0])}")
                say(f"\nThe console, logged in as the operator for as long as this run lasts:\n  {link}")
                say(f"Or as the dealer {DESK}, to see its desk and trade with a click:\n  {desk_link}")
                with screen_for(
                    board, f"{market.mic}  {market.rulebook}  {to_datetime(start_ns):%a %d %b %Y}"
                ) as screen:
                    trading.trade(dealers, board, venue, screen, plan.seconds, is_stopped)
            finally:
                dealers.leave()
        count, last_trades = _trades_since(place, market, start_ns)
        return DemoSummary(count, last_trades, advice.afterwards(str(last_trades[-1]["isin"]) if count else isins[0]))


def _write_settings(place: DemoHome, market: DemoMarket, venue: RunningVenue) -> dict[str, Path]:
    files = {}
    for session in market.sessions():
        files[session.comp_id] = place.settings_file(session)
        InitiatorSettings(session, place.password(session), venue.fix_host, venue.fix_port).write(
            files[session.comp_id]
        )
    return files


def _trades_since(place: DemoHome, market: DemoMarket, start_ns: int) -> tuple[int, list[Row]]:
    """Return the number of trades since `start_ns`, and the last few of them."""
    wanted, start = TradeFilter(first_day=to_datetime(start_ns).date(), market=market.mic), time_text(start_ns)
    with place.database.connect() as connection, closing(find_trades(connection, wanted)) as rows:
        last = deque(enumerate((row for row in rows if str(row["executed_at"]) >= start), 1), maxlen=TRADES_LISTED)
    return last[-1][0] if last else 0, [row for _, row in last]
