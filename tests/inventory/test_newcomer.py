"""A newcomer's slips and short answers, at a site with one standby set and a tank."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method.plant import MapData
from calculations.method.site import calculate
from inventory._checklist.review import Review
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import Organisation, Tank, TankYear
from inventory.reports.document import Table
from inventory.snapshot import calculate_site, load_plant
from tests.filing import ask_to_issue, ready_site_file
from tests.inventory.reports.reading import blocks, prose, report_of, texts
from tests.pages import main_of, submit, text_of, url
from tests.paperwork import add_tank
from tests.tanks import DAY_TANK_FORM


@pytest.fixture
def site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


def lacks(plant, reference):
    review = Review(calculate(plant, reference, 2025))
    return {item.lack.code for clause in review.clauses for item in clause.items if item.lack}


def new_tank(client, site, **typed):
    submit(client, url("other-source-add", site, tank=1, year=2025), DAY_TANK_FORM | typed)
    return site.other_sources.get(tank__isnull=False)


@pytest.mark.parametrize(
    ("text", "is_asked"),
    [
        ("не установлена", False),
        ("СЗЗ не требуется.", False),
        ("Нет", False),
        ("", True),
        ("100 м, жилья в ней нет", True),
        ("Установлена решением № 5. Жилая застройка отсутствует", True),
    ],
)
def test_a_zone_that_the_site_has_not_need_not_be_drawn(site, reference, text, is_asked):
    plant = load_plant(site)
    plant = replace(plant, site=replace(plant.site, protection_zone=text))
    assert ("map-zone" in lacks(plant, reference)) == is_asked


@pytest.mark.parametrize(
    ("system", "tie", "expected"),
    [
        ("", "", {"map-system"}),
        ("заводская", "", {"map-tie"}),
        ("заводская", "Начало: X 100, Y 200 в МСК-71", set()),
        ("Местная (мск-71)", "", set()),
    ],
)
def test_only_the_missing_half_of_the_coordinates_is_asked_for(
    site, reference, system, tie, expected
):
    plant = replace(load_plant(site), map=MapData(system=system, tie=tie))
    assert lacks(plant, reference) & {"map-system", "map-tie"} == expected


def test_one_cause_gives_one_item(site, reference):
    site.engines.update(use="emergency", longest_run_min=D(10))
    found = lacks(load_plant(site), reference)
    assert {"standby-short-runs", "flow-estimated"} <= found
    assert not {"standby-regimes", "temperature-assumed"} & found


@pytest.mark.parametrize(
    ("tonnes", "has_other_source", "is_doubted"),
    [("3.8", False, False), ("3.9", False, True), ("800", False, True), ("800", True, False)],
)
def test_a_tank_cannot_take_more_than_is_burnt_and_held(
    owner_client, site, tonnes, has_other_source, is_doubted
):
    site.engines.get().years.update(fuel=D("0.8"), hours=D(36))
    if has_other_source:
        add_tank(site)
    source = new_tank(owner_client, site, volume_m3="3", spring_summer_t=tonnes)
    page = text_of(owner_client.get(url("other-source", source, year=2025)))
    assert ("the engines burnt 0.8 t and the tanks hold 3 m³" in page) == is_doubted


def test_a_tank_goes_back_to_entered_figures_under_its_number(owner_client, site):
    source = new_tank(owner_client, site)
    page = main_of(owner_client.get(url("other-source", source, year=2025)))
    [address] = page.xpath("//a[contains(@href, 'entered=1')]/@href")
    assert "Saving deletes the tank's data" in text_of(owner_client.get(address))
    assert Tank.objects.exists()
    onward = submit(owner_client, address, {"method": "Расчёт подрядчика"})
    assert onward.url == url("other-source-emissions", source, year=2025)
    assert not Tank.objects.exists() and not TankYear.objects.exists()
    result = calculate_site(site, 2025)
    assert [each.source.number for each in result.other_sources] == ["6001"]
    assert "missing-source-figures" in {finding.code for finding in result.errors}


def test_a_doubt_about_the_tonnes_comes_before_the_paperwork(owner_client, site):
    site.stacks.update(height_m=None)
    site.engines.get().years.update(fuel=D(800))
    page = main_of(owner_client.get(url("site", site, year=2025)))
    assert page.xpath("//li/@data-code") == ["fuel-implausible", "missing-requisite"]


def test_pages_say_whether_the_issued_report_needs_a_revision(owner_client, site, work):
    ask_to_issue(owner_client, site)
    work()
    overview = text_of(owner_client.get(url("site", site, year=2025)))
    assert "revision 1" in overview and "can be issued" not in overview
    assert "no revision is needed" in text_of(owner_client.get(url("filing", site, year=2025)))
    site.stacks.update(name="Труба")
    assert "The data have changed" in text_of(owner_client.get(url("filing", site, year=2025)))


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("86,10", "86.10"), ("35,11,1", "35.11.1"), ("86.10,86.21", "86.10,86.21")],
)
def test_an_activity_code_typed_with_commas(owner_client, site, typed, stored):
    submit(owner_client, url("organisation-edit", site.organisation), {"okved": typed})
    assert Organisation.objects.get(pk=site.organisation_id).okved == stored


def test_short_answers_are_printed_as_the_report_needs_them(owner_client, site):
    typed = {"code": "Нет", "protection_zone": "не установлена", "activity": "pH-метрия."}
    submit(owner_client, url("site-edit", site), typed)
    site.refresh_from_db()
    document = report_of(site_file_of(site))
    assert "Код объекта ОНВ: не присвоен" in document.title_page.subject
    assert "Не установлена." in prose(document) and "pH-метрия." in prose(document)


@pytest.mark.parametrize(
    ("name", "signed"),
    [
        ("Примерова Мария Сергеевна", "М. С. Примерова"),
        ("Образцов-Пробный Пётр Ильич", "П. И. Образцов-Пробный"),
        ("Пётр Ильич Примерович", "Пётр Ильич Примерович"),
        ("Примеров П. И.", "Примеров П. И."),
    ],
)
def test_the_head_signs_with_initials(site, name, signed):
    site.organisation.head_name = name
    site.organisation.save()
    assert f"{'_' * 16} {signed}" in report_of(site_file_of(site)).title_page.approval


@pytest.mark.parametrize(("minutes", "is_lowered"), [("10", True), ("30", False)])
def test_the_rule_of_short_runs_is_cited_only_for_short_runs(
    owner_client, site, minutes, is_lowered
):
    regime = {"name": "Пуски", "power_kw": "20", "hours": "6", "longest_run_min": minutes}
    typed = {f"regimes.0.{name}": value for name, value in regime.items()}
    submit(owner_client, url("regimes-edit", site.engines.get().years.get(year=2025)), typed)
    tables = blocks(report_of(site_file_of(site), "en"), Table)
    cells = [cell for each in tables for row in texts(each) for cell in row.values()]
    assert any("lowered in proportion" in cell for cell in cells) == is_lowered


def test_an_empty_home_page_leads_to_importing_several_sites(owner_client):
    [address] = main_of(owner_client.get(url("home"))).xpath("//a[contains(@href, 'import')]/@href")
    onward = submit(owner_client, address, {"name": "МУП «Пример»"})
    assert onward.url == url("organisation-import", Organisation.objects.get(name="МУП «Пример»"))


def test_going_back_and_sending_the_form_again_makes_no_second_site(owner_client, site):
    site.name = "<b>Корпус</b>"
    site.save()
    typed = {"name": site.name, "organisation": site.organisation_id}
    page = main_of(submit(owner_client, url("site-add"), typed))
    assert page.xpath(f"//form//a[@href='{site.get_absolute_url()}']/text()") == [site.name]
    assert site.organisation.sites.count() == 1
