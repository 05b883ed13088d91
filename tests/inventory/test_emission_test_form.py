from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from calculations.method.readings import UNITS
from inventory.exchange.storing import unsaved
from inventory.records import freeze
from tests.building import emission_test, mode
from tests.pages import form_values


@pytest.fixture
def engine(store_case):
    """400 kW at 1500 rpm, with a D2 measurement."""
    return store_case("measured").engines.get(number="2")


@pytest.fixture
def edit_url(engine):
    return reverse("test-edit", args=[engine.tests.get().pk])


@pytest.fixture
def add_url(engine):
    return reverse("test-add", args=[engine.pk])


def grid(columns, *rows):
    return {
        f"modes.{index}.{column}": text
        for index, row in enumerate(rows)
        for column, text in zip(columns.split(), row, strict=True)
    }


def column(response, name):
    form = response.context["form"]
    return [form[f"modes.{row}.{name}"].value() or "" for row in range(form.row_count)]


HEAD = {"kind": "maker", "date": "01.05.2024", "document": "Sheet", "units.NOx": "g/kWh"}


def test_a_data_sheet_is_saved_from_russian_input(owner_client, engine, add_url):
    rows = grid("power_kw NOx", ("1 000,5", "9,1"), ("", ""), ("0", "35,5 г/ч"))
    response = owner_client.post(add_url, HEAD | rows, headers={"accept-language": "ru"})
    saved = engine.tests.get(document="Sheet")
    assert response.url == saved.get_absolute_url()
    assert freeze(saved).units == {"NOx": "g/kWh"}
    assert freeze(saved).modes == (
        mode(1000.5, {"NOx": 9.1}),
        mode(0, {"NOx": 35.5}, units={"NOx": "g/h"}),
    )


@pytest.mark.parametrize(
    ("changes", "field", "message"),
    [
        (
            dict.fromkeys(grid("mode power_kw fuel_kg_h o2_pct CO NOx", "123456"), ""),
            "modes",
            "Missing modes of cycle D2: 1.",
        ),
        ({"modes.4.mode": "4"}, "modes.4.mode", "given twice"),
        ({"modes.4.mode": "6"}, "modes.4.mode", "has no mode 6"),
        ({"modes.2.power_kw": ""}, "modes.2.power_kw", "required"),
        ({"modes.2.power_kw": "0"}, "modes.2.power_kw", "cannot be zero"),
        (
            {"cycle": "", "modes.4.power_kw": "0", "modes.4.CO": "3 g/kWh"},
            "modes.4.CO",
            "zero power",
        ),
        ({"modes.1.o2_pct": ""}, "modes.1.NOx", "needs the exhaust flow"),
        ({"modes.1.C": "5", "units.C": "ppm-dry"}, "modes.1.C", "not a gas"),
        ({"modes.3.o2_pct": "21"}, "modes.3.o2_pct", "less than 21"),
        ({"modes.3.NOx": "-1"}, "modes.3.NOx", "Must be from 0"),
        ({"modes.3.NOx": "5 parsecs"}, "modes.3.NOx", "not a number"),
        ({"modes.3.NOx": "1,250"}, "modes.3.NOx", "two ways"),
        ({"cycle": "C1", "modes.4.power_kw": "1e99"}, "modes.4.power_kw", "Must be from 0"),
        ({"units.NOx": ""}, "units.NOx", "Choose a unit"),
    ],
)
def test_bad_input_is_marked_at_its_field_and_the_grid_is_kept(
    owner_client, engine, edit_url, changes, field, message
):
    before = freeze(engine.tests.get())
    posted = form_values(owner_client.get(edit_url)) | changes
    response = owner_client.post(edit_url, posted)

    [error] = response.context["form"].errors[field]
    assert message in error and message in response.text
    shown = form_values(response)
    assert all(shown[name] == text for name, text in posted.items() if "csrf" not in name)
    assert freeze(engine.tests.get()) == before


def test_an_error_finds_its_cell_past_an_empty_row(owner_client, add_url):
    rows = grid("power_kw NOx", ("", ""), ("100", "9"), ("", ""), ("0", "9"))
    assert list(owner_client.post(add_url, HEAD | rows).context["form"].errors) == ["modes.3.NOx"]


