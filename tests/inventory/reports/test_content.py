import pickle
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import combinations, pairwise
from math import dist

import pytest

from benchmarks.plants import invented_plant
from calculations.method.plant import EmissionTestData, ModeData, Plant, SiteData
from inventory.exchange.site_file import SiteFile
from inventory.reports.document import Circle, Drawing, Label, Picture, Table
from inventory.reports.grid import table_grid
from inventory.reports.inventory import IssueStamp
from inventory.reports.writers import write
from tests.cases import expected

from .reading import blocks, prose, report_of, table, texts
from .sites import case, full_site, with_engine

pytestmark = pytest.mark.django_db
COLUMNS = {"3.1": 18, "3.2": 26, "3.6": 11, "3.7": 10, "3.8": 11, "2.1": 14, "1.1": 6, "1.2": 7}


def number(text):
    return float(text.replace(",", "."))


def printed(value, decimals):
    """Within half a unit of the last digit, be it a decimal place or the third significant."""
    tiny = value < 10 ** (1 - decimals)
    return pytest.approx(value, abs=value * 0.0051 if tiny else 0.51 * 10**-decimals)


def rules(document):
    [found] = [each for each in blocks(document, Table) if each.sheet == "Rules"]
    return texts(found)


def test_the_tables_have_the_columns_of_the_form():
    document = report_of(full_site())
    found = {t.number: len(table_grid(t).columns) for t in blocks(document, Table) if t.number}
    assert list(found.items()) == list(COLUMNS.items())
    assert pickle.loads(pickle.dumps(document)) == document


@pytest.mark.parametrize("name", ["one-engine", "plant", "measured"])
def test_the_tables_hold_the_figures_of_the_worked_cases(name):
    document, right = report_of(case(name)), expected(name)
    outlets = {(row[1], row[20]): row for row in texts(table(document, "3.2"))}
    for stack in right["stacks"]:
        for code, mass in stack["substances"].items():
            row = outlets[stack["number"], code]
            assert number(row[23]) == printed(mass["g_s"], 7)
            if (name, stack["number"]) == ("plant", "0005"):  # its one engine has no fuel record
                assert row[25] == "н/д"
            else:
                assert number(row[25]) == printed(mass["t_yr"], 6)
            assert number(row[15]) == printed(stack["velocity_m_s"], 2)
            normal_flow = stack["flow_m3_s"] * 273 / (273 + stack["temp_c"])
            running_g_s = mass["g_s"]
            if (name, stack["number"]) == ("plant", "0004"):  # runs of 10 min halve its g/s
                running_g_s *= 2
            if (name, stack["number"]) != ("plant", "0001"):  # two of its three engines run
                assert number(row[22]) == printed(1000 * running_g_s / normal_flow, 3)
    units = {(row[5], row[11]): row for row in texts(table(document, "3.1"))}
    for engine in right["engines"]:
        for code, mass in engine["substances"].items():
            if mass["t_yr"] is not None:
                assert number(units[engine["number"], code][15]) == printed(
                    mass["generated_t_yr"], 6
                )
    totals = {row[1]: row for row in texts(table(document, "3.7"))}
    for code, mass in right["totals"].items():
        assert number(totals[code][3]) == printed(mass["generated_t_yr"], 6)
        assert number(totals[code][10]) == printed(mass["t_yr"], 6)


@pytest.mark.parametrize("site", [lambda: case("plant"), full_site])
def test_a_calculator_repeats_every_printed_formula(site):
    repeated = 0
    for found in blocks(report_of(site(), "en"), Table):
        grid = table_grid(found)
        for working, result in (pair for row in grid.body for pair in pairwise(row)):
            if grid.columns[working.column].title == "Working" and result.cell.value is not None:
                keys = working.cell.text.translate(str.maketrans("·−;", "*-,"))
                value, decimals = eval(keys), result.cell.decimals
                close = printed(value, decimals) if decimals else pytest.approx(value, rel=5.1e-6)
                assert number(result.cell.text) == close
                repeated += 1
    assert repeated > 70


