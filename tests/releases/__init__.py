"""A small home as each release wrote it, in a folder named after the release. Never rewrite one that is released."""

from pathlib import Path

FOLDER = Path(__file__).parent
BACKUP, ARCHIVE, TRADES, FACTS = "home.backup", "archive", "trades.csv", "facts.json"
