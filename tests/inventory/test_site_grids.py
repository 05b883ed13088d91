"""A fleet's stacks and engines edited at once, and the findings that lead there."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inventory.models import Engine, OtherSource, Stack
from inventory.snapshot import load_plant
from tests.pages import errors_of, form_values, main_of, submit, url


@pytest.fixture
def site(store_case):
    """Four engines of one model that fits no group, and one of another; none has a stack."""
    site = store_case("one-engine")
    site.engines.all().delete()
    site.stacks.all().delete()
    for number, model in enumerate("AAAAB", start=1):
        Engine.objects.create(
            site=site, number=str(number), model=model, rated_power_kw=100, speed_rpm=1800
        )
    return site


@pytest.fixture
def cell(site):
    ids = dict(site.engines.values_list("number", "pk"))
    return lambda number, column: f"{ids[str(number)]}.{column}"


def column(site, name):
    return list(site.engines.values_list(name, flat=True))


def test_stacks_are_saved_together_with_history(owner_client, site):
    first, second = (
        Stack.objects.create(site=site, number=n, height_m=5) for n in ("0001", "0002")
    )
    typed = {f"{first.pk}.x_m": "-1 200,5", f"{first.pk}.y_m": "0", f"{second.pk}.height_m": ""}
    submit(owner_client, url("stack-grid", site), typed)
    assert list(site.stacks.values_list("height_m", "x_m", "y_m")) == [
        (5, Decimal("-1200.5"), 0),
        (None, None, None),
    ]
    assert Stack.history.filter(history_type="~", history_user__username="owner").count() == 2


def test_an_edit_leaves_the_engines_other_fields(owner_client, store_case):
    site = store_case("plant")
    before = load_plant(site)
    reasons = dict(site.engines.values_list("pk", "group_reason"))
    submit(owner_client, url("engine-grid", site), {f"{pk}.group_reason": "x" for pk in reasons})
    assert set(column(site, "group_reason")) == {"x"}
    submit(
        owner_client, url("engine-grid", site), {f"{k}.group_reason": v for k, v in reasons.items()}
    )
    assert load_plant(site) == before


def test_all_errors_come_at_once_and_nothing_is_saved(owner_client, site, cell):
    OtherSource.objects.create(site=site, kind="organised", number="0009", name="Boiler")
    wrong = {
        cell(1, "speed_rpm"): "много",
        cell(2, "specific_fuel_g_kwh"): "5",
        cell(3, "stack"): "6001",
        cell(4, "stack"): "9",
    }
    response = submit(owner_client, url("engine-grid", site), wrong | {cell(5, "stack"): "1"})
    assert errors_of(response).keys() == wrong.keys()
    assert form_values(response).items() >= wrong.items()
    assert not site.stacks.exists()


def test_stacks_are_shared_by_number_and_the_rest_get_their_own(owner_client, site, cell):
    typed = {cell(2, "stack"): "7", cell(3, "stack"): "0007"}
    submit(owner_client, url("engine-grid", site), typed, own_stacks="on")
    assert column(site, "stack__number") == ["0008", "0007", "0007", "0009", "0010"]


def test_a_value_is_repeated_only_if_asked_and_in_the_models_empty_cells(owner_client, site, cell):
    address = url("engine-grid", site)
    submit(owner_client, address, {cell(2, "group"): "А"})
    submit(owner_client, address, {cell(1, "group"): "Б"}, repeat_for_model="on")
    assert column(site, "group") == ["Б", "А", "Б", "Б", ""]


def test_engines_with_no_model_are_alike_in_power_speed_and_cylinders(owner_client, site, cell):
    site.engines.update(model="", rated_power_kw=1600, speed_rpm=1500, cylinders=16)
    site.engines.filter(number="3").update(speed_rpm=750)
    site.engines.filter(number="4").update(model="Other")
    submit(owner_client, url("engine-grid", site), {cell(1, "group"): "В"}, repeat_for_model="on")
    assert column(site, "group") == ["В", "В", "", "", "В"]


def test_two_values_for_one_model_are_not_repeated(owner_client, site, cell):
    typed = {cell(1, "cylinders"): "6", cell(2, "cylinders"): "8"}
    response = submit(owner_client, url("engine-grid", site), typed, repeat_for_model="on")
    assert "different values" in errors_of(response)[cell(2, "cylinders")]


def test_a_second_editor_is_told_and_both_inputs_are_kept(owner_client, site, cell):
    address = url("engine-grid", site)
    stale = form_values(owner_client.get(address))
    submit(owner_client, address, {cell(1, "cylinders"): "6"})
    response = owner_client.post(address, stale | {cell(2, "cylinders"): "8"})
    assert "Someone else" in errors_of(response)["__all__"]
    owner_client.post(address, form_values(response))
    assert column(site, "cylinders") == [6, 8, None, None, None]


def test_saving_more_rows_takes_no_more_queries(owner_client, site, cell):
    def queries(numbers):
        with CaptureQueriesContext(connection) as made:
            submit(owner_client, url("engine-grid", site), {cell(n, "stack"): n for n in numbers})
        return len(made)

    assert queries([1]) >= queries([2, 3, 4, 5])


@pytest.mark.parametrize("route", ["site", "filing"])
def test_like_findings_are_one_line_that_leads_to_their_cell(owner_client, site, route):
    page = main_of(owner_client.get(url(route, site)))
    for code in ("group-uncertain", "missing-stack", "missing-flow", "missing-fuel"):
        [link] = page.xpath(f"//li[@data-code='{code}']//a")
        assert link.text == "Engines 1–5 (5 in all)"
        address, target = link.get("href").split("#")
        assert main_of(owner_client.get(address)).get_element_by_id(target) is not None


def test_two_like_findings_keep_their_own_forms(owner_client, site):
    site.engines.filter(number__gt="2").delete()
    page = main_of(owner_client.get(url("site", site)))
    links = page.xpath("//li[@data-code='missing-stack']//a/@href")
    assert [link.split("?")[0] for link in links] == [
        url("engine-edit", engine) for engine in site.engines.all()
    ]