def test_the_sites_peak_is_the_sum_of_its_printed_parts():
    document = report_of(case("plant"), "en")
    [groups], [site] = (
        [t for t in blocks(document, Table) if t.sheet == name]
        for name in ("Sums by run group", "Sums for the site")
    )
    for row, in_group in zip(texts(site), texts(groups), strict=True):
        assert row[3] == in_group[5]
        right = expected("plant")["totals"][row[1][:4]]["g_s"]
        assert number(row[2]) + number(row[3]) == pytest.approx(right, abs=1.1e-7)
    hall = texts(table(document, "1.2"))[0]
    assert (hall[4], hall[5], hall[6]) == ("3", "2", "0.667")


def test_an_unknown_mass_is_never_zero():
    document = report_of(with_engine("one-engine", years=()))
    assert {row[25] for row in texts(table(document, "3.2"))} == {"н/д"}
    assert {row[10] for row in texts(table(document, "3.7"))} == {"н/д"}


def test_partial_totals_say_so_and_name_the_engine():
    totals = table(report_of(case("plant"), "en"), "3.7")
    assert texts(totals)[-3][1] == "Total (data are incomplete):"
    assert "Engine 7" in totals.notes[0]


def test_an_engine_with_no_stack_is_still_in_table_3_2():
    row = texts(table(report_of(with_engine("one-engine", stack="")), "3.2"))[0]
    assert (row[1], row[5], row[23]) == ("н/д", "н/д", "0,2133333")


def test_a_bare_site_shows_its_gaps_and_keeps_every_header():
    document = report_of(SiteFile(Plant(site=SiteData(name="Bare"))), "en")
    assert document.title_page.top == ["[not given: full name]"]
    assert "[not given: sanitary protection zone]" in prose(document)
    assert texts(table(document, "3.1")) == [{1: "There are no stationary sources"}]
    assert document.sections[-1].title == "Findings on this draft"
    assert all(write(document, file_format) for file_format in ("pdf", "docx", "xlsx"))


def test_other_sources_are_in_the_totals_and_mobile_ones_only_in_table_3_8():
    site = full_site()
    document = report_of(site)
    without = report_of(SiteFile(replace(site.plant, other_sources=()), site.files))
    whole, engines = (texts(table(each, "3.7"))[7] for each in (document, without))
    assert whole[1] == "2732"
    assert number(whole[10]) - number(engines[10]) == pytest.approx(0.25)
    assert whole[5] == engines[5]  # the yard is not an organised source
    for name, column in (("3.1", 17), ("3.2", 1), ("1.1", 1), ("1.2", 7)):
        assert {row[column] for row in texts(table(document, name))} == {
            "0001",
            "0002",
            "0003",
            "6001",
        }
    mobile = table(document, "3.8")
    assert [row[10] for row in texts(mobile)[-2:]] == ["8,654321", "3,000000"]
    assert "не входят в итоги" in mobile.notes[0]


def test_table_3_6_has_devices_but_no_fuel_measure():
    rows = texts(table(report_of(full_site(), "en"), "3.6"))
    assert [(row[7], row[8], row[9][:4]) for row in rows if row[6] == "0003"] == [
        *(("n/d", "75", "0301"), ("n/d", "75", "0304")),
        *(("n/d", "30", "0301"), ("n/d", "30", "0304"), ("n/d", "45", "0328")),
        ("n/d", "not confirmed", "0337"),
    ]
    assert (rows[1][7], rows[1][8], rows[1][10]) == ("95", "92", "100")


def test_table_2_1_gives_readings_as_concentrations():
    carbon_monoxide, nitrogen_oxides = texts(table(report_of(case("measured")), "2.1"))[:2]
    assert carbon_monoxide[11] == "40,000"  # read in mg/Nm3
    assert nitrogen_oxides[11] == "2154,180"  # 1050 ppm · 0.0446 · 46
    assert number(carbon_monoxide[13]) == printed(40 * 10.33 * 84 * 21 / 11.9 / 3.6e6, 7)


