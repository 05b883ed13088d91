"""The admin's rules for cycles, limits, technologies, substances, rates and coefficients."""

from decimal import Decimal as D

import pytest
from django.contrib import admin
from django.contrib.admin.utils import quote
from django.urls import reverse

from calculations import models
from calculations.snapshot import load_reference
from tests.pages import form_values, submit
from tests.paperwork import add_tank


def url(model, action, *key):
    return reverse(f"admin:calculations_{model}_{action}", args=[quote(each) for each in key])


def errors(response):
    assert response.status_code == 200, "it was saved"
    return " ".join(map(str, response.context["errors"]))


def test_every_shipped_row_passes_the_admins_rules(admin_client):
    before = load_reference()
    for model in admin.site._registry:
        if model._meta.app_label == "calculations":
            for record in model.objects.all()[: 1 if model is models.FeeRate else None]:
                address = url(model._meta.model_name, "change", record.pk)
                assert submit(admin_client, address).status_code == 302, address
    assert load_reference() == before


@pytest.mark.parametrize(
    ("cycle", "changes", "message"),
    [
        ("D1", {"modes-0-weight": "0,31"}, "The weights sum to 1.01."),
        ("D1", {"modes-2-DELETE": "on"}, "The weights sum to 0.8."),
        ("D1", {"modes-0-weight": ""}, "every mode, or to none"),
        ("D1", {"modes-0-weight": "0", "modes-1-weight": "0.8"}, "above zero"),
        ("D1", {"modes-0-speed": "idle"}, "The load is 0 at idle"),
        ("D1", {"modes-0-speed": "share"}, "Enter a percentage"),
        ("D1", {"modes-0-load_pct": "90"}, "B would have no such mode"),
        ("D1", {"modes-0-b_mode": "2"}, "the same mode of cycle B"),
        ("G3", {"modes-0-DELETE": "on", "modes-1-weight": "1"}, "one mode under load"),
        ("B", {"modes-0-weight": "1"}, "Cycle B has no weights"),
        ("B", {"modes-10-DELETE": "on"}, "B would have no such mode"),
        (
            "G3",
            {"modes-TOTAL_FORMS": "3", "modes-2-mode": "1", "modes-2-speed": "rated"}
            | {"modes-2-load_pct": "50", "modes-2-load_of": "torque"},
            "duplicate",
        ),
    ],
)
def test_a_cycle_must_be_sane(admin_client, cycle, changes, message):
    before = load_reference().cycles
    assert message in errors(submit(admin_client, url("cycle", "change", cycle), changes))
    assert load_reference().cycles == before


def test_edits_of_modes_are_in_the_cycles_history(admin_client):
    changes = {"modes-1-weight": "0,7", "modes-2-DELETE": "on"}
    assert submit(admin_client, url("cycle", "change", "D1"), changes).status_code == 302
    assert load_reference().cycles["D1"].weights == {1: D("0.3"), 2: D("0.7")}
    deleted, changed, *_ = admin_client.get(url("cycle", "history", "D1")).context["entries"]
    assert (deleted.who, deleted.action, deleted.subject) == ("admin", "deleted", "Mode D1 № 3")
    assert [(c.label, c.old, c.new) for c in changed.changes] == [("Weight", "0.5", "0.7")]


def test_a_stale_page_does_not_overwrite_modes(admin_client):
    address = url("cycle", "change", "D1")
    stale = form_values(admin_client.get(address))
    submit(admin_client, address, {"modes-0-weight": "0.4", "modes-1-weight": "0.4"})
    assert "Someone else changed these rows" in errors(admin_client.post(address, stale))
    assert load_reference().cycles["D1"].weights[1] == D("0.4")


def test_a_stale_page_that_lists_a_deleted_mode_is_refused(admin_client):
    address = url("cycle", "change", "D1")
    stale = form_values(admin_client.get(address))
    submit(admin_client, address, {"modes-1-weight": "0.7", "modes-2-DELETE": "on"})
    assert "Someone else changed these rows" in errors(admin_client.post(address, stale))


def test_a_cycle_can_be_added_and_deleted(admin_client):
    values = {"code": "X1", "use_ru": "Свой"}
    assert "one mode under load" in errors(submit(admin_client, url("cycle", "add"), values))
    values |= {"modes-0-mode": "1", "modes-0-speed": "rated", "modes-0-load_pct": "100"}
    submit(
        admin_client, url("cycle", "add"), values | {"modes-0-weight": "1", "modes-0-b_mode": "1"}
    )
    assert load_reference().cycles["X1"].weights == {1: 1}
    admin_client.post(url("cycle", "delete", "X1"), {"post": "yes"})
    assert "X1" not in load_reference().cycles


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cycles": "С1"}, "is not a cycle"),  # a Cyrillic С
        ({"cycles": "E4 D2"}, "already covers these speeds on D2"),
        ({"cycles": "E1", "over_rpm": "1999"}, "already covers"),
        ({"over_rpm": "500", "up_to_rpm": "500"}, "must be above the lower"),
        ({"g_kwh": "0"}, "above zero"),
    ],
)
def test_a_limit_must_be_sane(admin_client, changes, message):
    values = {"cycles": "E4", "pollutant": "NOx", "g_kwh": "9"} | changes
    assert message in errors(submit(admin_client, url("limit", "add"), values))


