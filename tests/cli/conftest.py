import pytest


@pytest.fixture(autouse=True)
def cached_bytecode(monkeypatch):
    """Otherwise compiling the package again takes a third of each command's time."""
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
