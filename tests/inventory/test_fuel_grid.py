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
