import pytest

from tests.refdata.samples import LEI, only, only_fault
from venue.core.reference import Participant, Role


def test_every_column_reaches_the_record(participants):
    row = {"code": "Alpha_1.a-b", "role": "Price Taker", "ccp_member": "Non", "venue_reports": "TRUE"}

    assert only(participants(row | {"holiday_country": "UK", "lei": LEI.lower()})) == Participant(
        market="XVEN",
        code="Alpha_1.a-b",
        name="Alpha",
        lei=LEI,
        role=Role.PRICE_TAKER,
        country="FR",
        ccp_member=False,
        venue_reports=True,
        holiday_country="GB",
    )


def test_empty_cells_take_the_defaults(participants):
    participant = only(participants({"ccp_member": "", "venue_reports": ""}))

    assert (participant.ccp_member, participant.venue_reports) == (True, False)


@pytest.mark.parametrize(
    ("text", "code"), [("fr", "FR"), ("DNK", "DK"), ("United Kingdom", "GB"), ("NA", "NA"), ("NO", "NO")]
)
def test_country_becomes_its_two_letter_code(participants, text, code):
    assert only(participants({"holiday_country": text})).holiday_country == code


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("code", "AL PHA", "is not a participant code"),
        ("code", "A" * 33, "is not a participant code"),
        ("lei", LEI[:-1] + "5", "has wrong check digits"),
        ("lei", "98", "is not an LEI"),
        ("role", "dealer", "is not one of market-maker, liquidity-provider"),
        ("country", "ZZ", "is not an ISO 3166 country code"),
        ("ccp_member", "maybe", "is not yes or no"),
    ],
)
def test_bad_cell_is_a_fault(participants, column, text, cause):
    assert only_fault(participants({column: text})).startswith(f"{column}: {text!r} {cause}")


def test_code_cannot_name_two_participants(participants):
    assert "same code and differs in name" in only_fault(participants({}, {"name": "Bravo"}))
