"""Rules of the site: what adds up, what it is held against, and what would pass.

The stack of `source` has Cm = 0.5551741 mg/m³ for 1 g/s at 100.72 m, with the air at 25 °C.
"""

import datetime
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from calculations import dispersion
from calculations.method.plant import RunGroupData
from tests.building import engine, stack, year
from tests.dispersion.sites import (
    assessed,
    background,
    case_of,
    climate,
    index_of,
    own,
    point,
    random_site,
    reading,
    source,
)
from tests.maps import map_of, rectangle, shape

SUMMER = climate(winter_c=25)
CM = 0.5551741
AT_XM = 100.72


def at_xm(reference, *sources, kind="housing", **more):
    return assessed(
        reference, *sources, points=[point(AT_XM, kind=kind)], **{"climate": SUMMER} | more
    )


def near(value):
    """The 41 speeds need not include Um itself."""
    return pytest.approx(value, rel=0.003)


def test_a_share_its_wind_and_a_summation_group(reference):
    found = at_xm(reference, source({"0301": 0.1, "0330": 0.2, "2732": 0.3}))
    no2 = reading(found, "0301")
    assert no2.own == near(0.1 * CM / 0.2)
    assert (no2.wind.from_deg, no2.wind.speed_m_s) == (270, pytest.approx(4.186, rel=0.04))
    assert reading(found, "2732").own == near(0.3 * CM / 1.2)  # it has only an ОБУВ
    assert reading(found, "6204").own == near((0.1 / 0.2 + 0.2 / 0.5) * CM / 1.6)
    assert [check.key for check in found.checks] == ["0301", "0330", "2732", "6204"]


def test_maxima_under_different_winds_are_not_added(reference):
    west, east = source({"0301": 0.1}), source({"0330": 0.2}, "0002", x_m=2 * AT_XM)
    assert reading(at_xm(reference, west, east), "6204").own == near(0.5 * CM / 1.6)


def test_dust_settles_once_an_administrator_says_so(reference):
    mixed = source({"0328": 0.1, "2908": 0.1})
    assert "dust-as-gas" in [each.code for each in case_of(reference, mixed).findings]
    coefficients = {**reference.coefficients, "dispersion_dust_settling": Decimal(3)}
    points = [point(AT_XM), point(AT_XM / 2)]
    coarse = replace(reference, coefficients=coefficients)
    found = assessed(coarse, mixed, points=points, climate=SUMMER)
    assert own(found, "0328")[0] == near(0.1 * CM / 0.15)
    assert own(found, "2908")[1] == near(3 * 0.1 * CM / 0.3)


def test_a_point_on_the_only_source_gets_nothing(reference):
    found = assessed(reference, source({"0301": 1}, x_m=3.3, y_m=7), points=[point(3.3, 7)])
    assert (reading(found, "0301").own, reading(found, "0301").wind) == (0, None)


def two_engines(reference, first, second, **more):
    engines = [engine(**first), engine(number="2", **{"stack": "0002"} | second)]
    stacks = stack(), stack("0002", x_m=-60)
    points = [point(150), point(-200)]
    return own(assessed(reference, engines=engines, stacks=stacks, points=points, **more), "0301")


def test_engines_that_never_run_together_are_not_added(reference):
    gone, day = {"retired": datetime.date(2020, 1, 1)}, datetime.date(2025, 6, 1)
    either = np.maximum(two_engines(reference, {}, gone), two_engines(reference, gone, {}))
    assert (two_engines(reference, {}, {}) > 1.5 * either).all()
    assert two_engines(reference, {"retired": day}, {"commissioned": day}) == pytest.approx(either)
    one = {"run_groups": (RunGroupData(name="a", running_at_once=1),)}
    grouped = {"run_group": "a"}
    assert two_engines(reference, grouped, grouped, **one) == pytest.approx(either)
    shared = two_engines(reference, grouped, grouped | {"stack": "0001"}, **one)
    assert shared == pytest.approx(two_engines(reference, {}, gone))


def test_an_estimated_flow_is_the_physical_one(reference):
    usual, customary = (
        assessed(reference, engines=[engine()], points=[point(90)], site={"flow_convention": each})
        for each in ("physical", "customary")
    )
    assert (customary.own == usual.own).all()
    assert "flow-physical" in [each.code for each in customary.findings]


