"""The report explains each rule that moved one of its figures, and only those."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from calculations.method.plant import Period, YearData
from inventory.exchange.site_file import SiteFile
from inventory.reports.document import Table
from tests.inventory.reports.reading import blocks, prose, report_of, table, texts
from tests.inventory.reports.sites import case, full_site


def words_of_case(name):
    document = report_of(case(f"figures/{name}"), "en")
    cells = (
        cell for each in blocks(document, Table) for row in texts(each) for cell in row.values()
    )
    return " ".join([prose(document), *cells])


@pytest.mark.parametrize(
    "name, words",
    [
        ("replaced-engine", "never ran with it"),
        ("short-run", "1000 · 0.213333"),
        ("run-group-concentration", "1000 · 0.013888"),
        ("intermediate-speed", "test at another speed"),
        ("near-repeat-samples", "(600 + 900 + 1500) / 3"),
        ("light-load-measurement", "its highest load is too far below the operating power"),
        ("device-removed", "whose efficiency is not confirmed"),
        ("fuel-trial-ended", "under a fuel measure that was not in use"),
        ("measured-flow", "Measured exhaust flow: Q = 0.35 m³/s at 410 °C"),
    ],
)
def test_a_rule_is_explained_where_it_applies(db, name, words):
    assert words in words_of_case(name)
    assert words not in words_of_case("clean")


def test_table_3_1_has_the_rate_before_cleaning_and_3_2_the_rate_after(db):
    document = report_of(case("figures/device-fitted-later"), "en")
    before, after = (texts(table(document, number))[0] for number in ("3.1", "3.2"))
    assert "0.2133333" in before.values()
    assert "0.0426667" in after.values()
    assert "0.0426667" not in before.values()


def notes_of(site_file, number):
    return " ".join(table(report_of(site_file, "en"), number).notes)


def test_table_1_2_says_that_a_replaced_engine_did_not_run_with_its_successor(db):
    words = "Engines 1, 2 were not all in service at one time"
    assert words in notes_of(case("figures/replaced-engine"), "1.2")
    assert notes_of(case("figures/clean"), "1.2") == ""


@pytest.mark.parametrize("count", [1, 3])
def test_table_1_1_says_when_hours_are_summed_over_units(db, count):
    site_file = full_site("Name")
    others = tuple(replace(each, count=count) for each in site_file.plant.other_sources)
    site_file = replace(site_file, plant=replace(site_file.plant, other_sources=others))
    assert ("summed over the units" in notes_of(site_file, "1.1")) == (count > 1)


@pytest.mark.parametrize("less_kw", [0, 10])
def test_table_2_1_says_why_it_may_show_more_than_the_peak(db, less_kw):
    plant = case("measured").plant
    engine = plant.engines[1]
    highest_kw = max(mode.power_kw for test in engine.tests for mode in test.modes)
    engine = replace(engine, operating_power_kw=highest_kw - less_kw)
    notes = notes_of(SiteFile(replace(plant, engines=(engine,))), "2.1")
    assert ("working loads only" in notes) == bool(less_kw)


def test_the_fuel_that_an_overhaul_divides_is_listed_by_named_months(db):
    plant = case("figures/clean").plant
    spans = (1, 6, "1.5"), (7, 7, "2"), (8, 12, "3")
    periods = tuple(Period(from_month=a, to_month=b, fuel=Decimal(t)) for a, b, t in spans)
    record = YearData(year=2025, fuel=Decimal("6.5"), periods=periods)
    engine = replace(plant.engines[0], years=(record,), overhauls=(date(2025, 7, 1),))
    site_file = SiteFile(replace(plant, engines=(engine,)))
    assert "По месяцам: январь–июнь 1,5; июль 2; август–декабрь 3." in prose(report_of(site_file))
