from decimal import Decimal as D

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from inventory.models import SourceEmission
from inventory.snapshot import calculate_site
from tests.pages import form_values, submit
from tests.paperwork import add_tank


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def add_url(site, kind):
    return f"{reverse('other-source-add', args=[site.pk])}?kind={kind}&year=2025"


def grid_url(source, year=2025):
    return f"{reverse('other-source-emissions', args=[source.pk])}?year={year}"


def figures(source, year=2025):
    return {e.substance_id: (e.g_s, e.t_yr) for e in source.emissions.filter(year=year)}


def test_a_new_source_leads_to_its_figures_and_into_the_totals(owner_client, site):
    added = submit(owner_client, add_url(site, "organised"), name="Котёл")
    boiler = site.other_sources.get()
    assert (boiler.kind, boiler.number, added.url) == ("organised", "0002", grid_url(boiler))
    submit(owner_client, added.url, {"g_s-0337": "0,5", "t_yr-0337": "1 000,04"})
    assert calculate_site(site, 2025).totals["0337"].t_yr == D("1000.3")  # with the engine's 0.26
    assert "1000.040000" in owner_client.get(reverse("other-sources", args=[site.pk])).text


@pytest.mark.parametrize(
    ("kind", "number", "has", "lacks"),
    [
        ("organised", "0002", "diameter_m", {"x2_m", "speed_km_h"}),
        ("unorganised", "6001", "x2_m", {"diameter_m", "speed_km_h"}),
        ("mobile", "0001п", "speed_km_h", {"diameter_m", "x_m"}),
    ],
)
def test_a_form_has_the_fields_of_its_kind(owner_client, site, kind, number, has, lacks):
    values = form_values(owner_client.get(add_url(site, kind)))
    assert values["number"] == number and has in values and not lacks & values.keys()


@pytest.mark.parametrize(
    ("kind", "number", "message"),
    [
        ("organised", "1", "A stack on this site already has the number 0001"),
        ("mobile", "0001", "A stack on this site already has the number 0001"),
        ("organised", "6002", "from 0001 to 5999"),
        ("unorganised", "2", "from 6001 to 9999"),
        ("unorganised", "6001", "already entered"),
    ],
)
def test_a_wrong_number_is_refused(owner_client, site, kind, number, message):
    add_tank(site)
    response = submit(owner_client, add_url(site, kind), name="Котёл", number=number)
    assert message in response.context["form"].errors["number"][0]
    assert site.other_sources.count() == 1


def test_changing_the_kind_clears_what_the_new_kind_lacks(owner_client, site):
    tank = add_tank(site, height_m=2, x2_m=5, y2_m=5)
    address = reverse("other-source-edit", args=[tank.pk]) + "?kind=organised"
    assert "clears the values" in owner_client.get(address).text
    submit(owner_client, address, number="7")
    tank.refresh_from_db()
    assert (tank.kind, tank.number, tank.height_m, tank.x2_m) == ("organised", "0007", 2, None)


def test_a_copy_gets_the_next_number_and_the_figures(owner_client, site):
    tank = add_tank(site)
    submit(owner_client, reverse("other-source-copy", args=[tank.pk]))
    assert figures(site.other_sources.get(number="6002")) == figures(tank) != {}


def test_deleting_says_what_goes_with_it(owner_client, site):
    address = reverse("other-source-delete", args=[add_tank(site).pk])
    assert "Emissions of other sources: 1" in owner_client.get(address).text
    assert owner_client.post(address).url == reverse("other-sources", args=[site.pk])
    assert not SourceEmission.objects.exists()


@pytest.mark.parametrize(("g_s", "t_yr"), [("1", ""), ("1", "-1"), ("1", "много"), ("1", "1e99")])
def test_a_bad_row_stores_nothing_and_keeps_the_input(owner_client, site, g_s, t_yr):
    tank = add_tank(site)
    before = figures(tank)
    typed = {"t_yr-2732": "0,04", "g_s-0337": g_s, "t_yr-0337": t_yr}
    response = submit(owner_client, grid_url(tank), typed)
    assert list(response.context["form"].errors) == ["t_yr-0337"]
    assert typed.items() <= form_values(response).items()
    assert figures(tank) == before


def test_zero_is_kept_and_an_emptied_row_is_deleted(owner_client, site):
    tank = add_tank(site)
    submit(owner_client, grid_url(tank))
    assert SourceEmission.history.count() == 1
    typed = {"g_s-2732": "", "t_yr-2732": "", "g_s-0337": "0", "t_yr-0337": "0"}
    submit(owner_client, grid_url(tank), typed)
    assert figures(tank) == {"0337": (0, 0)}


def test_an_earlier_year_is_offered_but_stored_only_on_saving(owner_client, site):
    tank = add_tank(site)
    assert "Fill in with the figures of 2025" in owner_client.get(grid_url(tank, 2027)).text
    offered = form_values(owner_client.get(grid_url(tank, 2027) + "&copy=1"))
    assert figures(tank, 2027) == {}
    owner_client.post(grid_url(tank, 2027) + "&copy=1", offered)
    assert figures(tank, 2027) == figures(tank)


def test_two_editors_of_one_grid_both_keep_their_input(owner_client, site):
    tank = add_tank(site)
    second = form_values(owner_client.get(grid_url(tank))) | {"g_s-2732": "0.5"}
    submit(owner_client, grid_url(tank), {"t_yr-2732": "7"})
    told = owner_client.post(grid_url(tank), second)
    assert "Someone else saved changes" in told.text
    owner_client.post(grid_url(tank), form_values(told))
    assert figures(tank) == {"2732": (D("0.5"), 7)}


def test_the_list_makes_no_query_for_each_source(owner_client, site):
    counts = []
    for number in ("6001", "6002", "6003"):
        add_tank(site, number=number, name="<b>Бак</b>")
        with CaptureQueriesContext(connection) as queries:
            page = owner_client.get(reverse("other-sources", args=[site.pk]))
        counts.append(len(queries))
    assert len(set(counts)) == 1
    assert "<b>" not in page.text


def test_a_grid_folds_away_only_the_substances_that_are_not_in_use(owner_client, site):
    def shown(response):
        return {substance.code for substance, _ in response.context["form"].parted_rows()["shown"]}

    post = add_tank(site)
    of_diesels = shown(owner_client.get(grid_url(post)))
    assert len(of_diesels) == 8
    assert shown(submit(owner_client, grid_url(post), {"g_s-0123": "1"})) - of_diesels == {"0123"}
    submit(owner_client, grid_url(post), {"g_s-0143": "1", "t_yr-0143": "2"})
    for address in (grid_url(post, 2026), reverse("permits", args=[site.pk])):
        assert shown(owner_client.get(address)) - of_diesels == {"0143"}
