"""No edit rewrites earlier years unasked. The engine has 100 kW, and 10 t in 2024 and 2025."""

import datetime
import json
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from calculations.method.fees import estimate_fee
from calculations.models import Edition
from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.models import FuelRecord
from inventory.snapshot import calculate_site
from tests.cases import case_document
from tests.pages import errors_of, form_values, submit, text_of, url

QUESTION = "This would change figures of earlier years"


@pytest.fixture
def site(store_case):
    site = store_case("figures/clean")
    site.engines.get().years.create(year=2024, fuel=10)
    return site


@pytest.fixture
def engine(site):
    return site.engines.get()


def kw_by_year(site, years=(2024, 2025)):
    return [
        round(calculate_site(site, each).totals["0337"].g_s * 3600 / Decimal("6.2"), 6)
        for each in years
    ]


def answer(client, asked, **choice):
    assert QUESTION in text_of(asked)
    saved = client.post(asked.wsgi_request.get_full_path(), form_values(asked) | choice)
    assert saved.status_code == 302


def test_the_question_shows_both_outcomes_and_saves_nothing(owner_client, site, engine):
    edits = engine.history.count()
    asked = submit(owner_client, url("engine-edit", engine), operating_power_kw="80", stack="new")
    assert f"{QUESTION}: 2024 " in text_of(asked)
    assert "Engine 1: 0301 Nitrogen dioxide, g/s 0.2133333 0.1706667" in text_of(asked)
    assert (kw_by_year(site), engine.history.count(), site.stacks.count()) == ([100, 100], edits, 1)
    assert QUESTION in text_of(owner_client.post(url("engine-edit", engine), form_values(asked)))


@pytest.mark.parametrize("applies, kw", [("all", [80, 80]), ("from", [100, 80])])
def test_each_answer_does_what_it_says(owner_client, site, engine, applies, kw):
    asked = submit(owner_client, url("engine-edit", engine), operating_power_kw="80")
    answer(owner_client, asked, applies=applies)
    assert kw_by_year(site) == kw
    assert ("2024 Operating power, kW —" in text_of(owner_client.get(url("engine", engine)))) == (
        applies == "from"
    )


def test_a_new_category_leaves_last_years_fee(owner_client, site):
    site.engines.get().years.create(year=2026, fuel=10)
    fee = estimate_fee(calculate_site(site, 2025)).total_rub
    asked = submit(owner_client, url("site-edit", site), protected_territory="on")
    assert f"The whole site: fee, roubles {fee}" in text_of(asked)
    answer(owner_client, asked, applies="from", applies_from="2026")
    assert estimate_fee(calculate_site(site, 2025)).total_rub == fee
    assert estimate_fee(calculate_site(site, 2026)).territory_multiplier == 2


def test_what_changes_no_known_figure_asks_nothing(owner_client, site, engine):
    stack = site.stacks.get()
    site.stacks.update(height_m=None)
    for address, typed in (
        (url("engine-edit", engine), {"name": "Renamed", "cylinders": "8"}),
        (url("stack-edit", stack), {"height_m": "7"}),
        (url("stack-edit", stack), {"number": "0007"}),
        (url("site-edit", site), {"town": "Elsewhere"}),
    ):
        assert submit(owner_client, address, typed).status_code == 302, typed


def test_the_year_in_hand_is_not_an_earlier_one_until_it_is_left(owner_client, store_case):
    site = store_case("figures/clean")
    engine = site.engines.get()
    assert submit(owner_client, url("engine-edit", engine), rated_power_kw="110").status_code == 302
    next_year = url("engine-edit", engine, year=2026)
    assert QUESTION in text_of(submit(owner_client, next_year, rated_power_kw="120"))
    FuelRecord.history.update(history_date=timezone.now() - datetime.timedelta(days=31))
    assert QUESTION in text_of(
        submit(owner_client, url("engine-edit", engine), rated_power_kw="120")
    )
    submit(owner_client, url("engine-edit", engine), rated_power_kw="120", change_from="2026")
    assert kw_by_year(site, (2025, 2026)) == [110, 120]


def test_a_grid_asks_once_for_all_its_rows(owner_client, site):
    second = site.stacks.create(number="0002", height_m=5)
    site.engines.create(number="2", rated_power_kw=100, stack=second)
    typed = {f"{stack.pk}.height_m": "12" for stack in site.stacks.all()}
    answer(owner_client, submit(owner_client, url("stack-grid", site), typed), applies="from")
    heights = [[each.height_m for each in calculate_site(site, y).sources] for y in (2024, 2025)]
    assert heights == [[6, 5], [12, 12]]


