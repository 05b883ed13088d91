"""Clause 15 of order 871 in forms, files and lists."""

import json
from importlib import import_module

import pytest
from django.apps import apps

from inventory.exchange.reading import read_plant_file
from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import Site
from inventory.snapshot import calculate_site
from tests.pages import errors_of, form_values, submit, text_of, url
from tests.paperwork import add_tank
from tests.server import ROOT
from tests.tanks import site_file_with_tank


@pytest.fixture
def site(store_case):
    """It has the stack 0001."""
    return store_case("one-engine")


def offered(client, site, kind=""):
    address = url("other-source-add", site, kind=kind) if kind else url("stack-add", site)
    return form_values(client.get(address))["number"]


def freed(site):
    return Site.objects.get(pk=site.pk).freed_numbers


@pytest.mark.parametrize(
    ("kind", "typed", "stored", "following"),
    [
        ("organised", "2.03.08.0001", "2.03.08.0001", "2.03.08.0002"),
        ("organised", "5501", "5501", "0002"),
        ("unorganised", "1.6001", "1.6001", "1.6002"),
        ("unorganised", "6501", "6501", "6001"),
        ("mobile", "1П", "0001п", "0002п"),
        ("mobile", "П-1", "П-1", "0001п"),
    ],
)
def test_a_form_takes_the_numbers_of_the_order(owner_client, site, kind, typed, stored, following):
    submit(owner_client, url("other-source-add", site, kind=kind), name="Источник", number=typed)
    assert site.other_sources.get().number == stored
    assert offered(owner_client, site, kind) == following


def test_a_form_names_the_next_number_for_construction(owner_client, site):
    site.stacks.create(number="5501")
    assert "during construction, take 5502" in text_of(owner_client.get(url("stack-add", site)))


def test_a_freed_number_is_not_offered_again_even_after_a_move(owner_client, owner, site):
    owner_client.post(url("stack-delete", site.stacks.create(number="0002")))
    owner_client.post(url("other-source-delete", add_tank(site, kind="mobile", number="0001п")))
    submit(owner_client, url("other-source-edit", add_tank(site, number="6003")), number="6001")
    assert freed(site) == "0001п 0002 6003"
    exported = read_site_file(write_site_file(site_file_of(site)))
    for each in (site, store_site(exported, owner, None, "site-file")):
        kinds = ("", "organised", "unorganised", "mobile")
        assert [offered(owner_client, each, k) for k in kinds] == ["0003", "0003", "6004", "0002п"]

    engine = site.engines.create(number="9", rated_power_kw=100)
    submit(owner_client, url("engine-grid", site), own_stacks="on")
    engine.refresh_from_db()
    assert engine.stack.number == "0003"


def test_a_source_may_take_its_own_number_back(owner_client, site):
    address = url("stack-edit", site.stacks.get())
    submit(owner_client, address, number="10")
    submit(owner_client, address, number="1")
    assert freed(site) == "0010"


def test_numbers_of_former_sources_can_be_typed(owner_client, site):
    address = url("site-edit", site)
    refused = submit(owner_client, address, freed_numbers="7, котёл")
    assert "“котёл” is not a source's number" in errors_of(refused)["freed_numbers"]
    submit(owner_client, address, freed_numbers="7, 6001")
    assert offered(owner_client, site) == "0008"


def test_an_upgrade_finds_freed_numbers_in_the_history(site):
    site.stacks.create(number="0002").delete()
    add_tank(site).delete()
    Site.objects.update(freed_numbers="")
    [name] = (path.stem for path in ROOT.glob("inventory/migrations/*_freed_numbers.py"))
    import_module(f"inventory.migrations.{name}")._recall_freed_numbers(apps, None)
    assert freed(site) == "0002 6001"


def test_lists_order_numbers_level_by_level(owner_client, site):
    for number in ("10.0001", "2.0001"):
        site.stacks.create(number=number)
    for name in ("stacks", "stack-grid", "engine-add"):
        page = text_of(owner_client.get(url(name, site)))
        assert page.rindex("2.0001") < page.rindex("10.0001"), name


def test_a_site_file_and_a_sheet_take_numbers_with_levels(db):
    document = json.loads(site_file_with_tank(source={"number": "1.6010"}))
    document["stacks"][0]["number"] = document["engines"][0]["stack"] = "2.03.08.0001"
    unquoted = json.dumps(document).replace('"1.6010"', "1.6010")
    plant = read_site_file(unquoted.encode()).plant
    assert (plant.engines[0].stack, plant.other_sources[0].number) == ("2.03.08.0001", "1.6010")
    sheet = "number;rated_power_kw;stack\n1;100;1.0010\n2;100;2.03.08.0001\n"
    plant = read_plant_file(sheet.encode(), "fleet.csv", 2025, "").plant
    assert [engine.stack for engine in plant.engines] == ["1.0010", "2.03.08.0001"]


def test_a_site_file_cannot_give_a_stack_s_number_to_another_source(db):
    with pytest.raises(RefusedError, match="A stack on this site already has the number 0001"):
        read_site_file(site_file_with_tank(source={"kind": "organised", "number": "1"}))


def test_a_number_against_the_order_is_a_warning(site):
    add_tank(site).delete()
    add_tank(site)
    add_tank(site, kind="mobile", number="П-1")
    add_tank(site, kind="mobile", number="0001п")
    found = [f for f in calculate_site(site, 2025).findings if f.field_name == "number"]
    assert [(f.level, f.code, f.record.number) for f in found] == [
        ("warning", "number-reused", "6001"),
        ("warning", "mobile-number", "П-1"),
    ]
