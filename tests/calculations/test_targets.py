from decimal import Decimal

import pytest

from calculations.method import targets
from tests.building import engine, mode


@pytest.mark.parametrize(
    ("use", "power_kw", "cycle"),
    [
        ("", 100, "D2"),
        ("emergency", 100, "D2"),
        ("power-station", 100, "D1"),
        ("industrial", 20, "C1"),
        ("industrial", 19.9, "G2"),
        ("generator", 5, "G2"),
        ("marine", 15, "E3"),
        ("locomotive", 2000, "F"),
    ],
)
def test_the_cycle_is_suggested_by_use_and_power(use, power_kw, cycle):
    assert targets.suggested_cycle(engine(use=use, rated_power_kw=power_kw)) == cycle


@pytest.mark.parametrize(
    ("cycle", "peak_torque_rpm", "off_curve", "rpm"),
    [
        ("C1", 1400, False, (1400, 1400)),
        ("C1", 1000, False, (1200, 1200)),
        ("C1", 1800, False, (1500, 1500)),
        ("C1", None, False, (1200, 1500)),
        ("C1", 1800, True, (1200, 1400)),
        ("G1", 1400, True, (1700, 1700)),
    ],
)
def test_intermediate_speed_of_an_engine_rated_at_2000_rpm(cycle, peak_torque_rpm, off_curve, rpm):
    span = targets.intermediate_speed(cycle, Decimal(2000), peak_torque_rpm, off_curve)
    assert (span.lowest, span.highest) == rpm


def laid_out(cycle, *args, **others):
    found = targets.mode_targets(cycle, engine(**others), *args).values()
    return [(target.speed_rpm and target.speed_rpm.lowest, target.power_kw) for target in found]


def test_targets_follow_from_the_rating_where_they_can(reference):
    cycles = reference.cycles
    assert laid_out(cycles["D1"]) == [(1500, 100), (1500, 75), (1500, 50)]
    assert laid_out(cycles["D1"], speed_rpm=None) == [(None, 100), (None, 75), (None, 50)]
    assert laid_out(cycles["E3"]) == [(1500, 100), (1365, 75), (1200, 50), (945, 25)]
    assert laid_out(cycles["E4"])[:2] == [(1500, 100), (1200, None)]
    assert laid_out(cycles["F"], Decimal(1000)) == [(1500, 100), (1000, None), (None, 0)]


def test_intermediate_loads_follow_from_the_tests_own_full_load(reference):
    found = laid_out(reference.cycles["C1"], Decimal(1000), False, [mode(80, mode=5)])
    assert found[4:7] == [(1000, None), (1000, 60), (1000, 40)]


@pytest.mark.parametrize(
    ("code", "run", "kinds"),
    [
        ("D2", mode(75), []),
        ("D2", mode(80, speed_rpm=1425, duration_min=10), []),
        ("D2", mode(80.1), ["power"]),
        ("D2", mode(75, speed_rpm=1424), ["speed"]),
        ("D2", mode(75, duration_min=9.9), ["short"]),
        ("G2", mode(75, duration_min=3), []),
    ],
)
def test_a_short_or_distant_second_mode_is_warned_of(reference, code, run, kinds):
    cycle = reference.cycles[code]
    target = targets.mode_targets(cycle, engine())[2]
    assert [found.kind for found in targets.deviations(run, target, cycle, engine())] == kinds


def test_load_points_take_the_nearest_mode_or_else_the_next(reference):
    def matched(code, *powers_kw):
        free = targets.mode_targets(reference.cycles[code], engine())
        found = targets.match_modes(powers_kw, free)
        return [found.get(position) for position in range(len(powers_kw))]

    assert matched("D2", 26, 49, None, 100) == [4, 3, 2, 1]
    assert matched("D1", 25, 50, 75, 100) == [None, 3, 2, 1]
    assert matched("F", 98, 40, 0) == [1, 2, 3]
