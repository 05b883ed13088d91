"""When a test counts. By the tables the engine gives 620 g/h of CO and 290 of CH."""

import pytest

from inventory.wording.working import engine_steps
from tests.building import emission_test, engine, load_points, measure, mode, result_of, year

CODES = {"CO": "0337", "CH": "2732"}
PASSED_OVER = ("test-light", "test-fuel-changed", "test-without", "test-device")


def outcome(reference, tests, measures=(), pollutant="CO", **others):
    """g/h emitted at the peak, and why any test was passed over."""
    site = result_of(reference, engine(tests=tuple(tests), abatement=tuple(measures), **others))
    reasons = [finding.code for finding in site.findings if finding.code.startswith(PASSED_OVER)]
    return float(round(site.totals[CODES[pollutant]].g_s * 3600, 9)), *reasons


def catalyst(protocol="№ 2", **others):
    return measure("catalyst", {"CO": 90}, protocol, **others)


def after(kind="measurement", date="2022-05-01", pollutant="CO"):
    return load_points({100: 40}, pollutant, kind=kind, date=date, after_cleaning=True)


@pytest.mark.parametrize(
    "test, devices, wanted",
    [
        (after(), [catalyst("")], (40,)),  # what was measured, behind the same device
        (after(), [catalyst(until_year=2023)], (400,)),
        (after(), [catalyst("", until_year=2023)], (620, "test-device-changed")),
        (
            after(),
            [catalyst("", until_year=2023), catalyst(from_year=2024)],
            (62, "test-device-changed"),
        ),
        (after(), [], (620, "test-without-device")),
        (after(), [catalyst(from_year=2023)], (62, "test-without-device")),
        (after(), [catalyst(), measure("scr", {"NOx": 70}, "", until_year=2023)], (40,)),
        (after("maker"), [catalyst()], (40,)),
        (after("maker"), [catalyst("")], (620, "test-device-unconfirmed")),
        (after("maker"), [measure("catalyst", {}, "", built_in=True)], (40,)),
        (after("maker"), [catalyst(from_year=2024)], (40,)),  # the sheet came before the device
        (after("maker"), [catalyst(from_year=2026)], (620, "test-without-device")),
        (
            after("maker"),  # it describes the first device, not the weak one that followed
            [
                catalyst(from_year=2023, until_year=2024),
                measure("other", {"CO": 10}, from_year=2025),
            ],
            (558, "test-without-device"),
        ),
    ],
)
def test_no_credit_for_cleaning_leaks_through_a_test(reference, test, devices, wanted):
    assert outcome(reference, [test], devices) == wanted


def test_a_removed_catalyst_had_lowered_what_its_protocol_leaves_out(reference):
    test = after(pollutant="CH")
    assert outcome(reference, [test], [catalyst()], "CH") == (40,)
    assert outcome(reference, [test], [catalyst(until_year=2023)], "CH") == (
        290,
        "test-device-changed",
    )


def test_hours_without_the_device_need_its_efficiency(reference):
    years = (year(cleaning_coverage_pct=60),)
    assert outcome(reference, [after()], [catalyst()], years=years) == (400,)
    assert outcome(reference, [after()], [catalyst("")], years=years) == (
        620,
        "test-device-changed",
    )


def test_a_built_in_device_is_no_cleaning(reference):
    years = (year(cleaning_coverage_pct=60),)
    site = result_of(reference, engine(abatement=(catalyst(built_in=True),), years=years))
    row = site.balances["0337"]
    assert (float(row.generated), row.to_cleaning, float(row.emitted)) == (0.026, 0, 0.026)
    assert float(site.totals["0337"].g_s * 3600) == pytest.approx(62)


@pytest.mark.parametrize(
    "spells, wanted",
    [
        ([(2022, 2023, 50)], (400, "test-fuel-changed")),  # the data sheet's
        ([(2022, None, 50)], (200,)),
        ([(2022, 2022, 50), (2025, None, 50)], (200,)),  # taken up again
        ([(2022, 2022, 50), (2025, None, 20)], (400, "test-fuel-changed")),
        ([(2024, None, 50)], (200,)),  # begun since, and a test is never reduced
    ],
)
def test_a_measurement_under_a_fuel_measure_needs_that_measure(reference, spells, wanted):
    measures = [
        measure("other-fuel", {"CO": pct}, from_year=a, until_year=b) for a, b, pct in spells
    ]
    tests = [
        load_points({100: 400}, kind="maker", date="2022-01-01"),
        load_points({100: 200}, date="2022-06-01"),
    ]
    assert outcome(reference, tests, measures) == wanted


def test_light_load_is_judged_against_the_operating_power(reference):
    older = load_points({100: 500}, date="2020-01-01")
    assert outcome(reference, [older, load_points({49.9: 100})]) == (500, "test-light-load")
    assert outcome(reference, [older, load_points({50: 100})]) == (200,)
    assert outcome(reference, [older, load_points({40: 100})], operating_power_kw=80) == (200,)
    # One that would not have been used anyway is not worth a word.
    assert outcome(reference, [load_points({10: 1}, date="2019-01-01"), older]) == (500,)


def test_the_working_says_why_a_test_was_passed_over(reference):
    site = result_of(reference, engine(tests=(after(),)))
    steps = " ".join(engine_steps(site.engines[0], site))
    assert "“№ 1” is not used for CO: it was taken behind a device that is not on record" in steps


def samples(*rows):
    return emission_test([mode(kw, {"CO": g_h}, speed_rpm=rpm) for kw, rpm, g_h in rows])


@pytest.mark.parametrize(
    "rows, g_h",
    [
        ([(101, 1500, 300), (100, 1498, 600), (99, None, 900), (50, 1500, 100)], 600),
        ([(100, 1500, 300), (98, 1500, 900)], 600),
        ([(100, 1500, 300), (97.9, 1500, 900)], 900),  # another mode
        ([(100, 1500, 300), (100, 1000, 900)], 900),  # one power at two speeds
        ([(100, 1500, 300), (70, 1000, 800), (69, 1000, 1000), (70, 1500, 200)], 900),
    ],
)
def test_repeats_are_averaged_and_other_modes_compete(reference, rows, g_h):
    assert (
        outcome(reference, [samples(*rows)]) == outcome(reference, [samples(*rows[::-1])]) == (g_h,)
    )


def test_an_intermediate_mode_counts_for_the_peak_within_the_duty_and_never_for_the_year(reference):
    points = [(100, 200), (75, 150), (60, 700), (40, 300), (0, 20)]  # E1: modes 3 and 4 are slower
    test = emission_test(
        [mode(kw, {"CO": g_h}, mode=n) for n, (kw, g_h) in enumerate(points, 1)], cycle="E1"
    )
    tested = engine(tests=(test,), years=(year(hours_by_kw={50: 1000}),))
    assert outcome(reference, [test]) == (700,)
    assert outcome(reference, [test], operating_power_kw=55) == (300,)
    # On the line from idle to 75 kW: 20 + 130 · 50 / 75 g/h.
    assert float(result_of(reference, tested).totals["0337"].t_yr) == pytest.approx(0.1066667)
