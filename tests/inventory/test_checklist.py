"""The Report tab: order 871 clause by clause, and warnings accepted with a reason."""

from dataclasses import replace
from decimal import Decimal as D

import pytest
from django.urls import reverse

from calculations.method.plant import AttachmentData, OtherSourceData, SourceEmissionData
from calculations.method.site import calculate
from calculations.models import Edition
from inventory._checklist.review import Review
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import IssuedReport
from tests.filing import ask_to_issue, ready_site_file
from tests.inventory.reports.sites import case
from tests.pages import errors_of, main_of, submit, text_of, url


@pytest.fixture
def site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


def tab(client, site):
    return main_of(client.get(url("filing", site, year=2025)))


def states(page):
    return {
        row.get("data-clause"): row.get("data-state") for row in page.xpath("//tr[@data-clause]")
    }


def links(page, code):
    found = page.xpath(f"//li[@data-lack='{code}' or @data-code='{code}']//a/@href")
    return [each.split("#")[0] for each in found]


def lacks(plant, reference):
    review = Review(calculate(plant, reference, 2025))
    items = (item for clause in review.clauses for item in clause.items)
    return {item.lack.code: item.place for item in items if item.lack}


def test_a_site_that_meets_few_clauses_can_still_issue(owner_client, site, work):
    found = states(tab(owner_client, site))
    assert [found[key] for key in ("32", "29, 42", "12–14, 16")] == ["not-met"] * 3
    assert [found[key] for key in ("20", "19", "21, 22, 24")] == ["not-applicable"] * 3
    assert [found[key] for key in ("18, 26–28", "39")] == ["met"] * 2
    assert not tab(owner_client, site).xpath("//*[@id='findings']")
    ask_to_issue(owner_client, site)
    work()
    assert IssuedReport.objects.count() == 1


def test_each_link_leads_to_the_form_that_settles_it(owner_client, site):
    engine = site.engines.get()
    engine.years.update(hours=None)
    site.engines.update(use="emergency")
    for code, typed in {
        "hours": {f"{engine.pk}.hours": "500", f"{engine.pk}.hours_per_day": "2"},
        "standby-regimes": {
            "regimes.1.name": "Пуски",
            "regimes.1.power_kw": "20",
            "regimes.1.hours": "6",
        },
        "previous-inventory": {"previous_inventory": "Первая"},
        "decision": {"decision": "Приказ № 1"},
        "output": {"output": "40 МВт·ч"},
        "flow-estimated": {"exhaust_flow_m3_s": "0,4"},  # only then is the temperature asked for
        "temperature-assumed": {"exhaust_temp_c": "480"},
    }.items():
        back = submit(owner_client, links(tab(owner_client, site), code)[0], typed)
        assert back.url == url("filing", site, year=2025), code
        assert not links(tab(owner_client, site), code), code
    found = states(tab(owner_client, site))
    assert {found[key] for key in ("2, 50", "8–10", "32", "35", "6, 35")} == {"met"}


def test_every_link_of_a_measured_site_opens(owner_client, store_case):
    found = tab(owner_client, store_case("measured")).xpath("//*[@id='checklist']//a/@href")
    pages = {each.split("#")[0] for each in found} - {""}
    assert len(pages) > 15
    assert {owner_client.get(each).status_code for each in pages} == {200}


def test_an_error_keeps_its_clause_from_being_met(owner_client, site):
    site.stacks.update(height_m=None)
    assert states(tab(owner_client, site))["39"] == "not-met"


def test_reasons_stay_with_the_issued_report_and_lapse_when_the_facts_change(
    owner_client, site, work
):
    record = site.engines.get().years
    record.update(fuel=D(900))
    for code, reason in (
        ("fuel-implausible", "<b>По накладным</b>"),
        ("list-entry", "Согласовано"),
    ):
        address = links(tab(owner_client, site), code)[-1]
        assert errors_of(submit(owner_client, address, reason=" ")).keys() == {"reason"}
        submit(owner_client, address, reason=reason)
    assert states(tab(owner_client, site))["29, 42"] == "accepted"
    figures = text_of(owner_client.get(url("site", site)))
    assert "Warnings accepted with a reason: 1" in figures
    assert "900 t of fuel is more" not in figures
    stored = read_site_file(write_site_file(site_file_of(site))).plant.details_for(2025)
    assert [each.reason for each in stored.accepted] == ["<b>По накладным</b>", "Согласовано"]
    ask_to_issue(owner_client, site)
    work()

    stale = links(tab(owner_client, site), "fuel-implausible")[-1]
    record.update(fuel=D(950))
    assert "По накладным" not in text_of(owner_client.get(url("filing", site)))
    assert "Nothing was saved" in owner_client.post(stale, {"reason": "x"}, follow=True).text
    owner_client.post(links(tab(owner_client, site), "list-entry")[-1], {"withdraw": ""})
    assert states(tab(owner_client, site))["29, 42"] == "not-met"

    issued = owner_client.get(url("issued-report", IssuedReport.objects.get()))
    assert "900 t of fuel is more" in text_of(issued)
    assert "Accepted: <b>По накладным</b> (owner)" in text_of(issued)
    assert states(main_of(issued))["29, 42"] == "accepted"


