"""Upload, preview and confirmation; the template and the export."""

import datetime
import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from inventory import models
from inventory.jobs.sweeping import sweep
from inventory.snapshot import load_plant
from tests.pages import text_of

from .files import BRIEF, as_csv, as_xlsx, assert_fleet_totals, read, sample
from .importing import Importer

FUEL = ["Номер ИВ", "Год", "Расход топлива, т"]


@pytest.fixture
def filled(importer):
    importer.run(sample("fleet.csv"))
    return importer


def history_count():
    kinds = (models.Engine, models.Stack, models.FuelRecord, models.Overhaul)
    return sum(kind.history.count() for kind in kinds)


@pytest.mark.parametrize("x_is_north", [True, False])
def test_new_coordinates_are_warned_of_where_the_sites_x_points_north(importer, site, x_is_north):
    models.SiteMap.objects.create(site=site, x_is_north=x_is_north)
    site.stacks.create(number="0001", x_m=10, y_m=20)
    site.stacks.create(number="0002", x_m=10, y_m=20)
    places = [["0001", 10, 20], ["0002", 20, 10], ["0003", "", ""], ["0004", 5, 6]]
    rows = [[number, 30, 2025, 1, *place] for number, place in enumerate(places, start=1)]
    importer.upload([[*BRIEF, "Номер ИЗАВ", "Координата X, м", "Координата Y, м"], *rows])
    assert ("its X in column Y. Rows: 3, 5." in text_of(importer.page)) == x_is_north


def test_nothing_is_stored_until_confirmed(importer, site, owner):
    shown = importer.upload(sample("fleet-years-across.xlsx"))
    assert dict(shown["preview"].counts) == {
        "Engines": [4, 0, 0],
        "Fuel records": [8, 0, 0],
        "Stacks": [4, 0, 0],
    }
    assert not site.engines.exists()
    importer.press("confirm")
    assert_fleet_totals(load_plant(site))
    recorded = models.FuelRecord.history.values_list("history_user", "history_change_reason")
    assert list(recorded) == [(owner.pk, "sheet")] * 8


def test_history_holds_each_record_as_it_was_stored(filled):
    filled.run([FUEL, [2, 2025, 150]])
    for model in (models.Engine, models.Stack, models.FuelRecord, models.Overhaul):
        names = [field.attname for field in model._meta.concrete_fields]
        for record in model.objects.all():
            entry = record.history.latest()
            assert [getattr(entry, n) for n in names] == [getattr(record, n) for n in names]
            assert (
                timezone.now() - datetime.timedelta(hours=1) < entry.history_date <= timezone.now()
            )


def test_the_same_file_twice_changes_nothing(filled):
    before = history_count()
    preview = filled.upload(sample("fleet-excel-1251.csv"))["preview"]
    assert (preview.added.count, preview.changed.count, preview.same.count) == (0, 0, 12)
    filled.press("confirm")
    assert history_count() == before


def test_number_year_and_fuel_update_and_erase_nothing(filled, site, owner):
    before = load_plant(site)
    preview = filled.upload([[*FUEL, "Hours"], ["02", 2025, "150", ""], [2, 2026, 7, ""]])[
        "preview"
    ]
    assert [(each.title, each.values) for each in preview.changed.listed] == [
        ("Engine 2, fuel in 2025", [("Fuel", "142.55 t", "150 t")])
    ]
    assert preview.absent_engines == ["1", "3", "4"]
    filled.press("confirm")
    old, new = before.engines[1], load_plant(site).engines[1]
    assert replace(new, years=()) == replace(old, years=())
    assert [(r.year, r.fuel, r.hours) for r in new.years] == [(2025, 150, 4100), (2026, 7, None)]
    edit = models.FuelRecord.history.get(history_type="~")
    assert (edit.fuel, edit.history_user, edit.history_change_reason) == (150, owner, "sheet")


def test_engines_stacks_and_overhauls_are_updated(filled, site):
    head = ["Номер ИВ", "Номер ИЗАВ", "Высота трубы, м", "Дата капремонта", "Импорт"]
    filled.run([head, [2, 9, 12, "01.02.2024", ""], [3, "", 20, "", "нет"]])
    plant = load_plant(site)
    second, third = plant.engines[1:3]
    assert second.stack == "0009" and not third.foreign_reduction
    assert second.overhauls == (datetime.date(2018, 9, 10), datetime.date(2024, 2, 1))
    sizes = {stack.number: (stack.height_m, stack.diameter_m) for stack in plant.stacks}
    assert (sizes["0009"], sizes["0003"]) == ((12, None), (20, Decimal("0.3")))


