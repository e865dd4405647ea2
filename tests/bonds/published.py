"""Other people's bond lists, which lie beside the repository and not in it."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "bonds"


def published(name):
    if not (FOLDER / name).exists():
        pytest.skip(f"../shared/bonds/{name} is absent; it is not ours to redistribute")
    return FOLDER / name
