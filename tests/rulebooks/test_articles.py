"""docs/articles.md against the published texts and the tests that it names."""

import re
from pathlib import Path

import pytest

from tests.core.rig import SHIPPED

TESTS = Path(__file__).parents[1]
COLUMNS = {"mts-france-2018": 0, "mts-france-2020": 0, "euromts-2016": 1, "mtsam-2020": 2, "mts-uk-2021": 3}
LINES = (TESTS.parent / "docs" / "articles.md").read_text(encoding="utf-8").splitlines()
ROWS = [[cell.strip() for cell in line.split("|")[1:-1]] for line in LINES if line.startswith("|")][2:]


@pytest.mark.parametrize("name", SHIPPED)
def test_map_has_exactly_the_articles_of_each_text(shared, name):
    (path,) = (shared / "rulebooks").glob(f"{SHIPPED.index(name):03d}_*.txt")
    text = path.read_text(encoding="utf-8")
    articles = set(re.findall(r"^[#* ]*([1-8]\.[1-9]\d?)\.?\s+\**[A-Z]", text, re.MULTILINE))
    annexes = {f"Annex {letter}" for letter in re.findall(r"^ANNEXE? ([A-Z]) ?:", text, re.MULTILINE)}

    mapped = {number for row in ROWS for number in row[COLUMNS[name]].split(", ") if number}

    assert mapped == articles | annexes


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[4])
def test_article_names_tests_that_exist_or_is_legal_text(row):
    named = re.findall(r"`([^`]+)`", row[5])

    assert named or row[5].startswith("Legal text")
    for test in named:
        file, _, function = test.partition("::")
        defined = re.findall(r"^def (test_\w+)", (TESTS / file).read_text(encoding="utf-8"), re.MULTILINE)
        assert function in defined if function else defined, test
