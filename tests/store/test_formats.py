"""The journal stores by position and by name, so a careless change would misread old homes."""

import pytest

from tests.store.shapes import ROOTS, breaks, shapes_of, stored


@pytest.mark.parametrize("file_name", ROOTS)
def test_what_was_stored_in_a_format_still_has_the_same_shape(file_name):
    current = shapes_of(ROOTS[file_name])

    assert list(breaks(stored(file_name), current)) == []
    assert stored(file_name) == current, "run `python -m tests.store.shapes`"


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        ({"Side": None}, "Side is gone"),
        ({"Side": {"values": ["buy", "offer"]}}, "Side lacks the value sell"),
        ({"Lot": {"fields": ["size", "price"]}}, "Lot has other fields, or another order"),
        ({"Lot": {"fields": ["price", "size", "peak?", "reach"]}}, "Lot has a new field reach without a default"),
    ],
)
def test_each_kind_of_break_is_found(changed, fault):
    old = {"Side": {"values": ["buy", "sell"]}, "Lot": {"fields": ["price", "size"]}}

    assert list(breaks(old, old | changed)) == [fault]
