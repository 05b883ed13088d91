"""Entering permits, payments, costs and measures, by page, site file and API."""

import json
from decimal import Decimal as D

import pytest

from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import ApiToken, Permit
from inventory.snapshot import load_plant
from tests.cases import case_document
from tests.filing import ask_to_issue, ready_site_file
from tests.pages import errors_of, form_values, submit, text_of, url
from tests.yearly import site_file

COLUMNS = ("source", "substance", "g_s", "t_yr", "temporary_t_yr", "from_year", "until_year")


@pytest.fixture
def site(store_case):
    return store_case("yearly/by-source")


def row(index, *values, columns=COLUMNS):
    return {f"{index}.{column}": value for column, value in zip(columns, values, strict=False)}


def stored():
    return list(Permit.objects.values_list("source", "substance", "t_yr"))


def test_the_grid_adds_changes_and_deletes(owner_client, site):
    typed = row(0, *[""] * 7) | {"1.t_yr": "0.6"} | row(2, "2", "337", "", "1")
    typed |= row(40, "", "Формальдегид", "0.01", "0.02", "", "2024", "2030")  # added by a paste
    assert submit(owner_client, url("permits-edit", site, year=2025), typed).status_code == 302
    assert stored() == [("", "1325", D("0.02")), ("0002", "0301", D("0.6")), ("0002", "0337", 1)]
    assert Permit.objects.get(substance="0337").from_year == 2025
    assert Permit.history.count() == 2 + 4


@pytest.mark.parametrize(
    ("values", "cell", "message"),
    [
        (("0009", "0301", "", "1"), "source", "not listed"),
        (("", "9999", "", "1"), "substance", "no substance 9999"),
        (("", "0337", "1"), "t_yr", "required"),
        (("", "0337", "", "-1"), "t_yr", "Must be from 0"),
        (("", "0337", "", "2", "1"), "temporary_t_yr", "cannot be below"),
        (("", "0337", "", "2", "", "2025", "2024"), "until_year", "before the first"),
        (("1", "301", "", "2"), "source", "given twice"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_saved(owner_client, site, values, cell, message):
    before = stored()
    typed = {"0.t_yr": "0.1"} | row(2, *values)
    answer = submit(owner_client, url("permits-edit", site, year=2025), typed)
    assert message in errors_of(answer)[f"2.{cell}"]
    assert stored() == before


def test_two_editors_keep_each_others_rows_and_are_told_of_a_clash(owner_client, site):
    address = url("permits-edit", site, year=2025)
    opened = form_values(owner_client.get(address))
    submit(owner_client, address, {"1.t_yr": "0.7"})
    owner_client.post(address, opened | {"0.t_yr": "0.25"})
    assert stored() == [("0001", "0301", D("0.25")), ("0002", "0301", D("0.7"))]
    told = owner_client.post(address, opened | {"1.t_yr": "0.9"})
    assert "already stored as “0002 0301 0.7 2025”" in errors_of(told)["1.source"]
    owner_client.post(address, form_values(told))
    assert stored() == [("0001", "0301", D("0.25")), ("0002", "0301", D("0.9"))]


def test_the_site_wide_grid_leaves_permits_by_source_alone(owner_client, site):
    submit(owner_client, url("permits", site, year=2025), {"2025-0301": "3"})
    assert [source for source, _, _ in stored()] == ["", "0001", "0002"]


def test_a_permit_follows_its_source(site):
    first, second = site.stacks.all()
    first.number = "0007"
    first.save()
    second.delete()
    assert stored() == [("0007", "0301", D("0.2"))]


def test_one_click_fills_permits_from_the_issued_inventory(owner, owner_client, work):
    site = store_site(read_site_file(ready_site_file()), owner, None, "site-file")
    ask_to_issue(owner_client, site)
    work()
    site.permits.create(source="0001", substance_id="0337", from_year=2025, t_yr=7)
    page = owner_client.post(url("permits-fill", site, year=2025), follow=True)
    assert "added from 2025 on: 7" in page.text
    permits = {p.substance_id: (p.g_s, p.t_yr) for p in site.permits.filter(source="0001")}
    assert permits["0301"] == (D("0.2133334"), D("0.32"))  # 0.21333…, rounded up
    assert (permits["0703"][1], permits["0337"]) == (D("5.5e-7"), (None, 7))
    assert "data-at-risk" not in page.text


def test_a_source_with_no_permit_is_not_said_to_have_a_norm_of_zero(owner_client, site):
    stack = site.stacks.create(number="0009")
    engine = site.engines.create(number="9", rated_power_kw=200, speed_rpm=1500, stack=stack)
    engine.years.create(year=2025, fuel=10)
    site.permits.filter(source="").delete()
    page = text_of(owner_client.get(url("site-permits", site)))
    assert "t is emitted with no norm." in page and "the norm of 0 t" not in page


def test_a_year_on_course_to_pass_its_permit_is_warned_of(owner_client, site):
    periods = [{"from_month": 1, "to_month": 6, "fuel": 10}]
    site.engines.get(number="2").years.update(periods=periods)
    # 0.64 t: 109.51 + 0.14 × 21902.155, less 140.17
    warning = "0002: the year is on course for 0.640000 t, above the norm of 0.5 t. Over the year "
    for name in ("site-permits", "fee"):
        assert f"{warning}that adds 3035.64" in text_of(owner_client.get(url(name, site)))
    overview = url("organisation", site.organisation, year=2025)
    assert "over the norm: 2" in text_of(owner_client.get(overview))


def test_the_fee_page_prices_the_lack_of_a_permit(owner_client, store_case):
    site = store_case("one-engine")
    site.permits.create(substance_id="1325", from_year=2018, until_year=2024, t_yr=1)
    page = text_of(owner_client.get(url("fee", site, year=2025)))
    assert "has run out for: 1325" in page and "the fee is 566.09 roubles" in page


def test_costs_payments_and_measures_reach_the_forms_and_the_site_file(owner_client, site):
    submit(owner_client, url("fee-costs", site, year=2025), {"0.substance": "301", "0.rub": "100"})
    paid = {f"{site.pk}.advance_{n}_rub": "300" for n in (1, 2, 3)}
    submit(owner_client, url("payments", site.organisation, year=2025), paid)
    columns = ("equipment", "name", "group", "within_the_year", "spent_before_thousand_rub")
    measure = row(0, "ДГУ <1>", "Фильтр", "5", "1", "7", columns=columns) | {"0.expected_t": "0.2"}
    refused = submit(owner_client, url("measures", site, year=2025), measure)
    assert list(errors_of(refused)) == ["0.spent_before_thousand_rub"]
    submit(owner_client, url("measures", site, year=2025), measure | {"0.within_the_year": "0"})
    submit(owner_client, url("measures", site, year=2025))  # as it comes back

    assert "(171 − 181 − 191) 201 172.88" in text_of(owner_client.get(url("fee", site)))
    assert "401 ДГУ <1> Фильтр 5 0 — 7.0 -0.200 —" in text_of(
        owner_client.get(url("form-2tp", site))
    )
    again = read_site_file(write_site_file(site_file_of(site))).plant
    assert (again.yearly, again.permits) == (load_plant(site).yearly, load_plant(site).permits)
    assert "Фильтр" in owner_client.get(url("site-overview", site)).text  # in the history


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"permits": [{"source": 3, "substance": "0301", "from_year": 2025, "t_yr": 1}]}, "“0003”"),
        ({"yearly": [{"year": 2025}, {"year": 2025}]}, "given twice"),
        ({"yearly": [{"year": 2025, "costs": [{"substance": "1", "rub": 1}]}]}, "no substance 1"),
    ],
)
def test_a_site_file_is_held_to_the_same_rules(db, more, message):
    with pytest.raises(RefusedError, match=message):
        read_site_file(site_file("А", **more))


