"""The second of two editors is told, and neither's input is lost."""

import pytest

from inventory.models import FuelRecord
from tests.pages import errors_of, form_values, submit, url


@pytest.fixture
def site(store_case):
    return store_case("plant")


def test_a_record(owner_client, site):
    engine = site.engines.get(number="1")
    address = url("engine-edit", engine)
    second = form_values(owner_client.get(address)) | {"name": "Mine", "cylinders": "8"}
    theirs = {
        "name": "Theirs",
        "speed_rpm": "1000",
        "foreign_reduction": "on",
        "retired": "01.02.2030",
    }
    submit(owner_client, address, theirs, stack=site.stacks.get(number="0002").pk)

    told = owner_client.post(address, second)
    engine.refresh_from_db()
    assert (engine.name, engine.cylinders) == ("Theirs", 12)
    assert errors_of(told).keys() == {"__all__", "name"}
    assert "Speed, rpm: 1000" in errors_of(told)["__all__"]
    assert "“Theirs”" in errors_of(told)["name"]

    assert owner_client.post(address, form_values(told)).status_code == 302
    engine.refresh_from_db()
    assert (engine.name, engine.cylinders, engine.speed_rpm) == ("Mine", 8, 1000)
    assert (engine.foreign_reduction, engine.retired.year, engine.stack.number) == (
        True,
        2030,
        "0002",
    )


def test_the_same_change_twice_is_no_conflict(owner_client, site):
    address = url("site-edit", site)
    values = form_values(owner_client.get(address)) | {
        "activity": "One\r\nTwo",
        "no2_share": "0,70",
    }
    assert [owner_client.post(address, values).status_code for _ in range(2)] == [302, 302]


def test_the_fuel_grid(owner_client, site):
    address = url("fuel-grid", site, year=2025)
    one, four, seven = (f"{site.engines.get(number=n).pk}.fuel" for n in "147")
    second = form_values(owner_client.get(address)) | {one: "101", four: "401"}
    submit(owner_client, address, {one: "102", seven: "7"})
    latecomer = site.engines.create(number="9", rated_power_kw=50)
    latecomer.years.create(year=2025, fuel=9, fuel_unit="kg")

    told = owner_client.post(address, second)
    assert errors_of(told).keys() == {"__all__", one}
    owner_client.post(address, form_values(told))

    saved = FuelRecord.objects.filter(engine__number__in="1479")
    assert sorted(saved.values_list("fuel", "fuel_unit")) == [
        (7, "t"),
        (9, "kg"),
        (101, "t"),
        (401, "t"),
    ]


@pytest.mark.parametrize("in_grid", [True, False])
def test_an_amount_never_takes_the_other_persons_unit(owner_client, site, in_grid):
    record = FuelRecord.objects.get(engine__number="1")
    address = url("fuel-grid", site) if in_grid else url("fuel-edit", record)
    fuel, unit = (f"{record.engine_id}.{n}" if in_grid else n for n in ("fuel", "fuel_unit"))
    second = form_values(owner_client.get(address)) | {fuel: "12.5"}
    submit(owner_client, address, {fuel: "12000", unit: "kg"})

    told = owner_client.post(address, second)
    assert errors_of(told).keys() == {"__all__", fuel, unit}
    owner_client.post(address, form_values(told))
    record.refresh_from_db()
    assert (record.fuel, record.fuel_unit) == (12.5, "t")


def test_fuel_for_an_engine_retired_meanwhile_is_kept(owner_client, site):
    engine = site.engines.get(number="1")
    address = url("fuel-grid", site, year=2026)
    typed = form_values(owner_client.get(address)) | {f"{engine.pk}.fuel": "12.5"}
    submit(owner_client, url("engine-edit", engine), retired="31.12.2025")
    owner_client.post(address, typed)
    assert engine.years.get(year=2026).fuel == 12.5


def test_hours_by_load_that_the_other_removed(owner_client, store_case):
    record = FuelRecord.objects.get(engine__site=store_case("measured"), engine__number="1")
    address = url("fuel-edit", record)
    second = form_values(owner_client.get(address)) | {"fuel": "9"}
    submit(owner_client, address, {"load_hours.2.power_kw": "", "load_hours.2.hours": ""})

    owner_client.post(address, form_values(owner_client.post(address, second)))
    record.refresh_from_db()
    assert (record.fuel, len(record.load_hours)) == (9, 2)