def test_a_run_group_and_another_source_keep_their_past(owner_client, site, engine):
    group = site.run_groups.create(name="Hall", running_at_once=2)
    site.engines.create(number="2", rated_power_kw=100, speed_rpm=1500)
    site.engines.update(run_group=group, stack=None)
    asked = submit(owner_client, url("run-group-edit", group), running_at_once="1")
    assert "The sources concerned, together" in text_of(asked)
    answer(owner_client, asked, applies="from")
    assert kw_by_year(site) == [200, 100]

    source = site.other_sources.create(kind="organised", number="0002", name="Boiler", height_m=9)
    answer(
        owner_client,
        submit(owner_client, url("other-source-edit", source), height_m="15"),
        applies="from",
    )
    assert [calculate_site(site, y).sources[0].height_m for y in (2024, 2025)] == [9, 15]


def test_a_site_switches_edition_from_a_year(owner_client, site):
    edition = Edition.objects.get()
    edition.pk, edition.name, edition.is_default = None, "Next", False
    edition.factors["1"]["Б"]["CO"] = Decimal("3.1")
    edition.save()
    asked = owner_client.post(url("site-editions", site), {"edition": edition.pk})
    answer(owner_client, asked, applies="from", edition=edition.pk)
    assert kw_by_year(site) == [100, 50]
    assert "0.1722222" in text_of(owner_client.get(url("engine", site.engines.get(), year=2024)))


def test_an_earlier_edition_follows_its_renaming_and_cannot_be_deleted(site, admin_client):
    edition = Edition.objects.get()
    edition.pk, edition.name, edition.is_default = None, "Former", False
    edition.factors["1"]["Б"]["CO"] = Decimal("3.1")
    edition.save()
    site.earlier = [{"until_year": 2024, "edition": "Former"}]
    site.save()
    edition.name = "Renamed"
    edition.save()
    site.refresh_from_db()
    assert kw_by_year(site) == [50, 100]
    admin_client.post(url("admin:calculations_edition_delete", edition), {"post": "yes"})
    assert Edition.objects.filter(name="Renamed").exists()


def test_an_earlier_stack_follows_its_renumbering_and_its_deletion(owner_client, site, engine):
    old, new = site.stacks.get(), site.stacks.create(number="0002")
    answer(
        owner_client, submit(owner_client, url("engine-edit", engine), stack=new.pk), applies="from"
    )
    submit(owner_client, url("stack-edit", old), number="0009")
    assert [calculate_site(site, y).sources[0].number for y in (2024, 2025)] == ["0009", "0002"]
    assert "applies to earlier years too" in text_of(owner_client.get(url("stack-delete", old)))
    owner_client.post(url("stack-delete", old))
    assert "missing-stack" in [finding.code for finding in calculate_site(site, 2024).errors]


def test_earlier_values_are_edited_checked_and_deleted(owner_client, store_case):
    site = store_case("figures/derated-from-2025")
    address = reverse("earlier-edit", args=["engine", site.engines.get().pk])
    row = "2024.operating_power_kw"
    refused = submit(owner_client, address, {f"{row}.value": "150"})
    assert (
        "In 2024 and before: The operating power cannot exceed"
        in errors_of(refused)[f"{row}.value"]
    )
    submit(owner_client, address, {f"{row}.value": "90,5", f"{row}.until": "2023"})
    assert kw_by_year(site, (2023, 2024)) == [Decimal("90.5"), 80]
    submit(owner_client, address, {"2023.operating_power_kw.remove": "on"})
    assert site.engines.get().earlier == []


def with_earlier(*entries):
    document = case_document("figures/clean")
    document["engines"][0] |= {"operating_power_kw": 80, "earlier": list(entries)}
    return json.dumps(document).encode()


def test_each_key_takes_its_own_nearest_entry_and_survives_a_round_trip(owner):
    content = with_earlier(
        {"until_year": 2024, "operating_power_kw": 90, "stack": 1, "cylinders": None},
        {"until_year": 2021, "operating_power_kw": None},
        {"until_year": 2022, "rated_power_kw": 120, "foreign_reduction": False},
    )
    site = store_site(read_site_file(content), owner, None, "site-file")
    assert kw_by_year(site, range(2021, 2026)) == [120, 90, 90, 90, 80]
    assert (
        read_site_file(write_site_file(site_file_of(site))).plant == read_site_file(content).plant
    )


@pytest.mark.parametrize(
    "entries, message",
    [
        ([{"operating_power_kw": 5}], "earlier[0], until_year: This field is required"),
        ([{"until_year": 2024, "rated_power_kw": None}], "rated_power_kw: This field is required"),
        ([{"until_year": 2024, "number": "2"}], "number: This key is not known"),
        ([{"until_year": 2024, "speed_rpm": "fast"}], "speed_rpm"),
        ([{"until_year": 2024, "stack": "0044"}], "“0044” is not listed on this site"),
        ([{"until_year": 2024, "rated_power_kw": 50}], "In 2024 and before: The operating power"),
        (
            [{"until_year": 2024, "cylinders": 4}, {"until_year": 2024, "cylinders": 8}],
            "given twice",
        ),
        ([5], "Expected a list of records"),
    ],
)
def test_a_bad_earlier_value_is_refused_by_name(db, entries, message):
    with pytest.raises(RefusedError) as refusal:
        read_site_file(with_earlier(*entries))
    assert message in str(refusal.value)
