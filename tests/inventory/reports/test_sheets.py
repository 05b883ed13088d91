"""An inspector has only the report: it must say where every number on a sheet comes from."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest

from calculations.method.plant import EmissionTestData, ModeData, YearData
from inventory.exchange.site_file import SiteFile
from inventory.reports.document import Paragraph, Table

from .reading import blocks, prose, report_of, table, texts
from .sites import case, with_engine

pytestmark = pytest.mark.django_db


def titled(document, title):
    [found] = [each for each in blocks(document, Table) if each.title == title]
    return found


def numbers(text):
    return set(re.findall(r"\d+(?:\.\d+)?(?:E-\d+)?", text))


def test_a_sheet_opens_with_a_table_of_its_inputs():
    inputs = next(t for t in blocks(report_of(case("one-engine")), Table) if t.sheet == "Расчёты")
    cells = [text for row in texts(inputs) for text in row.values()]
    assert dict(zip(cells[::2], cells[1::2], strict=True)) == {
        "ИЗАВ": "0001",
        "Номинальная мощность, кВт": "100",
        "Частота вращения, об/мин": "1500",
        "Число цилиндров": "6",
        "Удельный расход топлива, г/кВт·ч": "220",
        "": "",
    }


def test_a_measured_engine_shows_its_readings_and_their_rates():
    document = report_of(case("measured"), "en")
    first = texts(titled(document, "Engine 2: the test's readings"))[0]
    assert list(first.values()) == ["1", "400", "0.05", "84", "9.1", "40", "1050"]
    rates = texts(titled(document, "Engine 2: emission at each load"))
    [full_load] = [row for row in rates if (row[1], row[2]) == ("CO", "400")]
    assert float(full_load[5]) == pytest.approx(40 * 10.33 * 84 * 21 / 11.9 / 1000)
    assert "120 h at 50 kW; 380 h at 80 kW; 20 h at 125 kW" in prose(document)
    assert "not on column 6" in table(document, "2.1").notes[-1]


@pytest.mark.parametrize(
    ("unit", "flow"),
    [
        *((unit, {}) for unit in ("g/kWh", "g/bhp-h", "g/s", "lb/h", "mg/Nm3-5%O2")),
        ("ppm-dry", {"o2_pct": D("9.7")}),
        ("ppm-wet", {"o2_pct": D("9.7")}),
        ("pct-dry", {"air_kg_h": D(613)}),
        ("mg/Nm3-wet", {"air_kg_h": D(613)}),
        ("mg/Nm3-dry", {"exhaust_nm3_h": D(487)}),
    ],
)
def test_every_number_that_converts_a_reading_is_an_input_or_explained(unit, flow):
    mode = ModeData(power_kw=D(100), fuel_kg_h=D(23), values={"NOx": D("1.7")}, **flow)
    test = EmissionTestData(
        kind="measurement", date=date(2025, 1, 1), document="A", units={"NOx": unit}, modes=(mode,)
    )
    document = report_of(with_engine("one-engine", tests=(test,)), "en")
    [readings] = texts(titled(document, "Engine 1: the test's readings"))
    [rate] = texts(titled(document, "Engine 1: emission at each load"))
    explained = "\n".join(p.text for p in blocks(document, Paragraph) if p.style == "body")
    assert len(numbers(rate[4])) > 1
    assert numbers(rate[4]) - numbers(" ".join(readings.values())) <= numbers(explained)


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ({"fuel_unit": "kg"}, "По данным учёта — 500 кг."),
        ({"fuel_unit": "l", "density_kg_l": D("0.84")}, "500 л плотностью 0,84 кг/л."),
    ],
)
def test_fuel_is_also_given_as_it_was_recorded(record, words):
    years = (YearData(year=2025, fuel=D(500), **record),)
    assert words in prose(report_of(with_engine("one-engine", years=years)))


def test_the_multipliers_are_explained():
    plant = case("measured").plant
    engine = plant.engines[1]
    years = tuple(replace(year, cleaning_coverage_pct=D(90)) for year in engine.years)
    text = prose(report_of(SiteFile(replace(plant, engines=(replace(engine, years=years),)))))
    assert "(0,8 для 0301; 0,13 для 0304)" in text
    assert "множитель для W равен 1 − (1 − (1 − η)) · k" in text


def test_engines_are_named_by_number_and_the_program_is_not_spoken_of():
    text = prose(report_of(case("measured")))
    assert "Очистка газа применяется на ИВ № 2, 3." in text
    assert "Результаты измерений использованы для ИВ № 2." in text
    assert "Остальные выбросы дизельных установок" in text
    assert not re.search("программ|по умолчанию", text)
    assert "Все выбросы дизельных установок" in prose(report_of(case("one-engine")))
