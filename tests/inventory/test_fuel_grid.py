from decimal import Decimal

import pytest

from inventory.models import FuelRecord
from tests.pages import errors_of, form_values, submit, text_of, url


@pytest.fixture
def site(store_case):
    return store_case("plant")


@pytest.fixture
def cell(site):
    ids = dict(site.engines.values_list("number", "pk"))
    return lambda number, column="fuel": f"{ids[number]}.{column}"


def fuel(year=2025):
    return dict(FuelRecord.objects.filter(year=year).values_list("engine__number", "fuel"))


def test_rows_are_added_changed_and_cleared_together(owner_client, site, cell):
    before = fuel()
    typed = {cell("7"): "0", cell("1"): "1 234,56", cell("4"): "", cell("4", "hours"): ""}
    submit(owner_client, url("fuel-grid", site), typed)

    del before["4"]
    assert fuel() == before | {"7": 0, "1": Decimal("1234.56")}
    changes = FuelRecord.history.exclude(history_change_reason="site-file")
    assert sorted(changes.values_list("history_type", "history_user__username")) == [
        ("+", "owner"),
        ("-", "owner"),
        ("~", "owner"),
    ]


def test_all_errors_come_at_once_and_nothing_is_saved(owner_client, site, cell):
    before = fuel()
    typed = {
        cell("1"): "много",
        cell("2", "density_kg_l"): "",
        cell("3", "hours"): "9000",
        cell("4"): "1",
        cell("5"): "",
    }
    response = submit(owner_client, url("fuel-grid", site), typed)
    assert errors_of(response).keys() == typed.keys() - {cell("4")}
    assert form_values(response).items() >= typed.items()
    assert fuel() == before


def test_a_new_year_keeps_the_unit_but_no_figure(owner_client, site, cell):
    values = form_values(owner_client.get(url("fuel-grid", site, year=2026)))
    assert (values[cell("2", "fuel_unit")], values[cell("2")]) == ("l", "")
    assert cell("8") not in values  # retired
    owner_client.post(url("fuel-grid", site, year=2026), values)
    assert fuel(2026) == {}


def test_what_the_grid_does_not_show_is_kept(owner_client, store_case):
    site = store_case("measured")
    record = FuelRecord.objects.get(engine__number="1")
    name = f"{record.engine_id}.fuel"
    cleared = submit(
        owner_client, url("fuel-grid", site), {name: "", f"{record.engine_id}.hours": ""}
    )
    assert "holds more than the grid shows" in errors_of(cleared)[name]
    submit(owner_client, url("fuel-grid", site), {name: "9.5"})
    record.refresh_from_db()
    assert (record.fuel, len(record.load_hours)) == (Decimal("9.5"), 3)


def test_a_grid_of_more_than_a_thousand_fields(owner_client, site):
    site.engines.bulk_create(
        site.engines.model(site=site, number=f"N{n}", rated_power_kw=50) for n in range(200)
    )
    values = form_values(owner_client.get(url("fuel-grid", site)))
    values |= {name: "100" for name in values if name.endswith(".fuel")}
    assert len(values) > 1000
    assert "Records changed: 207" in text_of(
        owner_client.post(url("fuel-grid", site), values, follow=True)
    )


def months_of(number, year=2026):
    record = FuelRecord.objects.get(engine__number=number, year=year)
    periods = [(p["from_month"], p["to_month"], p["fuel"], p.get("hours")) for p in record.periods]
    return record.fuel, record.hours, periods


@pytest.fixture
def by_month(owner_client, site, cell):
    def post(typed, year=2026, **query):
        address = url("fuel-grid", site, year=year, **{"by": "month"} | query)
        return submit(
            owner_client,
            address,
            {cell("1", k) if "." in k or "unit" in k else k: v for k, v in typed.items()},
        )

    return post


def test_months_quarters_and_hours_make_one_record(by_month):
    by_month({"fuel.1-3": "9"}, by="quarter")
    by_month({"fuel.4-4": "2,5", "fuel.5-5": "0"})
    by_month({"hours.4-4": "80", "hours.5-5": "0"}, of="hours")
    periods = [(4, 4, Decimal("2.5"), 80), (5, 5, 0, 0)]
    assert months_of("1") == (Decimal("11.5"), None, [(1, 3, 9, None), *periods])
    by_month({"hours.1-3": "300"}, by="quarter", of="hours")
    by_month({"fuel.4-4": "3"})
    assert months_of("1") == (12, 380, [(1, 3, 9, 300), (4, 4, 3, 80), (5, 5, 0, 0)])


def test_a_month_does_not_quietly_replace_the_years_amount(by_month, cell):
    before = fuel()
    refused = by_month({"fuel.3-3": "1"}, year=2025)
    assert "stored as one amount" in errors_of(refused)[cell("1", "fuel.3-3")] and fuel() == before
    by_month({"fuel.3-3": "1", "replace_others": "on"}, year=2025)
    assert fuel() == before | {"1": 1}


def test_a_months_error_is_in_its_cell(by_month, cell):
    by_month({"fuel.2-2": "1", "fuel.4-4": "1"})
    for name, typed in (("fuel.4-4", "-1"), ("hours.2-2", "700"), ("hours.3-3", "5")):
        assert list(errors_of(by_month({name: typed}, of=name.partition(".")[0]))) == [
            cell("1", name)
        ]
    assert list(errors_of(by_month({"fuel_unit": "kg"}, by="quarter"))) == [cell("1", "fuel_unit")]


def test_emptied_months_leave_no_record(by_month):
    by_month({"fuel.2-2": "1"})
    by_month({"fuel.2-2": ""})
    assert fuel(2026) == {}


def test_the_years_grid_and_form_keep_the_months(owner_client, site, by_month, cell):
    by_month({"fuel.2-2": "1", "fuel.3-3": "2"})
    address, record = (
        url("fuel-grid", site, year=2026, by="year"),
        FuelRecord.objects.get(year=2026),
    )
    assert "add up to 3" in errors_of(submit(owner_client, address, {cell("1"): "5"}))[cell("1")]
    assert submit(owner_client, address, {cell("1", "hours_per_day"): "8"}).status_code == 302
    assert submit(owner_client, url("fuel-edit", record), hours="90").status_code == 302
    assert months_of("1") == (3, 90, [(2, 2, 1, None), (3, 3, 2, None)])
    submit(owner_client, url("fuel-copy", record), fuel="7")
    assert months_of("1", 2027) == (7, 90, [])


def test_the_chart_shows_tonnes_by_period(owner_client, site, by_month, cell):
    by_month({"fuel.1-1": "1,5", "fuel.2-2": "2"})
    litres = {cell("2", "fuel.1-1"): "1000", cell("2", "density_kg_l"): "0,8"}
    submit(owner_client, url("fuel-grid", site, year=2026, by="month"), litres)
    page = owner_client.get(url("charts", site, year=2026))
    bars = [(bar.label, bar.t_yr) for bar, _, _ in page.context["by_period"]]
    assert bars == [("January", Decimal("2.3")), ("February", 2)] and page.context["doubts"]
    assert owner_client.get(url("charts", site, year=2025)).context["by_period"] == []
