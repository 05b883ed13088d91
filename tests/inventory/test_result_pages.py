from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.plants import invented_plant
from calculations.models import Edition
from inventory.exchange.site_file import SiteFile
from inventory.exchange.storing import store_site
from tests.pages import main_of, text_of, url


def test_the_site_page_shows_substances_engines_and_stacks(owner_client, store_case):
    page = text_of(owner_client.get(url("site", store_case("plant")), HTTP_ACCEPT_LANGUAGE="ru"))
    assert "Выбросы за 2025 год" in page
    assert "0301 Азота диоксид 6,1703333 23,722639" in page
    assert "Всего (данные неполные)" in page
    assert "Группа В · ИЗАВ 0005 1,8666667 —" in page
    assert "0,0000031 —" in page  # the stack of the engine with no fuel: unknown, not zero
    assert "1,18E-06" in page


def test_a_figure_opens_its_working(owner_client, store_case):
    site = store_case("plant")
    [link] = main_of(owner_client.get(url("site", site))).xpath("//a[text()='0.4305556']/@href")
    address, anchor = link.split("#")
    working = " ".join(
        main_of(owner_client.get(address)).get_element_by_id(anchor).text_content().split()
    )
    assert "e = 6.2 (table 1); q = 26 (table 3); divisor 2" in working
    assert "M = 6.2 · 500 / 3600 / 2 = 0.4305556 g/s" in working
    assert "W = 26 · 75 / 1000 / 2 = 0.975000 t/yr" in working


def test_the_engine_page_compares_with_the_tables(owner_client, store_case):
    engine = store_case("measured").engines.get(number="2")
    # The tables give 9.6 · 400 / 3600 · 0.8 g/s and 40 · 130 / 1000 · 0.8 t/yr.
    row = "Nitrogen dioxide measurement 0.7330294 −14.1 % 4.245585 +2.1 % 0.8533333 4.160000"
    assert row in text_of(owner_client.get(url("engine", engine)))


def test_an_edition_is_compared_before_the_site_switches(owner_client, store_case):
    site = store_case("one-engine")
    edition = Edition.objects.get()
    edition.pk, edition.name, edition.is_default = None, "Next", False
    edition.factors["3"]["Б"]["CO"] = Decimal(39)
    edition.save()

    page = text_of(owner_client.get(url("site-editions", site)))
    assert "Carbon monoxide 0.1722222 0.1722222 = 0.260000 0.390000 +50.0 %" in page
    assert "0.260000" in text_of(owner_client.get(url("site", site)))
    switched = owner_client.post(url("site-editions", site), {"edition": edition.pk}, follow=True)
    assert "Carbon monoxide 0.1722222 0.390000" in text_of(switched)


def test_charts(owner_client, store_case):
    site = store_case("plant")
    site.engines.get(number="1").years.create(year=2024, fuel=100)
    response = owner_client.get(url("charts", site, substance="0337"))
    assert "2024 incomplete 2.600000 2025 incomplete 20.672850" in text_of(response)
    assert "Engine 4, Буровой агрегат 9.433370 45.6 % Engine 2," in text_of(response)
    assert main_of(response).xpath("//rect/@width")[:2] == ["12.6%", "100.0%"]


def test_an_organisations_totals(owner, owner_client, store_case):
    site = store_case("one-engine")
    other = store_case("plant")
    other.organisation = site.organisation
    other.save()
    page = text_of(owner_client.get(url("organisation-totals", site.organisation, year=2025)))
    assert "Carbon monoxide 20.932850" in page  # 0.26 + 20.67284986
    assert "incomplete: 1." in page


def test_the_home_page_shows_searches_sorts_and_pages(owner_client, store_case):
    plant = store_case("plant")
    for number in range(30):
        plant.organisation.sites.create(name=f"Котёл {number}")

    def names(**query):
        response = owner_client.get(url("home"), {"year": 2025} | query)
        return [state.name for state in response.context["listing"].page]

    page = text_of(owner_client.get(url("home", year=2025, q="СЕВЕРНАЯ")))
    assert "7 missing for 1 needed to issue: 3 to check: 1 not issued" in page
    assert names(q="кОТЕЛ 29") == ["Котёл 29"]
    assert names(page=2) == [f"Котёл {number}" for number in range(24, 30)]
    assert names(sort="-name")[:2] == ["Котёл 29", "Котёл 28"]
    assert names(sort="-fuel", page=2)[-1] == plant.name


ROUTES = ["site", "engines", "stacks", "fuel-grid", "charts", "filing", "form-2tp", "fee"]


@pytest.mark.parametrize("route", [*ROUTES, "site-overview", "engine-add", "home"])
def test_query_counts_do_not_grow_with_the_engines(owner, owner_client, route):
    counts = []
    for engines in (12, 40):
        site = store_site(SiteFile(invented_plant(engines, 2)), owner, None, "site-file")
        address = reverse(route, args=[] if route == "home" else [site.pk])
        with CaptureQueriesContext(connection) as queries:
            assert owner_client.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[1] <= counts[0]


def test_other_sources_are_searched_and_sorted(owner_client, store_case):
    site = store_case("one-engine")
    for number, name, t_yr in (("6001", "Ёмкость", 1), ("6002", "Сварка", 2)):
        source = site.other_sources.create(kind="unorganised", number=number, name=name)
        source.emissions.create(year=2025, substance_id="0337", g_s=1, t_yr=t_yr)

    def numbers(**query):
        rows = owner_client.get(url("other-sources", site), query).context["rows"]
        return [source.number for source, _ in rows]

    assert (numbers(q="емк"), numbers(sort="-t_yr")) == (["6001"], ["6002", "6001"])


def test_the_guide_is_in_the_readers_language_and_only_its_pages_exist(owner_client):
    assert "Первый отчёт" in text_of(owner_client.get("/guide/", HTTP_ACCEPT_LANGUAGE="ru"))
    assert owner_client.get(f"/guide/{'a' * 300}/").status_code == 404