def test_a_range_must_be_in_order(admin_client):
    response = submit(admin_client, url("technology", "change", "scr"), {"ranges-0-min_pct": "81"})
    assert "cannot be below the lower" in errors(response)


@pytest.mark.parametrize(
    ("model", "key"),
    [
        ("substance", "0301"),
        ("substance", "2754"),  # in diesel vapour
        ("substance", "1071"),  # in summation groups
        ("technology", "other"),
        ("technology", "other-fuel"),
        ("cycle", "B"),
        ("coefficient", "no2_share"),
    ],
)
def test_what_the_calculation_needs_is_neither_deleted_nor_rekeyed(admin_client, model, key):
    before = load_reference()
    refusal = admin_client.post(url(model, "delete", key), {"post": "yes"}, follow=True)
    assert "cannot be deleted" in refusal.text
    renamed = {"code": "9999", "key": "renamed", "pollutant": "CO", "kind": "device"}
    assert submit(admin_client, url(model, "change", key), renamed).status_code == 302
    assert load_reference() == before


def test_an_added_substance_can_be_deleted_until_a_site_uses_it(admin_client, store_case):
    values = {"code": "0334", "name_ru": "Сероуглерод", "state": "gas", "row_2tp": "102"}
    assert "only solids" in errors(submit(admin_client, url("substance", "add"), values))
    taken = values | {"code": "0301", "row_2tp": "109"}
    assert "already exists" in errors(submit(admin_client, url("substance", "add"), taken))
    submit(admin_client, url("substance", "add"), values, row_2tp="109", limit_once_mg_m3="0,008")
    assert load_reference().substances["0334"].limit_once_mg_m3 == D("0.008")

    tank = add_tank(store_case("one-engine"))
    tank.emissions.update(substance="0334")
    admin_client.post(url("substance", "delete", "0334"), {"post": "yes"})
    assert "0334" in load_reference().substances
    tank.delete()
    admin_client.post(url("substance", "delete", "0334"), {"post": "yes"})
    assert "0334" not in load_reference().substances


def test_a_rate_is_saved_as_new_for_another_year_only(admin_client):
    address = url("feerate", "change", models.FeeRate.objects.get(year=2030, substance="0301").pk)
    assert "already exists" in errors(submit(admin_client, address, _saveasnew="1"))
    submit(admin_client, address, year="2031", rub_per_t="2 000,5", _saveasnew="1")
    rates = {r.year: r.rub_per_t for r in load_reference().fee_rates if r.code == "0301"}
    assert (rates[2030], rates[2031]) == (D("1965.9"), D("2000.5"))


def test_a_coefficient_keeps_to_its_range(admin_client):
    address = url("coefficient", "change", "no2_share")
    assert "Must be from 0 to 1." in errors(submit(admin_client, address, value="80"))
    submit(admin_client, address, value="0,7")
    assert load_reference().coefficients["no2_share"] == D("0.7")


def test_a_summation_group_has_two_or_more_known_substances(admin_client):
    address, values = url("summationgroup", "add"), {"code": "6205", "name_ru": "Группа"}
    assert "no substance 9999" in errors(submit(admin_client, address, values, members="330 9999"))
    assert "at least two" in errors(submit(admin_client, address, values, members="0330 330"))
    submit(admin_client, address, values, members="342, 0330", divisor="1,8")
    added = load_reference().summation_groups[-1]
    assert (added.code, added.members, added.divisor) == ("6205", ("0330", "0342"), D("1.8"))


def test_the_shares_of_a_vapour_add_up_to_100(admin_client):
    address = url("tankproduct", "change", "diesel")
    refused = submit(admin_client, address, {"shares-0-share_pct": "0,5"})
    assert "they add up to 100.22" in refused.text
    submit(admin_client, address, {"shares-0-share_pct": "0,5", "shares-1-share_pct": "99,5"})
    shares = load_reference().tanks.products["diesel"].shares_pct
    assert shares == {"0333": D("0.5"), "2754": D("99.5")}


def test_a_row_of_storage_losses_is_added_once_and_not_empty(admin_client):
    address, values = url("tankstorage", "add"), {"zone": "2", "volume_m3": "50"}
    assert "at least one" in errors(submit(admin_client, address, values))
    submit(admin_client, address, values, buried_t_yr="0,04")
    assert "already exists" in errors(submit(admin_client, address, values, buried_t_yr="1"))
    first = next(row for row in load_reference().tanks.storage if row.zone == 2)
    assert (first.volume_m3, first.buried_t_yr, first.vertical_t_yr) == (50, D("0.04"), None)
