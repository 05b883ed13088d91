from decimal import Decimal

import pytest

from calculations.method.corrections import Footprint, grounds_for_correction


def footprint(g_s="1", t_yr="10", engines=("1",), **sources):
    by_source = {"0001": {"0301": Decimal(g_s)}} | {n[1:]: each for n, each in sources.items()}
    return Footprint(frozenset(engines), by_source, {"0301": Decimal(t_yr)})


@pytest.mark.parametrize(
    "today, grounds",
    [
        (footprint(), []),
        (footprint(g_s="1.25", t_yr="11"), []),
        (footprint(g_s="0.1", t_yr="1"), []),
        (footprint(g_s="1.2501"), [("g-s-rose", "0001", "0301")]),
        (footprint(t_yr="11.001"), [("t-yr-rose", "", "0301")]),
        (footprint(engines=("2",)), [("engine-added", "2", ""), ("engine-removed", "1", "")]),
        (footprint(_6001={}), [("source-added", "6001", "")]),
        (footprint(_0001={}), []),
        (
            footprint(_0001={"0333": Decimal(1)}),
            [("substance-removed", "0001", "0301"), ("substance-added", "0001", "0333")],
        ),
    ],
)
def test_grounds(reference, today, grounds):
    found = grounds_for_correction(footprint(), today, reference.coefficients)
    assert [(ground.rule, ground.source, ground.substance) for ground in found] == grounds


def test_any_rise_from_zero_counts(reference):
    found = grounds_for_correction(footprint(t_yr="0"), footprint(), reference.coefficients)
    assert [ground.rule for ground in found] == ["t-yr-rose"]
