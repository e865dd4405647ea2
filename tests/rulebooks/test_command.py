"""`venue rulebook`, which needs no home."""

import subprocess

from tests.core.rig import SHIPPED
from tests.support.venues import VENUE
from venue import rulebooks


def rulebook(*arguments, status=0):
    done = subprocess.run([*VENUE, "rulebook", *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=60)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


def test_list_gives_each_shipped_name_and_title():
    assert [line.split(maxsplit=1) for line in rulebook("list").splitlines()] == [
        [name, rulebooks.load(name).title] for name in sorted(SHIPPED)
    ]


def test_shown_file_can_be_saved_changed_and_checked(tmp_path):
    own = tmp_path / "own.toml"
    changed = rulebook("show", "euromts-2016").replace("euromts-2016", "house-rules")
    own.write_text(changed.replace("parallel_quoting", "strikers"), encoding="utf-16", newline="\r\n")

    assert rulebook("check", own).splitlines() == [
        "house-rules is valid.",
        "Roles: market-maker, price-taker, mid-price-only",
        "Features: strikers, orders under the minimum, mid-price book, volatility halts, surveillance alerts",
    ]
    assert rulebook("show", own) == own.read_text(encoding="utf-16")


def test_check_reports_a_mistake_in_one_line(tmp_path):
    own = tmp_path / "own.toml"
    own.write_text("name = 5\n")

    assert rulebook("check", own, status=1) == f"venue: {own}: name: cannot be 5; allowed: 1 to 64 ASCII characters\n"


def test_unknown_name_is_answered_with_the_shipped_ones():
    assert rulebook("show", "mts-italy", status=1) == (
        f"venue: mts-italy is neither a file nor a shipped rulebook ({', '.join(sorted(SHIPPED))})\n"
    )