def test_a_locked_edition_takes_its_entry_on_the_list(owner_client, admin_client, site):
    Edition.objects.update(locked=True)
    address = reverse("admin:calculations_edition_citation", args=[Edition.objects.get().pk])
    submit(admin_client, address, list_entry="№ 7")
    assert states(tab(owner_client, site))["29, 42"] == "met"
    assert owner_client.post(address, {"list_entry": ""}).status_code == 302
    assert Edition.objects.get().list_entry == "№ 7"


def test_measurements_and_cleaning_are_held_against_clauses_20_to_25(reference):
    plant = case("measured").plant
    found = lacks(plant, reference)
    assert found["cleaning-unmeasured"] == "Engine 2, Engine 3"
    assert found["few-samples"] == found["procedure"] == "Engine 2"
    assert {"certificate", "protocols"} <= found.keys()

    first, second, third = plant.engines
    built_in = tuple(replace(each, built_in=True) for each in third.abatement)
    attachments = (
        AttachmentData(title="Скан", kind="accreditation", file=""),
        AttachmentData(title="Протокол № 14", year=2024, file=""),
    )
    engines = (first, second, replace(third, abatement=built_in))
    found = lacks(replace(plant, engines=engines, attachments=attachments), reference)
    assert found["cleaning-unmeasured"] == "Engine 2"
    assert found.keys() & {"certificate", "protocols"} == {"protocols"}


@pytest.mark.parametrize(
    ("kind", "ground", "lacking"),
    [("organised", "", True), ("organised", "burner", False), ("unorganised", "", False)],
)
def test_only_an_organised_source_needs_a_ground_for_calculating(reference, kind, ground, lacking):
    emissions = (SourceEmissionData(year=2025, substance="0301", g_s=D(1), t_yr=D(1)),)
    source = OtherSourceData(
        kind=kind, number="0002", name="Котёл", calculation_ground=ground, emissions=emissions
    )
    plant = replace(case("one-engine").plant, other_sources=(source,))
    assert ("calculation-ground" in lacks(plant, reference)) == lacking


@pytest.mark.parametrize(
    ("page", "typed", "field"),
    [
        ("regimes", {"regimes.2.name": "Пуски"}, "regimes.2.power_kw"),
        (
            "regimes",
            {"regimes.0.name": "А", "regimes.0.power_kw": "9", "regimes.0.hours": "8000"},
            "hours",
        ),
        (
            "regimes",
            {
                "regimes.0.name": "А",
                "regimes.0.power_kw": "9",
                "regimes.0.hours": "1",
                "regimes.0.fuel_t": "11",
            },
            "__all__",
        ),
        (
            "seasons",
            {"seasons.0.name": "Зима", "seasons.0.from_month": "11", "seasons.0.to_month": "3"}
            | {"seasons.3.name": "Весна", "seasons.3.from_month": "3", "seasons.3.to_month": "5"},
            "seasons.3.from_month",
        ),
        ("stack", {"mouth_length_m": "0,4"}, "mouth_width_m"),
        ("stack", {"mouth_length_m": "0,4", "mouth_width_m": "0,2"}, "diameter_m"),
        ("stack", {"tilt_deg": "90"}, "azimuth_deg"),
    ],
)
def test_bad_input_is_named(owner_client, site, page, typed, field):
    record = {
        "regimes": site.engines.get().years.get(),
        "seasons": site,
        "stack": site.stacks.get(),
    }
    assert field in errors_of(submit(owner_client, url(f"{page}-edit", record[page]), typed))


def test_seasons_are_saved_and_shown(owner_client, site):
    typed = {"seasons.1.name": "Зимник", "seasons.1.from_month": "11", "seasons.1.to_month": "3"}
    submit(owner_client, url("seasons-edit", site), typed)
    assert "Зимник (11–3)" in text_of(owner_client.get(url("filing", site)))
    submit(owner_client, url("seasons-edit", site))
    assert site_file_of(site).plant.site.seasons[0].to_month == 3