def test_background_counts_only_above_a_tenth_and_for_a_group_only_if_for_all(reference):
    given = {"background": (background("0301", 0.05), background("0330", 0.1))}
    found = at_xm(reference, source({"0301": 0.1, "0330": 0.08}), **given)  # 0.28 and 0.089
    assert [reading(found, key).background for key in ("0301", "0330", "6204")] == [0.25, 0, 0]
    found = at_xm(reference, source({"0301": 0.1, "0330": 0.1}), **given)
    assert reading(found, "6204").background == pytest.approx((0.25 + 0.2) / 1.6)


def test_a_plume_that_comes_down_between_the_points_brings_in_the_background(reference):
    small = map_of(shape("boundary", rectangle(-3, -3, 3, 3)))
    site = {"points": [point(2000)], "background": (background("0301", 0.05),), "map": small}
    found = assessed(reference, source({"0301": 0.3}, height_m=12), **site)
    assert own(found, "0301")[: len(found.case.receptors)].max() < 0.1
    assert reading(found, "0301").background == 0.25


@pytest.mark.parametrize(
    ("kind", "passes"), [("housing", True), ("zone", True), ("special", False), ("boundary", None)]
)
def test_the_limit_by_kind_of_point(reference, kind, passes):
    assert at_xm(reference, source({"0301": 0.9 * 0.2 / CM}), kind=kind).passes is passes


def test_a_yearly_mean_by_hand(reference):
    rose = tuple(map(Decimal, (5, 5, 5, 10, 10, 10, 25, 30)))
    points = [point(AT_XM), point(-AT_XM), point(AT_XM * 0.92388, -AT_XM * 0.38268)]
    emitting = source({"0703": 1e-5}, t_yr=31.536e-6)  # 1e-6 g/s over the year
    found = assessed(
        reference, emitting, points=points, climate=replace(SUMMER, wind_rose_pct=rose)
    )
    assert [check.key for check in found.checks] == ["0703-year"]
    assert own(found, "0703-year") == near(0.1 * CM * np.array([25 / 12.5, 1, 27.5 / 12.5]))


def test_a_missing_year_of_fuel_is_not_taken_for_zero(reference):
    engines = [engine(), engine(number="2", years=(year(year=2024),))]
    found = assessed(reference, engines=engines, points=[point(900)])
    assert not any(check.annual for check in found.checks)
    assert "annual-unknown" in [each.code for each in found.findings]


@pytest.mark.parametrize(
    ("site", "code", "field"),
    [
        ({"climate": None}, "missing-climate", "a"),
        ({"stacks": (stack(height_m=None),)}, "missing-requisite", "height_m"),
        ({"stacks": (stack(y_m=None),)}, "missing-requisite", "y_m"),
        ({"stacks": (stack(diameter_m=0.03),)}, "velocity-beyond-method", "diameter_m"),
        ({"engines": [engine(stack="")]}, "missing-stack", "stack"),
        ({"engines": [engine(specific_fuel_g_kwh=None)]}, "missing-flow", "specific_fuel_g_kwh"),
        ({"engines": []}, "nothing-emitted", ""),
    ],
)
def test_what_stops_the_calculation(reference, site, code, field):
    case = case_of(reference, **{"engines": [engine()]} | site)
    assert [(each.code, each.field_name) for each in case.errors] == [(code, field)]


def test_points_from_the_map_find_the_worst_of_an_edge_and_of_an_area(reference):
    # The housing's near edge is at 40 m, and the plume comes down within it.
    drawn = map_of(
        shape("boundary", rectangle(-10, -10, 10, 10)),
        shape("zone", distance_m=Decimal(300)),
        shape("housing", rectangle(40, -70, 400, 90)),
    )
    found = assessed(reference, source({"0301": 0.1}), map=drawn, climate=SUMMER)
    assert found.worst_reading(0, ["housing"]).own == pytest.approx(0.5 * CM, rel=0.01)
    edge = assessed(reference, source({"0301": 0.1}), points=[point(310)], climate=SUMMER)
    assert found.worst_reading(0, ["zone"]).own == near(edge.own[0, 0])


def test_a_peak_beyond_the_zone_is_told(reference):
    drawn = map_of(
        shape("boundary", rectangle(-5, -5, 5, 5)), shape("zone", distance_m=Decimal(10))
    )
    found = assessed(reference, source({"0301": 2}, height_m=12), map=drawn)
    assert found.passes and "peak-beyond-zone" in [each.code for each in found.findings]


