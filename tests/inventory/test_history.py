import re

from django.urls import reverse
from django.utils import translation

from calculations.history import Change
from inventory.demo import add_demo
from inventory.history import history_of
from inventory.models import Site
from tests.pages import submit, text_of, url


def history(client, record, **query):
    return text_of(client.get(reverse("history", args=[record._meta.model_name, record.pk]), query))


def test_an_engines_page_shows_who_changed_what(owner_client, store_case):
    site = store_case("plant")
    engine = site.engines.get(number="1")
    submit(owner_client, url("engine-edit", engine), rated_power_kw="230,5")
    submit(owner_client, url("fuel-grid", site), {f"{engine.pk}.fuel": "150"})
    owner_client.post(url("stack-delete", engine.stack))

    page = text_of(owner_client.get(url("engine", engine)))
    assert "owner Engine № 1 АСДА-200 № 1 changed Rated power, kW: 220 → 230.5" in page
    assert "owner Fuel record 2025 (№ 1) changed Fuel used: 142.5 → 150" in page
    assert "changed Stack: 0001" in page
    assert "owner site file Fuel record 2025 (№ 1) added" in page


def test_a_sites_history_keeps_what_was_deleted_and_nothing_of_other_sites(
    owner_client, store_case
):
    site, other = store_case("measured"), store_case("plant")
    owner_client.post(url("engine-delete", site.engines.get(number="2")))

    page = history(owner_client, site)
    assert "Engine № 2 ДГУ-400 deleted" in page
    assert "Modes / № 2 / reading / NOx: 980" in page
    assert "АСДА" not in page
    assert "ДГУ-400" not in history(owner_client, other)


def test_history_is_paged(owner_client, store_case):
    stack = store_case("one-engine").stacks.get()
    for height in range(10, 70):
        stack.height_m = height
        stack.save()
    first, second = history(owner_client, stack), history(owner_client, stack, page=2)
    assert "19 → 20" in first
    assert "18 → 19" in second
    assert "18 → 19" not in first


def test_the_demos_history_is_in_words(owner):
    add_demo(owner)
    with translation.override("ru"):
        entries = history_of(Site.objects.get(), 0, 1000)
    shown = {(change.label, change.new) for entry in entries for change in entry.changes}
    assert {
        ("Роза ветров, %", "12; 9; 8; 11; 17; 18; 14; 11"),
        ("Топливо по месяцам / Январь", "1"),
        ("Единицы / CO", "г/кВт·ч"),
    } <= shown
    assert [each for each in shown if re.search(r"\b[a-z_]{4,}", " ".join(each))] == []


def test_a_month_entered_late_is_the_only_change(store_case):
    record = store_case("one-engine").engines.get().years.get()
    march, february = ({"from_month": m, "to_month": m, "fuel": m} for m in (3, 2))
    for record.periods in ([march], [february, march]):
        record.save()
    [entry] = history_of(record, 0, 1)
    assert entry.changes == [Change("Fuel by month / February", "", "2")]
