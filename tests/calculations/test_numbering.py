"""Clause 15 of order 871."""

import pytest

from calculations.method._numbering import free_numbers, kind_of, padded
from calculations.method.plant import number_order

KINDS = {
    "organised": "0001 5501 5999 1.0001 2.03.08.0001",
    "unorganised": "6001 6501 9999 1.6001",
    "mobile": "0001п 6000п 1.0001п 0001п-а",
    "": "0000 6000 10000 1.001 1.00001 .0001 1..0001 1,0001 а.0001 0000п П-1 ٠٠٠١",
}


@pytest.mark.parametrize("kind", KINDS)
def test_which_source_may_bear_a_number(kind):
    assert {kind_of(number) for number in KINDS[kind].split()} == {kind}


def test_zeros_are_put_back_only_where_that_is_no_guess():
    typed = ["7", "7п", "07 П", "1.001", "П-1"]
    assert list(map(padded, typed)) == ["0007", "0007п", "0007п", "1.001", "П-1"]


@pytest.mark.parametrize(
    ("taken", "kind", "options", "offered"),
    [
        ("", "organised", {}, "0001"),
        ("0001 0004 6001 0009п", "organised", {}, "0005"),
        ("0001 5501", "organised", {}, "0002"),
        ("0001 5500", "organised", {}, "0002"),
        ("6001 6501", "unorganised", {}, "6002"),
        ("0001 П-1", "mobile", {}, "0001п"),
        ("0001п 0002п-а 1.0001", "mobile", {}, "0003п"),
        ("0001", "organised", {"for_construction": True}, "5501"),
        ("6001 6501", "unorganised", {"for_construction": True}, "6502"),
        ("9.0005 10.0001", "organised", {}, "10.0002"),
        ("9.0005 10.0001", "organised", {"beside": "9.0005"}, "9.0006"),
        ("2.03.08.0001", "unorganised", {}, "2.03.08.6001"),
    ],
)
def test_the_next_number(taken, kind, options, offered):
    assert next(free_numbers(taken.split(), kind, **options)) == offered


def test_numbers_are_ordered_level_by_level():
    ordered = ["1.0001", "1.6001", "2.0001", "2.03.08.0001", "2.10.01.0001", "10.0001"]
    assert sorted(set(ordered), key=number_order) == ordered