def test_the_api(owner, client, site):
    def call(method, address, body=None):
        return client.generic(
            method, f"/api/v1/sites/{site.pk}/{address}", json.dumps(body), headers=headers
        )

    headers = {"Authorization": f"Bearer {ApiToken.issue(owner, 'test')}"}
    assert call("GET", "yearly/2025").json()["fee"]["total_rub"] == 1172.88
    wrong = [case_document("yearly/by-source")["permits"][0] | {"source": "0009"}]
    refused = call("PUT", "permits/all", {"permits": wrong})
    assert [each["field"] for each in refused.json()["errors"]] == ["permits.0.source"]
    assert call("POST", "permits", wrong[0]).json()["errors"][0]["field"] == "source"
    assert call("PUT", "permits/all", {}).status_code == 422
    assert call("PUT", "permits/all", call("GET", "permits/all").json()).status_code == 200
    assert Permit.history.count() == 2
    call("PUT", "permits/all", {"permits": []})
    call("PATCH", "yearly/2025/details", {f"advance_{n}_rub": 100 for n in (1, 2, 3)})
    assert call("GET", "yearly/2025").json()["fee"]["summary"]["211"] == 86.42  # 300 − 213.58
    assert call("GET", "reports/2025?kind=pek").status_code == 202
    assert call("GET", "reports/2025?kind=tax").status_code == 422


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("Азот (II) оксид", "0304"),
        ("Азота диоксид (Азот (IV) оксид)", "0301"),
        ("Углерод (Пигмент черный)", "0328"),
        ("Углерод оксид", "0337"),
        ("Сера диоксид (Ангидрид сернистый)", "0330"),
        ("диоксид серы", "0330"),
        ("Бенз/а/пирен", "0703"),
        ("(0301) Азота диоксид", "0301"),
        ("Керосин (2732)", "2732"),
        ("Азота оксиды (в пересчете на NO2)", None),
        ("Оксиды азота", None),
        ("Хром (III)", None),
    ],
)
def test_a_substance_is_known_as_permits_name_it_or_not_at_all(owner_client, site, typed, code):
    answer = submit(owner_client, url("permits-edit", site, year=2025), row(2, "", typed, "", "1"))
    if code:
        assert ("", code, 1) in stored()
    else:
        assert "Enter the code" in errors_of(answer)["2.substance"]