def test_the_stored_fuel_before_an_overhaul_follows_a_new_unit(filled, site):
    record = models.FuelRecord.objects.filter(engine__number="4")
    record.update(fuel_before_overhaul=200)
    filled.run([["Номер ИВ", "Расход топлива 2025, кг"], [4, 1_300_000]])
    assert record.values_list("fuel_unit", "fuel_before_overhaul").get() == ("kg", 200_000)


def test_a_new_value_is_checked_against_the_stored_ones(filled):
    [error] = filled.upload([["Номер ИВ", "Эксплуатационная мощность, кВт"], [1, 31]])["errors"]
    assert (error.row, error.column) == (2, 1) and "cannot exceed the rated" in error.message


def test_a_stack_cannot_take_another_sources_number(importer, site):
    site.other_sources.create(kind="organised", number="0002", name="Котёл")
    [error] = importer.upload(sample("fleet.csv"))["errors"]
    assert (error.row, error.column) == (3, 2) and "Another source" in error.message


def test_a_file_with_errors_cannot_be_confirmed(importer, site):
    shown = importer.upload(sample("bad-four-errors.csv"))
    assert [error.row for error in shown["errors"]] == [2, 3, 4, 6]
    assert importer.press("confirm").status_code == 200
    assert not site.engines.exists() and not site.stacks.exists()


def test_the_engineer_settles_what_is_ambiguous(importer, site):
    head = ["Агрегат", "Мощность", "Группа", "Капремонт", "Солярка"]
    shown = importer.upload(as_csv([head, ["Д1", 736, "B", "01/02/2024", "1,250"]], "\t"))
    assert "No column holds the engine's number" in shown["errors"][0].message
    mapping = {"key-0": "number", "key-1": "rated_power_kw", "key-4": "fuel"}
    mapping |= {"unit-1-rated_power_kw": "kW", "unit-4-fuel": "l"}
    asked = {question.name for question in importer.refresh(**mapping)["questions"]}
    assert asked == {"year", "decimal_sign", "date_order", "latin_b"}
    answers = {"year": "2024", "decimal_sign": ".", "date_order": "mdy", "latin_b": "В"}
    assert "needs a density" in importer.refresh(**mapping, **answers)["errors"][0].message
    importer.refresh(**mapping, **answers, density_kg_l="0,84")
    importer.press("confirm", **mapping, **answers, density_kg_l="0,84")
    [engine] = load_plant(site).engines
    [record] = engine.years
    assert (engine.number, engine.group) == ("Д1", "В")
    assert engine.overhauls == (datetime.date(2024, 1, 2),)
    assert (record.year, record.fuel, record.fuel_unit) == (2024, 1250, "l")
    assert record.density_kg_l == Decimal("0.84")


def test_kva_cannot_be_mapped_into_kilowatts(importer):
    importer.upload(sample("bad-kva.csv"))
    shown = importer.refresh(**{"key-3": "rated_power_kw", "unit-3-rated_power_kw": "kW"})
    assert "apparent power" in shown["errors"][0].message


def test_choices_for_one_sheet_are_not_used_for_another(importer):
    def second(book, sheet):
        other = book.add_worksheet("Цех 2")
        other.write_row(0, 0, BRIEF[1::-1])
        other.write_row(1, 0, [40, "Д7"])

    assert importer.upload(as_xlsx([BRIEF, [1, 30, 2025, 1]], second))["must_choose_sheet"]
    shown = importer.refresh(sheet="Цех 2", sheet_shown="ДГУ", **{"key-0": "number"})
    assert [each.title for each in shown["preview"].added.listed] == ["Engine Д7"]


def test_a_change_to_the_site_since_the_preview_stops_the_import(filled):
    filled.upload([FUEL, [1, 2025, 9]])
    record = models.FuelRecord.objects.filter(engine__number="1")
    record.update(fuel=5)
    filled.page = filled.press("confirm")
    assert "the site has changed" in filled.last_message and record.get().fuel == 5
    filled.press("confirm")
    assert record.get().fuel == 9


