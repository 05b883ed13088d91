import json
from dataclasses import fields
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from hypothesis import given

from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import SiteFile, read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import Site
from inventory.records import DATA_CLASS_OF
from tests.cases import case_bytes, case_document, case_path
from tests.strategies import plants


@given(plants())
def test_import_then_export_loses_nothing(owner, plant):
    written = write_site_file(SiteFile(plant))
    exported = site_file_of(store_site(read_site_file(written), owner, None, "site-file"))
    assert exported.plant == plant
    assert read_site_file(write_site_file(exported)).plant == plant


@pytest.mark.parametrize(
    "path", [case_path("plant"), case_path("measured"), settings.FIXTURES_DIR / "demo.site.json"]
)
def test_a_stored_site_exports_as_the_file_it_came_from(owner, path):
    site = store_site(read_site_file(path.read_bytes()), owner, None, "site-file")
    original = json.loads(path.read_bytes())
    for source in original.get("other_sources", ()):
        if source.get("count") == 1:  # a default is left out
            del source["count"]
    assert json.loads(write_site_file(site_file_of(site))) == original


@pytest.mark.parametrize("model", DATA_CLASS_OF)
def test_every_stored_field_is_a_key_of_the_site_file(model):
    stored = {field.name for field in model._meta.concrete_fields} - {model.PARENT, "uid"}
    assert stored <= {field.name for field in fields(DATA_CLASS_OF[model])}


def changed(path, value):
    document = node = case_document("plant")
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        node = node[step]
    node[last] = value
    return json.dumps(document).encode()


FIRST = "engines[0] (number 1)"
FIRST_YEAR = f"{FIRST}, years[0] (year 2025)"


@pytest.mark.parametrize(
    "path, value, message",
    [
        ("engins", [], "engins: This key is not known. Did you mean “engines”?"),
        ("engines.0.speed", 1, f"{FIRST}, speed: This key is not known."),
        ("engines.0.years.0.fuel", -5, f"{FIRST_YEAR}, fuel: Must be from 0 to"),
        ("engines.0.years.0.fuel", float("nan"), f"{FIRST_YEAR}, fuel: Enter a finite number."),
        ("engines.0.years.0.fuel", float("inf"), f"{FIRST_YEAR}, fuel: Enter a finite number."),
        ("engines.0.years.0.fuel", None, f"{FIRST_YEAR}, fuel: This field is required."),
        ("engines.0.years.0.fuel", True, f"{FIRST_YEAR}, fuel: Enter a number."),
        ("engines.0.years.0.fuel_unit", "l", f"{FIRST_YEAR}, density_kg_l: Fuel in litres needs"),
        ("engines.0.years.0.hours", 8761, f"{FIRST_YEAR}, hours: The year 2025 has only 8760"),
        ("engines.0.stack", "0099", f"{FIRST}, stack: “0099” is not listed on this site."),
        ("engines.0.run_group", "Цех", f"{FIRST}, run_group: “Цех” is not listed on this site."),
        ("engines.0.cylinders", 2.5, f"{FIRST}, cylinders: Enter a whole number."),
        ("engines.0.group", "B", f"{FIRST}, group: “B” is not one of: А, Б, В, Г."),
        ("engines.0.foreign_reduction", "no", f"{FIRST}, foreign_reduction: Expected true or"),
        ("engines.0.operating_power_kw", 221, f"{FIRST}, operating_power_kw: The operating power"),
        ("engines.0.overhauls", ["2025-02-31"], f"{FIRST}, overhauls[0]: Enter a real date"),
        ("engines.0.name", "a\0b", f"{FIRST}, name: The text holds a control character."),
        ("engines.0.years", {}, f"{FIRST}, years: Expected a list"),
        ("engines.1.number", "1", "engines[1] (number 1), number: “1” is given twice."),
        ("engines", [{}] * 5001, "engines: At most 5000 are allowed."),
        ("stacks.0.number", "6001", "stacks[0] (number 6001), number: An organised source has"),
        ("organisation.inn", "1234567890", "organisation, inn: The INN's check digit"),
        ("organisation.ogrn", "1021234567890", "organisation, ogrn: The OGRN's check digit"),
        ("site.edition", "2099", "site, edition: There is no edition “2099” here."),
        ("site", None, "site: This field is required."),
        ("format", "diesel-inventory/2", "format: this is not a site file"),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_a_bad_value_is_refused_by_record_and_field(db, path, value, message):
    with pytest.raises(RefusedError) as refused:
        read_site_file(changed(path, value))
    [only] = refused.value.messages
    assert only.startswith(message)


@pytest.mark.parametrize(
    "content, message",
    [
        pytest.param(case_bytes("plant")[:-300], "damaged or cut short", id="truncated"),
        pytest.param(b"[" * 21 + b"]" * 21, "nested more than 20 deep", id="deep"),
        pytest.param(b" " * (20 * 2**20 + 1), "larger than 20 MB", id="large"),
        pytest.param(b'{"format": 1, "format": 2}', "“format” is given twice", id="repeated"),
    ],
)
def test_a_bad_file_is_refused(db, content, message):
    with pytest.raises(RefusedError, match=message):
        read_site_file(content)


def test_the_command_names_the_file_and_stores_nothing(db, tmp_path):
    bad = tmp_path / "bad.json"
    bad.write_bytes(changed("engines.0.years.0.fuel", -5))
    with pytest.raises(CommandError, match=r"bad\.json: engines\[0\].*fuel: Must be from"):
        call_command("calculate", bad, "--year=2025")
    with pytest.raises(CommandError, match=r"absent\.json: No such file"):
        call_command("calculate", tmp_path / "absent.json", "--year=2025")

    output = StringIO()
    call_command("calculate", case_path("one-engine"), "--year=2025", stdout=output)
    assert "0337 Carbon monoxide 0.1722222 0.260000" in " ".join(output.getvalue().split())
    assert not Site.objects.exists()