@pytest.mark.parametrize(
    ("powers", "water", "concentrations"),
    [
        ((100, 100), None, ["200,000*", "600,000*"]),  # 0.1 and 0.3 g/s in 0.5 m³/s at 0 °C
        ((100, 100), Decimal(100), ["224,860", "674,580"]),  # times 1 + 0.001243 · 100
        ((100, 100, 50), None, ["н/д", "н/д"]),
    ],
)
def test_repeat_samples_give_a_mean_and_use_the_flow_of_their_only_regime(
    powers, water, concentrations
):
    rates = map(Decimal, ("0.1", "0.3", "0.05"))
    test = EmissionTestData(
        kind="measurement",
        date=date(2025, 1, 1),
        document="1",
        gas_flow_m3_s=Decimal(1),
        gas_temp_c=Decimal(273),
        water_vapour_g_m3=water,
        units={"CO": "g/s"},
        modes=tuple(ModeData(power_kw=Decimal(kw), values={"CO": next(rates)}) for kw in powers),
    )
    found = table(report_of(with_engine("one-engine", tests=(test,))), "2.1")
    rows = texts(found)[:2]
    assert [row[11] for row in rows] == concentrations
    assert [row[12] for row in rows] == ["0,1000000", "0,3000000"]
    assert (rows[0][13], rows[0][14]) == ("0,2000000", "0,3000000")
    assert rows[0][6] == ("1 / 0,4447" if water else "1 / 0,5000*")
    assert any(note.startswith("* Для влажного") for note in found.notes) == (water is None)


def test_only_the_rules_that_touch_a_figure_are_stated():
    def stated(name, words):
        return [(row[2], row[3]) for row in rules(report_of(case(name), "en")) if words in row[1]]

    assert stated("plant", "shorter runs") == [("Clause 41 of the Procedure", "6")]
    assert stated("plant", "only N engines")[0][1] == "1, 2, 3"
    assert stated("measured", "oxygen")[0][1] == "2"
    assert not stated("one-engine", "shorter runs") + stated("one-engine", "only N engines")


@pytest.mark.parametrize("convention", ["physical", "customary"])
def test_the_edition_and_the_flow_convention_are_named(convention):
    plant = case("one-engine").plant
    plant = replace(plant, site=replace(plant.site, flow_convention=convention))
    document = report_of(SiteFile(plant), "en")
    assert "ГОСТ Р 56163-2014" in prose(document)
    assert any(f"in the {convention} form" in row[1] for row in rules(document))


def test_an_issued_report_has_its_stamp_and_no_draft_marks():
    stamp = IssueStamp("7", 2, date(2026, 3, 1), "Уточнён расход", ("топливо: 9 → 10",))
    document = report_of(full_site(), issue=stamp)
    assert document.mark == ""
    assert "Отчёт № 7, версия 2 от 01.03.2026" in document.title_page.subject
    assert "Причина корректировки: Уточнён расход" in prose(document)
    assert "Замечания к проекту отчёта" not in [section.title for section in document.sections]
    assert report_of(full_site(), "en", stamp).mark == "Translation, not for filing"


def test_the_map_is_to_the_scale_that_it_states():
    [drawing] = blocks(report_of(full_site()), Drawing)
    mm_per_m = 1000 / int(re.search(r"1:(\d+)", drawing.caption)[1])
    first, _, second = [shape.centre for shape in drawing.shapes if isinstance(shape, Circle)][:3]
    east, north = second[0] - first[0], first[1] - second[1]
    assert (east, north) == pytest.approx((80 * mm_per_m, 10 * mm_per_m))
    [plan] = [shape for shape in drawing.shapes if isinstance(shape, Picture)]
    assert (plan.width_mm, plan.height_mm) == pytest.approx((120 * mm_per_m, 80 * mm_per_m))
    corner = plan.at[0], plan.at[1] + plan.height_mm
    assert first == pytest.approx((corner[0] + 10 * mm_per_m, corner[1] - 10 * mm_per_m))


def test_crowded_sources_are_all_numbered_on_fragments():
    plant = invented_plant(40)
    stacks = (replace(plant.stacks[0], x_m=Decimal(50_000)), *plant.stacks[1:])
    _, *fragments = blocks(report_of(SiteFile(replace(plant, stacks=stacks))), Drawing)
    numbered = []
    for fragment in fragments:
        labels = [
            s for s in fragment.shapes if isinstance(s, Label) and s.bold and s.text.isdigit()
        ]
        assert all(dist(a.at, b.at) > 2 for a, b in combinations(labels, 2))
        numbered += (label.text for label in labels)
    assert sorted(numbered) == [stack.number for stack in stacks]
