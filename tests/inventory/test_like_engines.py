"""What is entered once for many like engines: a run group, a device, a corrected data sheet."""

from decimal import Decimal

import pytest

from inventory.models import Abatement, EmissionTest, FuelRecord
from inventory.snapshot import calculate_site
from inventory.wording._alike import numbers_text
from tests.pages import errors_of, form_values, main_of, submit, text_of, url

SCR = {"technology": "scr", "protocol": "№ 7", "efficiency_pct.NOx": "75"}


@pytest.fixture
def site(owner_client, store_case):
    """Four sets of group Б and 100 kW."""
    site = store_case("one-engine")
    site.engines.update(name="ДГУ-1")
    submit(owner_client, url("engine-copies", site.engines.get()), count="3")
    return site


def ticks(site, *numbers):
    return {f"engines.{each.pk}": each.pk for each in site.engines.filter(number__in=numbers)}


def sets_running(site, year=2025):
    """The site's NO2 in those of one uncleaned set."""
    one = Decimal("0.8") * Decimal("9.6") * 100 / 3600
    return round(calculate_site(site, year).totals["0301"].g_s / one, 6)


def test_copies_are_named_by_their_numbers(site):
    assert sorted(site.engines.values_list("name", flat=True)) == [f"ДГУ-{n}" for n in range(1, 5)]


def test_a_group_takes_its_engines_on_its_own_form(owner_client, site):
    typed = {"name": "Зал", "running_at_once": "1"} | ticks(site, "1", "2", "3")
    submit(owner_client, url("run-group-add", site), typed)
    assert sets_running(site) == 2

    address = url("run-group-edit", group := site.run_groups.get())
    opened = form_values(owner_client.get(address))
    site.engines.filter(number="4").update(run_group=group)  # by someone else
    del opened[ticks(site, "3").popitem()[0]]
    owner_client.post(address, opened)
    assert sorted(group.engines.values_list("number", flat=True)) == ["1", "2", "4"]


def test_a_new_group_asks_before_it_changes_an_earlier_year(owner_client, site):
    for engine in site.engines.all():
        engine.years.create(year=2024, fuel=5)
    address = url("run-group-add", site, year=2025)
    typed = {"name": "Зал", "running_at_once": "1"} | ticks(site, "1", "2", "3", "4")
    assert "earlier years: 2024" in text_of(submit(owner_client, address, typed))
    assert not site.run_groups.exists()
    owner_client.post(address, typed | {"applies": "from", "applies_from": "2025"})
    assert (sets_running(site, 2024), sets_running(site)) == (4, 1)


def test_a_device_is_added_and_changed_on_the_ticked_engines(owner_client, site):
    first, ticked = site.engines.get(number="1"), ticks(site, "2", "3")
    submit(owner_client, url("abatement-add", first), SCR | ticked | {"inventory_number": "A"})
    assert sets_running(site) == Decimal("1.75")
    Abatement.objects.filter(engine__number="2").update(inventory_number="B")

    address = url("abatement-edit", first.abatement.get())
    submit(owner_client, address, ticked | {"efficiency_pct.NOx": "50"})
    assert sets_running(site) == Decimal("2.5")
    assert sorted(Abatement.objects.values_list("inventory_number", flat=True)) == ["", "A", "B"]


def test_a_copied_device_is_never_credited_on_top_of_its_like(owner_client, site):
    submit(owner_client, url("abatement-add", site.engines.get(number="2")), SCR)
    address = url("abatement-add", site.engines.get(number="1"))
    refused = submit(owner_client, address, SCR | ticks(site, "2", "3"))
    assert list(errors_of(refused)) == ["engines"] and Abatement.objects.count() == 1


@pytest.mark.parametrize(("ticked", "changed"), [(True, ["1", "2", "3"]), (False, ["1"])])
def test_a_data_sheet_is_corrected_with_its_copies(owner_client, site, ticked, changed):
    for engine in site.engines.all():
        nox = Decimal(9 if engine.number == "4" else 7)
        modes = [{"power_kw": Decimal(100), "values": {"NOx": nox}}]
        sheet = {"kind": "maker", "date": "2024-01-01", "units": {"NOx": "g/kWh"}, "modes": modes}
        engine.tests.create(document="Паспорт", **sheet)
    address = url("test-edit", EmissionTest.objects.get(engine__number="1"))
    typed = form_values(owner_client.get(address)) | {"document": "Паспорт, ред. 2"}
    if not ticked:
        del typed["copies_too"]
    owner_client.post(address, typed)
    corrected = EmissionTest.objects.filter(document="Паспорт, ред. 2")
    assert sorted(corrected.values_list("engine__number", flat=True)) == changed


def test_a_warning_on_every_engine_is_said_and_accepted_once(owner_client, site):
    unconfirmed = SCR | {"protocol": ""} | ticks(site, "2", "3", "4")
    submit(owner_client, url("abatement-add", site.engines.get(number="1")), unconfirmed)
    shown = "//li[@data-code='abatement-unconfirmed']"
    for page in ("site", "filing"):
        [line] = main_of(owner_client.get(url(page, site, year=2025))).xpath(shown)
        assert "Engines 1–4 (4 in all)" in line.text_content()
    submit(owner_client, line.xpath(".//a[@class='accept']/@href")[0], reason="Ещё не измерено")
    assert len(site.reports.get().accepted) == 4
    assert not main_of(owner_client.get(url("site", site, year=2025))).xpath(shown)


def test_numbers_in_a_row_become_a_range():
    numbers = ["0001", "0002", "0003", "0005", "0006", "ДГ-9", "ДГ-10", "ДГ-11", "12", "А"]
    assert numbers_text(numbers) == "0001–0003, 0005, 0006, ДГ-9–ДГ-11, 12, А"
    assert numbers_text(numbers, most=2) == "0001–0003, 0005…"


def test_test_runs_are_entered_once_but_must_fit_each_engine_s_hours(owner_client, site):
    FuelRecord.objects.update(hours=500)
    FuelRecord.objects.filter(engine__number="4").update(hours=10)
    address = url("regimes-edit", FuelRecord.objects.get(engine__number="1"))
    typed = {"regimes.0.name": "Проверка", "regimes.0.power_kw": "10", "regimes.0.hours": "12"}
    refused = submit(owner_client, address, typed | ticks(site, "2", "4"))
    assert errors_of(refused)["engines"].startswith("№ 4")
    submit(owner_client, address, typed | ticks(site, "2", "3"))
    records = FuelRecord.objects.order_by("engine__number")
    assert [len(each.regimes) for each in records] == [1, 1, 1, 0]
