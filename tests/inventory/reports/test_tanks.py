"""The published example, as source 6001, in the report and in the yearly forms."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method._narrowing import narrowed
from calculations.method.fees import estimate_fee
from calculations.method.form_2tp import form_2tp
from calculations.method.site import calculate
from inventory.exchange.results_json import results_document
from inventory.exchange.site_file import read_site_file
from inventory.reports.document import Table
from inventory.reports.yearly import missing_figures
from tests.tanks import site_file_with_tank

from .reading import blocks, prose, report_of, table, texts

pytestmark = pytest.mark.django_db
# 99.72 % of 0.0868733… g/s and of 0.073309 t/yr
G_S, T_YR = "0,0866301", "0,073104"
VENT = {"kind": "organised", "number": "0002", "diameter_m": 0.15, "temp_c": 20}


def site(**changes):
    return read_site_file(site_file_with_tank(**changes))


def result_of(reference, year=2025, **changes):
    return calculate(site(**changes).plant, reference, year)


def own_findings(result):
    """The published depot takes far more than its one engine burns, which is tested elsewhere."""
    [source] = result.plant.other_sources
    found = [(f.code, f.field_name) for f in result.findings if f.record == source]
    return [each for each in found if each[0] != "tank-filling-above-fuel"]


def alkanes(document, number):
    [row] = [r for r in texts(table(document, number)) if any("2754" in t for t in r.values())]
    return list(row.values())


def test_a_tank_is_in_every_table():
    document = report_of(site())
    for number in ("3.1", "3.2"):
        assert {"6001", "4", G_S, T_YR} <= set(alkanes(document, number)), number
    assert alkanes(document, "3.7").count(T_YR) == 3  # generated, not cleaned, emitted
    for number in ("1.1", "1.2"):
        assert any("6001" in row.values() for row in texts(table(document, number))), number


def test_the_sheet_gives_every_value_and_the_working():
    document = report_of(site())
    rows = [list(row.values()) for each in blocks(document, Table) for row in texts(each)]
    values = {row[0]: row[2] for row in rows if len(row) == 4}
    expected = {"V": "120", "Воз": "15000", "Ввл": "15000", "N": "4", "C1": "3,14", "У2": "1,9"}
    expected |= {"У3": "2,6", "Кр": "0,83", "Gхр": "1,49", "Кнп": "0,0029"}
    assert expected.items() <= values.items()
    annual = "((1,9 · 15000 + 2,6 · 15000) · 0,83 / 1000000 + 1,49 · 0,0029 · 4) · 99,72 / 100"
    assert ["3,14 · 0,83 · 120 / 3600 · 99,72 / 100", G_S, annual, T_YR] in [r[2:] for r in rows]
    assert "из резервуаров» (1997), раздел 6" in prose(document)


def test_the_report_prints_no_doubt_about_the_tables():
    assert "копии" not in repr(report_of(site(zone=1)))


def test_a_tank_is_in_the_yearly_forms(reference):
    result = result_of(reference)
    assert own_findings(result) == []
    [line] = [line for line in estimate_fee(result).lines if line.code == "2754"]
    assert round(line.rub, 2) == D("1.25")  # 0.0731037 t · 16.31 · 1.045
    rows = form_2tp(result).specific
    assert [row.unrounded_t for row in rows if row.code == "0333"] == [D("0.0002052652")]
    assert (
        results_document(result)["other_sources"][0]["substances"]["2754"]["t_yr"] == 0.0731037348
    )


def test_a_vent_pipe_carries_what_the_pump_displaces(reference):
    assert own_findings(result_of(reference, source=VENT)) == []
    # 120 m³/h is 0.0333 m³/s, and through 0.15 m that is 1.89 m/s.
    assert {"0,0333", "1,89"} <= set(alkanes(report_of(site(source=VENT)), "3.2"))


def test_a_missing_year_is_unknown_and_stops_the_report(reference):
    result = result_of(reference, tank={"years": []})
    assert own_findings(result) == [("missing-source-figures", "emissions")]
    assert not result.complete and result.totals["2754"].t_yr is None
    assert "sources 6001" in " ".join(missing_figures(result))
    row = alkanes(report_of(site(tank={"years": []})), "3.2")
    assert row[row.index(G_S) + 1] == "н/д"


@pytest.mark.parametrize(
    ("changes", "finding", "complete"),
    [
        ({"zone": None}, ("missing-climate-zone", "climate_zone"), False),
        ({"source": {"until_year": 2024}}, ("figures-outside-service", "until_year"), False),
        ({"source": {"x_m": None}}, ("missing-requisite", "x_m"), True),
        # 3.4 m³/h for 4380 h is 14 892 m³.
        ({"tank": {"pump_m3_h": 3.4}}, ("tank-filling-implausible", "emissions"), True),
    ],
)
def test_findings(reference, changes, finding, complete):
    result = result_of(reference, **changes)
    assert (own_findings(result), result.complete) == ([finding], complete)
    assert table(report_of(site(**changes)), "3.2").rows


def test_a_deleted_row_of_the_tables_is_an_error(reference):
    storage = tuple(row for row in reference.tanks.storage if row.volume_m3 < 1000)
    result = result_of(replace(reference, tanks=replace(reference.tanks, storage=storage)))
    assert own_findings(result) == [("tank-outside-tables", "volume_m3")]
    assert not result.complete and "2754" not in result.totals


def test_a_new_pump_leaves_earlier_years_as_they_were(reference):
    tank = {"pump_m3_h": 240, "earlier": [{"until_year": 2025, "pump_m3_h": 120}]}
    then, now = (result_of(reference, year, tank=tank).totals["2754"].g_s for year in (2025, 2026))
    assert (round(then, 7), round(now, 7)) == (D("0.0866301"), D("0.1732602"))


@pytest.mark.parametrize("changes", [{}, {"zone": None}, {"tank": {"product": "oil"}}])
def test_the_reference_data_that_is_kept_gives_the_same_results(reference, changes):
    plant = site(**changes).plant
    whole, kept = (calculate(plant, each, 2025) for each in (reference, narrowed(reference, plant)))
    assert results_document(whole) == results_document(kept)
    assert repr(estimate_fee(whole)) == repr(estimate_fee(kept))


def test_the_scheme_of_numbering_is_asked_for_and_printed(reference):
    plain = site(source={"number": "1.6001"})
    scheme = replace(plain.plant.site, numbering_scheme="первый разряд — номер цеха")
    explained = replace(plain, plant=replace(plain.plant, site=scheme))
    for each, asked in ((plain, True), (explained, False)):
        codes = {finding.code for finding in calculate(each.plant, reference, 2025).findings}
        assert ("numbering-unexplained" in codes) == asked
    assert "первый разряд — номер цеха" in prose(report_of(explained))
