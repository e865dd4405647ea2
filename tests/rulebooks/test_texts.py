"""The shipped files against facts read from the published texts."""

import re
from datetime import time

import pytest

from tests.core.rig import EUROMTS, FRANCE, SHIPPED
from venue import rulebooks

COUNTRIES = {
    "Austria": "AT",
    "Belgium": "BE",
    "Finland": "FI",
    "France": "FR",
    "Germany": "DE",
    "Greece": "GR",
    "Ireland": "IE",
    "Italy": "IT",
    "Netherlands": "NL",
    "Portugal": "PT",
    "Spain": "ES",
}


@pytest.fixture(params=SHIPPED)
def name(request):
    return request.param


@pytest.fixture
def text(shared, name):
    (path,) = (shared / "rulebooks").glob(f"{SHIPPED.index(name):03d}_*.txt")
    return path.read_text(encoding="utf-8")


def article(text, number):
    """From its last heading, since the first is in the table of contents, to the next article's."""
    start = list(re.finditer(rf"^[#* ]*{re.escape(number)}\.?\s+[A-Z]", text, re.MULTILINE))[-1].end()
    return re.split(r"^[#* ]*\d\.\d+\.?\s+[A-Z]", text[start:], maxsplit=1, flags=re.MULTILINE)[0]


def test_phases_start_at_the_published_times(name, text):
    hours = rulebooks.load(name).hours
    found = re.findall(r"(\d+)[.h](\d\d)( p\.m\.)?(?: a\.m\.)? [\N{EN DASH}-] ", article(text, "4.3"))

    starts = [time(int(hour) + (12 if afternoon else 0), int(minute)) for hour, minute, afternoon in found]

    assert starts == [hours.pre_market, hours.offer, hours.open, hours.close]
    assert hours.calendar in article(text, "4.3")


def test_feature_is_switched_on_exactly_where_the_text_describes_it(name, text):
    rules = rulebooks.load(name)
    features = {
        "hidden size|taille cachée": rules.matching.hidden_size,
        "striker": rules.matching.strikers,
        "parallel quot": rules.matching.parallel_quoting,
        "less than the minimum trading": rules.small_orders,
        "mid-price": rules.mid_price,
        "bondvision mid": rules.reference_prices,
        "from scratch": rules.registration,
        "request for quote": rules.registration and rules.registration.request_for_quote,
        "reporting broker": "reporting-broker" in rules.roles,
        "price taker": "price-taker" in rules.roles,
        "liquidity provider|fournisseurs de liquidité": "liquidity-provider" in rules.roles,
        "mid.price only": "mid-price-only" in rules.roles,
    }

    described = {pattern for pattern in features if re.search(pattern, text, re.IGNORECASE)}

    assert described == {pattern for pattern, is_on in features.items() if is_on}


@pytest.mark.parametrize("name", [each for each in SHIPPED if each != FRANCE])
def test_residual_must_meet_the_minimum_that_the_english_text_names(name, text):
    (named,) = re.findall(r"Minimum (\w+) Size.{,120}residual portion", text)

    assert rulebooks.load(name).matching.residual_minimum == f"{named.lower()}-size"


@pytest.mark.parametrize("name", SHIPPED[:2])
def test_french_sizes_are_those_of_article_2_2(name, text):
    lots = rulebooks.load(name).lots

    found = re.findall(r"\(([\d.,]+)\) million", article(text, "2.2"))

    assert {int(float(each.replace(",", ".")) * 1_000_000) for each in found} == {
        size for lot in lots for size in (lot.min_quote_size, lot.min_trading_size, lot.increment)
    }


@pytest.mark.parametrize("name", [EUROMTS])
@pytest.mark.parametrize(("number", "key"), [("5.2", "depository"), ("5.3", "ccp")])
def test_each_country_has_the_first_institution_that_euromts_lists(name, text, number, key):
    listed = dict(re.findall(r"^(\w+)\t(.+)", article(text, number), re.MULTILINE))
    clearing = rulebooks.load(name).settlement.clearing

    for country, code in COUNTRIES.items():
        (rule,) = (each for each in clearing if code in each.countries)
        assert listed[country].startswith(getattr(rule, key) or "Not Available"), country
