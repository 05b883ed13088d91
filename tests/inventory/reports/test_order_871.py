"""The report as an inspector holding order 871 reads it."""

import re
from dataclasses import replace
from decimal import Decimal as D

import pytest
from django.conf import settings
from django.utils import translation

from calculations.method.plant import (
    MapData,
    OrganisationData,
    Period,
    RegimeData,
    SeasonData,
    YearData,
)
from calculations.method.printing import working
from calculations.method.site import calculate
from calculations.method.terms import term
from calculations.models import Edition
from calculations.snapshot import load_reference
from inventory.exchange.site_file import SiteFile, read_site_file
from inventory.reports._memo import memo_document
from inventory.reports.document import Facts, Table
from inventory.reports.writers import write
from inventory.wording._organisation import legal_form

from .reading import blocks, one_line, pdf_pages, prose, report_of, table, texts
from .sites import case, full_site, with_engine

pytestmark = pytest.mark.django_db
DOUBTS = "не проверен|вторичн|первоисточник|практика|сверен|текст стандарта|программ"


def demo():
    return read_site_file((settings.FIXTURES_DIR / "demo.site.json").read_bytes())


def all_words(document):
    tables = blocks(document, Table)
    cells = (text for each in tables for row in texts(each) for text in row.values())
    return " ".join([prose(document), *cells, *(note for each in tables for note in each.notes)])


def changed(site_file=None, **changes):
    return SiteFile(replace((site_file or case("one-engine")).plant, **changes))


def with_stack(**changes):
    return changed(stacks=(replace(case("one-engine").plant.stacks[0], **changes),))


def on_sheet(document, name):
    return next(each for each in blocks(document, Table) if each.sheet == name)


@pytest.mark.parametrize("site", [demo, full_site])
def test_doubts_are_in_the_memo_and_not_in_the_report(site):
    document = report_of(site())
    assert not re.search(DOUBTS, all_words(document))
    for row in texts(on_sheet(document, "Условия расчёта")):
        assert re.match(r"Принято в расчёте: \w|Пункт \d+ Порядка|ГОСТ", row[2])
    with translation.override("ru"):
        memo = memo_document(calculate(site().plant, load_reference(), 2025))
    [page] = pdf_pages(write(memo, "pdf"))
    assert "по первоисточнику не проверено: оценка расхода" in one_line(page)
    assert "перечень был недоступен" in one_line(page)


def test_edited_factors_are_not_passed_off_as_the_standards():
    claim = "приняты по таблицам 1–4 ГОСТ Р 56163-2014"
    assert claim in prose(report_of(case("one-engine")))
    edition = Edition.objects.get()
    edition.factors["1"]["Б"]["CO"] = D(5)
    edition.listed_title, edition.list_entry = "Методика", "№ 7"
    edition.save()
    document = report_of(case("one-engine"))
    assert claim not in prose(document)
    assert "сверены" not in prose(document)
    assert texts(on_sheet(document, "Условия расчёта")) == [
        {1: "Таблица 1, группа Б, CO", 2: "6,2", 3: "5"}
    ]
    assert "Методика — в перечне методик расчёта выбросов Минприроды России: № 7." in prose(
        document
    )


def test_each_calculated_source_has_its_justification():
    site = full_site()
    boiler, *rest = site.plant.other_sources
    plant = replace(site.plant, other_sources=(replace(boiler, calculation_ground="burner"), *rest))
    text = prose(report_of(SiteFile(plant, site.files)))
    assert "п. 28 Порядка предусматривает расчётные методы" in text
    assert re.search(r"№ 0002 определены расчётным.{40,80}не более 50 МВт \(п. 28\)", text)
    assert "(№ 6001) определены расчётным методом на основании пп. 27 и 28" in text
    assert "На ИВ № 2 имеется очистка газа. Выбросы веществ с кодами 0328, 0330, 0703" in text


@pytest.mark.parametrize(("height", "printed"), [("1.2", "2,0"), ("7.25", "7,3"), ("12", "12,0")])
def test_sizes_are_printed_as_clause_39_asks(height, printed):
    site = with_stack(height_m=D(height), diameter_m=D("0.125"), x_m=D("10.5"), y_m=D("-0.2"))
    row = texts(table(report_of(site), "3.2"))[0]
    assert [row[column] for column in (5, 6, 9, 10)] == [printed, "0,13", "11", "0"]
    row = texts(table(report_of(changed(site, map=MapData(x_is_north=True))), "3.2"))[0]
    assert (row[9], row[10]) == ("0", "11")


def test_a_rectangular_tilted_outlet():
    outlet = {"mouth_length_m": D("0.2"), "mouth_width_m": D("0.1"), "tilt_deg": D(60)}
    site = with_stack(diameter_m=None, azimuth_deg=D(270), **outlet)
    site = changed(
        site, engines=with_engine("one-engine", exhaust_flow_m3_s=D("0.4")).plant.engines
    )
    document = report_of(site)
    row = texts(table(document, "3.2"))[0]
    assert [row[column] for column in (6, 7, 8, 15, 16)] == ["—", "0,20", "0,10", "20,00", "10,00"]
    assert [texts(table(document, "3.4"))[0][column] for column in (1, 4, 5)] == [
        "0001",
        "60",
        "270",
    ]
    findings = calculate(site.plant, load_reference(), 2025).findings
    assert "diameter_m" not in {each.field_name for each in findings}