@pytest.mark.parametrize("key", ["0301", "6204", "0703-year"])
def test_the_working_multiplies_out_to_the_share(reference, key):
    whole = assessed(reference, **random_site(2))
    for at, expected in zip(whole.receptors, own(whole, key), strict=True):
        _, steps = dispersion.working(whole, index_of(whole, key), at)
        products = [
            step.peak * (f.r * f.s1 * f.s2 if (f := step.factors) else 0.1 * step.rose)
            for step in steps
        ]
        assert sum(products) == pytest.approx(expected, rel=1e-4)


def test_the_zone_of_influence_ends_at_a_twentieth(reference):
    [reach_m] = dispersion.influence_m(case_of(reference, source({"0301": 1})))
    there = assessed(reference, source({"0301": 1}), points=[point(reach_m)])
    assert there.own[0, 0] == pytest.approx(0.05, rel=0.02)


@pytest.mark.parametrize("mg_m3", [None, 0.06, 0.25])  # the last is over the limit by itself
def test_the_advised_height_and_emission_pass_and_a_step_short_of_them_fails(reference, mg_m3):
    def site(g_s=1.0, height_m=5):
        given = (background("0301", mg_m3),) if mg_m3 else ()
        points = [point(120), point(60, 60, "boundary"), point(-400, kind="special")]
        emitting = source({"0301": g_s}, height_m=height_m)
        return assessed(reference, emitting, points=points, background=given)

    [remedy] = dispersion.remedies(site())
    height_m = float(remedy.together.height_m)
    assert site(height_m=height_m).passes and not site(height_m=height_m - 0.1).passes
    assert site(g_s=remedy.factor).passes and not site(g_s=remedy.factor * 1.001).passes


@pytest.mark.parametrize("seed", [0, 3, 8])
def test_no_lower_height_passes_than_the_advised_one(reference, seed):
    site = random_site(seed)
    today = assessed(reference, **site)
    height_m = dispersion.remedy(today, 0).together.height_m

    def fails(least_m):
        stacks = tuple(replace(s, height_m=max(s.height_m, least_m)) for s in site["stacks"])
        return assessed(reference, **site | {"stacks": stacks}).fails(0)

    assert not fails(height_m)
    assert all(fails(height_m * (1 - Decimal(n) / 8) - Decimal("0.1")) for n in range(5))


def test_the_leading_stack_alone_and_a_source_that_no_stack_can_mend(reference):
    main, small = source({"0301": 1}), source({"0301": 0.1}, "0002", y_m=5)
    [remedy] = dispersion.remedies(at_xm(reference, main, small))
    assert [each.number for each in remedy.alone.sources] == ["0001"]
    assert len(remedy.together.sources) == 2 and remedy.alone.height_m > remedy.together.height_m
    yard = source({"0301": 1}, "6001", kind="unorganised")
    assert dispersion.remedies(at_xm(reference, small, yard))[0].together is None


def test_a_trial_is_the_site_as_if_it_were_entered_so(reference):
    def site(at_once, **outlet):
        engines = [engine(number=str(n), run_group="a" if at_once else "") for n in range(3)]
        groups = (RunGroupData(name="a", running_at_once=at_once or 1),)
        plant = {"stacks": (stack(**outlet),), "run_groups": groups, "points": [point(90)]}
        return case_of(reference, engines=engines, **plant)

    expected = dispersion.assess(site(1, height_m=9, diameter_m=0.2)).own
    for today, name in ((site(3), "a"), (site(None), "")):
        trial = dispersion.Trial({"0001": Decimal(9)}, {"0001": Decimal("0.2")}, {name: 1})
        tried = dispersion.prepare(dispersion.tried(today.result, trial))
        assert dispersion.assess(tried).own == pytest.approx(expected)


def test_the_limit_s_isoline_lies_where_the_share_is_one(reference):
    case = case_of(reference, source({"0301": 1}))
    grid = dispersion.Grid(-600, -600, 600, 600, 30)
    lines = dispersion.isolines(grid, dispersion.grid_shares(case, grid, processes=1)[0])
    [limit] = (each for each in lines if each.level == 1)
    outer = max(limit.lines, key=len)
    there = assessed(reference, source({"0301": 1}), points=[point(*each) for each in outer[:-1:9]])
    assert there.own[0] == pytest.approx(1, rel=0.01)


def test_a_narrow_range_still_gets_its_isolines():
    shares = np.tile(np.linspace(0.272, 0.317, 9), (2, 1))
    lines = dispersion.isolines(dispersion.Grid(0, 0, 80, 10, 10), shares)
    assert [each.level for each in lines] == [0.28, 0.29, 0.3, 0.31]
