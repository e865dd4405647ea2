"""The files of deploy/, and the programs that check them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"
RULES = (DEPLOY / "prometheus" / "alerts.yml").read_text()
RULE_TESTS = (DEPLOY / "prometheus" / "alerts.test.yml").read_text()
ALERTS = re.findall(r"- alert: (\w+)", RULES)
_PACKAGES = {"promtool": "prometheus", "systemd-analyze": "systemd"}


def run_tool(name, *arguments, **options):
    """It must succeed. Returns all that it printed."""
    if not shutil.which(name):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {name}, from Debian's {_PACKAGES[name]}")
    done = subprocess.run([name, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout
