"""Shows the book and the trades: redrawn in place at a terminal, and as plain lines anywhere else."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from typing import Protocol

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.table import Table
from rich.text import Text

from venue.demo.board import TRADES_KEPT, Board, BoardLevel, Bond
from venue.demo.dealers import News
from venue.fix.outbound.market_view import BID, OFFER

PLAIN_WIDTH = 100
# The lines of the picture that are not bonds, and one for the cursor.
OTHER_LINES = 7 + TRADES_KEPT
PLAIN_BOOK_EVERY_SECONDS = 30


class Display(Protocol):
    def show(self, news: News) -> None: ...


class _LiveScreen:
    def __init__(self, live: Live, board: Board, title: str) -> None:
        self._live, self._board, self._title = live, board, title

    def show(self, news: News) -> None:
        for refusal in news.refusals:
            self._live.console.print(f"Refused to {refusal}", style="yellow")
        self._live.update(_picture(self._board, self._title, self._live.console.height), refresh=True)


class _PlainScreen:
    def __init__(self, console: Console, board: Board, title: str) -> None:
        self._console, self._board, self._title = console, board, title
        self._book_due = 0.0

    def show(self, news: News) -> None:
        if any(bond.levels(BID) for bond in self._board.bonds.values()) and time.monotonic() >= self._book_due:
            self._book_due = time.monotonic() + PLAIN_BOOK_EVERY_SECONDS
            prices = _best_prices(self._board.by_maturity)
            self._console.print(Group("", _heading(self._board, self._title), prices, ""))
        for refusal in news.refusals:
            self._console.print(f"Refused to {refusal}", soft_wrap=True)
        for at, bond, price, size in news.trades:
            self._console.print(f"{at} trade  {bond.name:<16} {_millions(size):>6} @ {bond.price_shown(price):>7}")


@contextmanager
def screen_for(board: Board, title: str) -> Iterator[Display]:
    console = Console(markup=False, highlight=False, emoji=False)
    if console.is_terminal and not console.is_dumb_terminal:
        # Rich's refresh thread is off, because it would compete with the dealers for the interpreter.
        with Live(console=console, auto_refresh=False) as live:
            yield _LiveScreen(live, board, title)
    else:
        console.width = PLAIN_WIDTH
        yield _PlainScreen(console, board, title)


def _picture(board: Board, title: str, height: int) -> RenderableType:
    """Draw as many bonds as fit the terminal, spread evenly along the curve."""
    lower = Table.grid(padding=(0, 4))
    bonds = board.by_maturity
    count = max(1, min(len(bonds), height - OTHER_LINES))
    shown = [bonds[place * len(bonds) // count] for place in range(count)]
    lower.add_row(_depth(shown[len(shown) // 2]), _trades(board))
    return Group("", _heading(board, title), _best_prices(shown), "", lower)


def _heading(board: Board, title: str) -> Text:
    return Text(f"{title}  phase: {board.phase}", style="bold")


def _best_prices(bonds: list[Bond]) -> Table:
    table = _table(None, "<Bond", "<Ccy", "Size", "Bid", "Offer", "Size", "Last", "Volume")
    for bond in bonds:
        bid, offer = (next(iter(bond.levels(side)), None) for side in (BID, OFFER))
        last = "" if bond.last_price is None else bond.price_shown(bond.last_price)
        table.add_row(bond.name, bond.currency, *_two_sides(bond, bid, offer), last, _millions(bond.volume))
    return table


def _depth(bond: Bond) -> Table:
    table = _table(f"Depth of {bond.name}", "Size", "Bid", "Offer", "Size")
    for bid, offer, _ in zip_longest(bond.levels(BID), bond.levels(OFFER), range(TRADES_KEPT)):
        table.add_row(*_two_sides(bond, bid, offer))
    return table


def _trades(board: Board) -> Table:
    table = _table("Latest trades", "<Time", "<Bond", "Size", "Price")
    for at, bond, price, size in reversed(board.trades):
        table.add_row(at, bond.name, _millions(size), bond.price_shown(price))
    return table


def _table(title: str | None, *headings: str) -> Table:
    """Return an empty table. A heading that starts with `<` marks text; the rest are figures, aligned right."""
    table = Table(title=title, title_justify="left", title_style="bold", header_style="dim", box=None, pad_edge=False)
    for heading in headings:
        if heading.startswith("<"):
            table.add_column(heading[1:], no_wrap=True, min_width={"<Bond": 15, "<Time": 8}.get(heading))
        else:
            style = {"Bid": "cyan", "Offer": "magenta"}.get(heading, "")
            table.add_column(
                heading, justify="right", style=style, no_wrap=True, min_width=5 if heading == "Size" else 7
            )
    return table


def _two_sides(bond: Bond, bid: BoardLevel | None, offer: BoardLevel | None) -> list[str]:
    left = [_millions(bid.size), bond.price_shown(bid.price)] if bid else ["", ""]
    right = [bond.price_shown(offer.price), _millions(offer.size)] if offer else ["", ""]
    return left + right


def _millions(size: int) -> str:
    return f"{size / 1_000_000:,.10g}m" if size else ""
