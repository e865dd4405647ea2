import csv

import pytest

from tests.refdata.samples import BOND, ISINS, PARTICIPANT, SHORT_CODE
from venue.refdata import read_instruments, read_participants, read_short_codes


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as an instruments file."""

    def read(content, markets=("XVEN",), **options):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instruments(path, markets, **options)

    return read


def reader_of_rows(tmp_path, reader, samples):
    def read(*changes, markets=("XVEN",), **options):
        rows = [sample | change for sample, change in zip(samples, changes, strict=False)]
        with (tmp_path / "rows.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            writer.writeheader()
            writer.writerows(rows)
        return reader(tmp_path / "rows.csv", markets, **options)

    return read


@pytest.fixture
def instruments(tmp_path):
    """Reads one row for each argument: a sample bond with those cells changed."""
    return reader_of_rows(tmp_path, read_instruments, [BOND | {"isin": isin} for isin in ISINS])


@pytest.fixture
def participants(tmp_path):
    return reader_of_rows(tmp_path, read_participants, [PARTICIPANT] * 3)


@pytest.fixture
def short_codes(tmp_path):
    return reader_of_rows(tmp_path, read_short_codes, [SHORT_CODE] * 3)