def test_an_empty_grid_and_one_of_101_modes_are_refused(owner_client, add_url):
    for count, message in ((0, "at least one mode"), (101, "At most 100")):
        rows = grid("power_kw NOx", *[("100", "9")] * count)
        assert message in owner_client.post(add_url, HEAD | rows).context["form"].errors["modes"][0]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_saving_an_imported_test_unchanged_loses_nothing(owner_client, engine, language):
    flows = {"fuel_kg_h": 20.125, "air_kg_h": 900, "exhaust_nm3_h": 700, "o2_pct": 0}
    modes = [
        mode(
            1.125 + index,
            {"NOx": 1.25, "BaP": 1.2e-9, "CO": 0},
            mode=100 - index,
            speed_rpm=1500,
            duration_min=12,
            units={"NOx": UNITS[index % len(UNITS)], "SO2": "g/s"},
            **flows,
        )
        for index in range(100)
    ]
    details = {"laboratory": "Lab", "procedure": "One\nTwo", "gas_pressure_kpa": -0.5}
    test = emission_test(modes, peak_torque_rpm=900, off_full_load_curve=True, **details)
    test = replace(test, units={"BaP": "g/s", "CO": "g/h", "CH": "ppm-wet"})
    record = unsaved(test, engine=engine)
    record.save()
    url, headers = reverse("test-edit", args=[record.pk]), {"accept-language": language}

    response = owner_client.post(
        url, form_values(owner_client.get(url, headers=headers)), headers=headers
    )
    assert response.status_code == 302
    record.refresh_from_db()
    assert freeze(record) == test


def test_choosing_a_cycle_lays_out_its_modes_around_what_was_typed(owner_client, engine, add_url):
    rows = grid("power_kw NOx", ("100", "12"), ("", ""), ("395", "oops"))
    response = owner_client.post(add_url, HEAD | rows | {"cycle": "D2", "preview": "modes"})

    modes = zip(*(column(response, name) for name in ("mode", "power_kw", "NOx")), strict=True)
    assert sorted(modes) == [
        ("1", "395", "oops"),
        ("2", "", ""),
        ("3", "", ""),
        ("4", "100", "12"),
        ("5", "", ""),
    ]
    assert "75 % torque, 300 kW" in response.text
    assert not response.context["form"].errors and engine.tests.count() == 1


def test_a_shorter_cycle_drops_no_row_with_data(owner_client, edit_url):
    posted = form_values(owner_client.get(edit_url)) | {"cycle": "D1", "preview": "modes"}
    response = owner_client.post(edit_url, posted)
    assert column(response, "NOx") == ["1050", "980", "810", "520", "300"]
    assert response.text.count("Not a mode of this cycle") == 2


def test_the_layout_applies_the_intermediate_speed_rule(owner_client, add_url):
    posted = {"cycle": "F", "peak_torque_rpm": "1400", "preview": "modes"}
    assert "1125 rpm" in owner_client.post(add_url, posted).text  # 75 % of 1500


def test_a_second_editor_is_told_even_after_a_layout_and_both_inputs_stay(
    owner_client, engine, edit_url
):
    opened = form_values(owner_client.get(edit_url))
    assert owner_client.post(edit_url, opened | {"modes.0.NOx": "7 g/kWh"}).status_code == 302

    laid_out = owner_client.post(edit_url, opened | {"modes.1.CO": "26", "preview": "modes"})
    told = owner_client.post(edit_url, form_values(laid_out))
    assert "Someone else saved changes" in told.text
    assert owner_client.post(edit_url, form_values(told)).status_code == 302
    first, second, *_ = freeze(engine.tests.get()).modes
    assert (first.values["NOx"], first.units) == (Decimal(7), {"NOx": "g/kWh"})
    assert second.values["CO"] == 26


def test_findings_have_their_anchors(owner_client, edit_url):
    page = owner_client.get(edit_url).text
    assert [page.count(f' id="id_{name}"') for name in ("date", "cycle", "modes")] == [1, 1, 1]
