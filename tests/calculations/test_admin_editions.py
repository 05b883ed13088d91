from decimal import Decimal as D

import pytest
from django.urls import reverse

from calculations.models import Edition
from calculations.snapshot import UnusableEditionError, load_edition
from inventory.snapshot import calculate_site
from tests.pages import form_values, submit

NOX, CO = "factors-3-2-NOx", "factors-1-1-CO"  # table 3 group Б, and table 1 group А
RUSSIAN = {"Accept-Language": "ru"}


def url(action, edition=None):
    return reverse(f"admin:calculations_edition_{action}", args=[edition.pk] if edition else [])


@pytest.fixture
def shipped(db):
    return Edition.objects.get()


@pytest.fixture
def make_copy(admin_client, shipped):
    def make(changes=()):
        response = submit(admin_client, f"{url('add')}?copy={shipped.pk}", changes, name="Новая")
        assert response.status_code == 302
        return Edition.objects.get(name="Новая")

    return make


def history(client, address):
    return [
        (entry.who, entry.action, [(c.label, c.old, c.new) for c in entry.changes])
        for entry in client.get(address).context["entries"]
    ]


def test_an_edit_shows_in_the_next_calculation_and_in_the_history(
    admin_client, shipped, store_case
):
    site = store_case("one-engine")
    assert submit(admin_client, url("change", shipped), {NOX: "42,5"}).status_code == 302
    assert calculate_site(site, 2025).totals["0301"].t_yr == D("0.34")  # 0.8 × 42.5 × 10 / 1000
    edit, loaded = history(admin_client, url("history", shipped))
    assert edit == ("admin", "changed", [("Factors / Table 3 / Б / NOx", "40", "42.5")])
    assert loaded[:2] == ("", "added")


def test_saving_the_russian_page_as_it_is_changes_nothing(admin_client, shipped):
    before = load_edition()
    values = form_values(admin_client.get(url("change", shipped), headers=RUSSIAN))
    assert (values[CO], values["factors-1-1-BaP"]) == ("7,2", "0,000013")
    assert admin_client.post(url("change", shipped), values, headers=RUSSIAN).status_code == 302
    assert load_edition() == before
    assert len(history(admin_client, url("history", shipped))) == 1


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (NOX, "-1"),
        (NOX, "0,00"),
        (NOX, "NaN"),
        (NOX, "1e9"),
        (NOX, ""),
        ("foreign_divisors-CO", "0"),
        ("group_bounds-2-max_power_kw", "70"),
        ("group_bounds-4-cylinders_over", "2.5"),
    ],
)
def test_a_bad_cell_is_marked_and_the_rest_kept(admin_client, shipped, cell, text):
    before = load_edition()
    response = submit(admin_client, url("change", shipped), {CO: "7,3", cell: text})
    assert response.context["adminform"].form.errors.keys() - {"__all__"} == {cell}
    assert form_values(response)[CO] == "7,3"
    assert load_edition() == before


def test_a_copy_has_the_values_but_neither_the_lock_nor_the_default(shipped, make_copy):
    Edition.objects.update(locked=True)
    copy = make_copy()
    assert (copy.factors, copy.group_bounds) == (shipped.factors, shipped.group_bounds)
    assert copy.foreign_divisors == shipped.foreign_divisors
    assert not (copy.locked or copy.is_default)


def test_an_incomplete_edition_is_saved_but_not_used(admin_client, shipped, make_copy):
    copy = make_copy({NOX: ""})
    assert copy.empty_cells == 1
    admin_client.post(url("make_default", copy))
    assert load_edition().name == shipped.name
    with pytest.raises(UnusableEditionError):
        load_edition(copy.name)
    submit(admin_client, url("change", copy), {NOX: "41"})
    admin_client.post(url("make_default", copy))
    assert load_edition().factors[3]["Б"]["NOx"] == 41


def test_an_edition_in_use_stays_whole(admin_client, shipped, make_copy, store_case):
    copy, site = make_copy(), store_case("one-engine")
    site.edition = copy
    site.save()
    for edition in (shipped, copy):
        assert "must stay complete" in submit(admin_client, url("change", edition), {NOX: ""}).text
        refusal = admin_client.post(url("delete", edition), {"post": "yes"}, follow=True)
        assert "cannot be deleted" in refusal.text and site.name not in refusal.text
    assert [edition.empty_cells for edition in Edition.objects.all()] == [0, 0]


def test_a_deleted_edition_stays_in_the_history(admin_client, make_copy):
    admin_client.post(url("delete", make_copy()), {"post": "yes"})
    who, action, changes = history(admin_client, url("changes"))[0]
    assert (who, action, Edition.objects.count()) == ("admin", "deleted", 1)
    assert ("Group bounds / Г / Cylinders, more than", "30", "") in changes


def test_a_locked_edition_is_read_only_but_can_become_the_default(admin_client, make_copy):
    copy = make_copy()
    typed = form_values(admin_client.get(url("change", copy))) | {NOX: "41"}
    Edition.objects.filter(pk=copy.pk).update(locked=True)

    page = admin_client.get(url("change", copy))
    assert not {NOX, "name"} & form_values(page).keys()
    assert f"?copy={copy.pk}" in page.text and ">10.3<" in page.text
    refused = admin_client.post(url("change", copy), typed)
    assert "An issued report used this edition" in refused.text
    admin_client.post(url("delete", copy), {"post": "yes"})
    admin_client.post(url("make_default", copy))
    assert (load_edition().name, load_edition().factors[3]["Б"]["NOx"]) == (copy.name, 40)

    same_name = admin_client.post(url("change", copy), form_values(refused) | {"_saveasnew": "1"})
    assert "already exists" in same_name.text and 'name="_saveasnew"' in same_name.text
    rescued = form_values(same_name) | {"name": "Третья", "_saveasnew": "1"}
    assert admin_client.post(url("change", copy), rescued).status_code == 302
    assert load_edition("Третья").factors[3]["Б"]["NOx"] == 41


def test_the_second_administrator_is_told_and_both_edits_survive(admin_client, shipped):
    second = form_values(admin_client.get(url("change", shipped))) | {CO: "7.5"}
    submit(admin_client, url("change", shipped), {NOX: "41"})
    told = admin_client.post(url("change", shipped), second)
    assert "Someone else saved changes" in told.text
    assert load_edition().factors[1]["А"]["CO"] == D("7.2")
    assert admin_client.post(url("change", shipped), form_values(told)).status_code == 302
    factors = load_edition().factors
    assert (factors[1]["А"]["CO"], factors[3]["Б"]["NOx"]) == (D("7.5"), 41)