def test_a_choice_that_was_not_previewed_stops_the_import(importer, site):
    importer.upload(sample("fleet.csv"))
    importer.press("confirm", **{"key-13": "fuel", "unit-13-fuel": "kg"})
    assert "your choices have changed" in importer.last_message and not site.engines.exists()


def test_a_double_click_imports_once(filled):
    before = history_count()
    assert filled.press("confirm").url == filled.site.get_absolute_url()
    assert "already imported" in filled.last_message and history_count() == before


def test_a_failure_leaves_nothing_half_stored(importer, site, monkeypatch):
    importer.upload(sample("fleet.csv"))
    monkeypatch.setattr(models.Overhaul, "__init__", lambda *args, **kwargs: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        importer.press("confirm")
    assert not site.stacks.exists() and not models.SheetUpload.objects.get().imported


def test_an_upload_is_its_users_alone_and_expires(importer, site):
    importer.upload(sample("fleet.csv"))
    owner = User.objects.get()
    colleague = User.objects.create_user("colleague")
    site.organisation.memberships.create(user=colleague, role=models.Role.ENGINEER)
    importer.client.force_login(colleague)
    importer.press("confirm")
    importer.client.force_login(owner)
    models.SheetUpload.objects.update(expires=timezone.now())
    importer.press("confirm")
    assert "expired" in importer.last_message and not site.engines.exists()
    sweep()
    assert not models.SheetUpload.objects.exists()


def test_an_unreadable_file_is_refused_and_not_kept(importer):
    importer.upload(b"%PDF-1.7")
    assert "fleet.csv: This is not a CSV" in importer.page.text
    assert not models.SheetUpload.objects.exists()


def test_queries_do_not_grow_with_the_engines(importer):
    counts = []
    for numbers in (range(1, 3), range(3, 25)):
        with CaptureQueriesContext(connection) as queries:
            importer.run([[*BRIEF, "ИЗАВ"], *([n, 30, 2025, 1, n] for n in numbers)])
        counts.append(sum("sheetupload" not in query["sql"] for query in queries))
    assert counts[1] <= counts[0]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("case", ["plant", "measured"])
def test_an_export_imports_back_unchanged(owner_client, store_case, case, language):
    site = store_case(case)
    site.engines.filter(number="1").update(
        name="=1+1", model="ДГ\u00a0 7", use="industrial", speed_rpm=Decimal(4000) / 3
    )
    address = reverse("sheet-export", args=[site.pk])
    content = owner_client.get(address, headers={"Accept-Language": language}).getvalue()
    name = openpyxl.load_workbook(io.BytesIO(content)).active["B2"]
    assert (name.value, name.data_type) == ("=1+1", "s")
    shown = Importer(owner_client, site).upload(content)
    assert not shown["errors"]
    assert (shown["preview"].added.count, shown["preview"].changed.count) == (0, 0)

    def plain(engine):
        years = tuple(replace(record, load_hours=()) for record in engine.years)
        return replace(engine, years=years, tests=(), abatement=())

    stored, again = load_plant(site), read(content).plant
    assert again.engines[1:] == tuple(map(plain, stored.engines[1:]))
    assert (set(again.stacks), again.run_groups) == (set(stored.stacks), stored.run_groups)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_template_has_hints_and_lists_and_is_understood(owner_client, language):
    answer = owner_client.get(reverse("sheet-template"), headers={"Accept-Language": language})
    book = openpyxl.load_workbook(io.BytesIO(answer.getvalue()))
    sheet = book.active
    validations = sheet.data_validations.dataValidation
    assert len(validations) == sheet.max_column and all(each.prompt for each in validations)
    assert '"А,Б,В,Г"' in [each.formula1 for each in validations if each.type == "list"]
    for index, value in enumerate(["1", "ДГУ", "0001", 30, 1500, 4, 2025, 1.4], start=1):
        sheet.cell(2, index, value)
    output = io.BytesIO()
    book.save(output)
    site_file = read(output.getvalue())
    assert site_file.plant.engines[0].years[0].fuel == Decimal("1.4")
    assert read(as_csv(sheet.values, encoding="cp1251")).plant == site_file.plant
    assert not [notice for notice in site_file.notices if "Column" in notice]