@pytest.mark.parametrize(
    ("fuel_t", "main_t", "own_t"), [(None, "0,256000", "0,064000"), (D(1), "0,288000", "0,032000")]
)
def test_a_regime_has_its_own_figures_and_changes_no_total(fuel_t, main_t, own_t):
    """Test runs do 25 kW · 250 h of 31 250 kWh. M of NO2 is 9.6 · 25 / 3600 · 0.8 · 10 / 20."""
    runs = RegimeData(
        name="Пуски", power_kw=D(25), hours=D(250), longest_run_min=D(10), fuel_t=fuel_t
    )
    year = YearData(year=2025, fuel=D(10), hours=D(500), regimes=(runs,))
    document = report_of(with_engine("one-engine", years=(year,)))
    main, own = (row for row in texts(table(document, "3.2")) if row[20] == "0301")
    assert [main[column] for column in (14, 23, 24, 25)] == ["1", "0,2133333", main_t, "0,320000"]
    assert [own[column] for column in (14, 23, 24, 25)] == ["2", "0,0266667", own_t, "—"]
    assert own[22] == main[22]
    units = [
        (row[7], row[9], row[14]) for row in texts(table(document, "3.1")) if row[11] == "0301"
    ]
    assert units == [("1", "250", main_t), ("2", "250", own_t)]
    assert [row[6] for row in texts(table(document, "1.1"))] == ["1", "2"]
    assert table(document, "3.7") == table(report_of(case("one-engine")), "3.7")


def test_test_runs_alone_take_all_the_fuel_and_the_outage_keeps_the_peak():
    regimes = tuple(RegimeData(name=name, power_kw=D(25), hours=D(100)) for name in "АБВ")
    year = YearData(year=2025, fuel=D(10), hours=D(300), regimes=regimes)
    row = texts(table(report_of(with_engine("one-engine", years=(year,))), "3.2"))[0]
    assert (row[23], row[24], row[25]) == ("0,2133333", "0,000000", "0,320000")


def test_a_tested_engines_regime_follows_its_load_curve():
    """The demo's data sheet gives 4.6 g/kWh of NOx at 110 kW."""
    plant = demo().plant
    engine = plant.engines[4]
    regimes = (RegimeData(name="Ночь", power_kw=D(110), hours=D(100)),)
    engine = replace(engine, years=(replace(engine.record_for(2025), regimes=regimes),))
    rows = texts(table(report_of(SiteFile(replace(plant, engines=(engine,)))), "3.1"))
    assert [row[13] for row in rows if (row[7], row[11]) == ("2", "0301")] == ["0,1124444"]


@pytest.mark.parametrize(
    ("periods", "tonnes"),
    [
        ((), ["0,158242", "0,161758", "0,320000"]),  # 90 and 92 days
        (((1, 2, 5), (3, 5, 1), (6, 8, 4)), ["0,160000", "0,128000", "0,032000", "0,320000"]),
    ],
)
def test_a_seasonal_site_has_tonnes_by_season(periods, tonnes):
    months = tuple(Period(from_month=a, to_month=b, fuel=D(fuel)) for a, b, fuel in periods)
    site = with_engine("one-engine", years=(YearData(year=2025, fuel=D(10), periods=months),))
    seasons = (
        SeasonData(name="Зима", from_month=12, to_month=2),
        SeasonData(name="Лето", from_month=6, to_month=8),
    )
    document = report_of(changed(site, site=replace(site.plant.site, seasons=seasons)))
    assert list(texts(on_sheet(document, "Сезоны"))[0].values())[2:] == tonnes


def test_a_sole_trader_has_other_requisites_and_signs_in_person():
    trader = OrganisationData(
        name="ИП Фамилия Имя Отчество",
        inn="123456789047",
        ogrn="304123456789012",
        okved="35.11",
        address="г. Примерск",
        identity_document="паспорт 00 00 000000",
    )
    site = changed(organisation=trader)
    document = report_of(site)
    facts = dict(blocks(document, Facts)[0].items)
    assert (facts["ОГРНИП"], facts["Место жительства"]) == (trader.ogrn, trader.address)
    assert facts["Документ, удостоверяющий личность"] == trader.identity_document
    assert "не указано" not in " ".join([*facts.values(), *document.title_page.approval])
    assert document.title_page.approval[2].endswith("_ Фамилия Имя Отчество")
    assert trader not in [f.record for f in calculate(site.plant, load_reference(), 2025).findings]


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("ПАО «Пример»", "публичное акционерное общество"),
        ("Непубличное акционерное общество «Пример»", "непубличное акционерное общество"),
        ("ГБУЗ «АО Пример»", "государственное бюджетное учреждение"),
        ("Кооператив «ООО»", ""),
    ],
)
def test_the_legal_form_is_read_from_the_name(name, form):
    assert legal_form(OrganisationData(name=name)) == form


def test_running_time_is_summed_over_the_units_under_one_number():
    [row, _] = (row for row in texts(table(report_of(demo()), "3.1")) if row[5] == "6002")
    assert (row[8], row[9], row[10]) == ("72", "26280", "3")


def test_a_formula_has_only_the_digits_that_give_its_result():
    third = (term(1) / 3).settled()
    assert working(third * D("1.2345678"), 4) == "0,333333 · 1,2345678"
    assert working(third * 1000, 4) == "0,3333333 · 1000"


def test_the_tables_list_summation_groups_whose_substances_are_all_emitted():
    note = on_sheet(report_of(demo()), "Вещества").notes[-1]
    assert re.findall(r"6\d{3}", note) == ["6035", "6043", "6204"]
