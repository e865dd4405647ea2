"""The help's groups, and completion in a real bash."""

import subprocess

import pytest
import typer
from typer.testing import CliRunner

from venue.cli import app
from venue.cli.audiences import by_audience


@pytest.fixture(scope="module")
def script():
    return CliRunner().invoke(app, ["completion"]).output


def test_each_command_has_one_audience():
    names = typer.main.get_command(app).list_commands(None)
    groups = dict(by_audience(names))

    assert "Other commands" not in groups
    assert sorted(name for each in groups.values() for name in each) == names


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("tr", "trade trades"),
        ("trade l", "list"),
        ("order list --form", "--format"),
        ("trade list --format x", "xlsx"),
        ("trade list --format = x", "xlsx"),
        ("trade list --format=xl", "--format=xlsx"),  # as zsh gives it
        ("session add ALPHA1 --fix ''", "4.4 5.0sp2"),
        ("session add ALPHA1 --tape --no-ref", "--no-references"),
        ("conformance run --feature mass", "mass-quotes"),
        ("participant role ALPHA liq", "liquidity-provider"),
        ("rulebook show euro", "euromts-2016"),
        ("import instruments ''", ""),  # so the shell offers files
        ("participant role --reason ''", ""),
    ],
)
def test_bash_completes_without_running_any_program(script, typed, offered):
    press_tab = f"COMP_WORDS=(venue {typed}); COMP_CWORD={len(typed.split())}; _venue_complete; echo ${{COMPREPLY[@]}}"
    done = subprocess.run(["bash"], input=f"PATH=\n{script}{press_tab}", capture_output=True, text=True, check=True)

    assert (done.stdout.strip(), done.stderr) == (offered, "")
