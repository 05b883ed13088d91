"""The 2-ТП and fee pages and documents. Their figures are worked out in tests/calculations."""

import io
from dataclasses import replace

import openpyxl
import pytest
from django.urls import reverse
from django.utils import translation

from calculations.method.site import calculate
from inventory.models import FuelRecord, Permit
from inventory.reports.fee import fee_document
from inventory.reports.form_2tp import form_2tp_document
from inventory.reports.writers import write
from tests.html_forms import form_values, submit
from tests.paperwork import one_engine


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def url(name, site, year=2025):
    return f"{reverse(name, args=[site.pk])}?year={year}"


def test_the_worksheet_page(owner_client, site):
    page = owner_client.get(url("form-2tp", site), headers={"Accept-Language": "ru"}).text
    for text in (">0,855<", ">5,50E-07<", "сдавать не требуется", "таблицы 3.7 (0,827001 т)"):
        assert text in page


def test_the_fee_page_gives_sources_working_and_projection(owner_client, site):
    page = owner_client.get(url("fee", site)).text
    assert ">106.79<" in page and "0.32 · 209.59 · 1.045 = 70.09" in page
    assert "Постановление № 1034 (from a secondary source)" in page
    assert ">629.09<" in page  # 0.32 × 1965.9 in 2030
    assert "/admin/" not in page


def test_a_year_with_no_rates_says_so_and_leads_staff_to_them(owner, owner_client, site):
    FuelRecord.objects.update(year=2024)
    owner.is_staff = True
    owner.save()
    page = owner_client.get(url("fee", site, 2024)).text
    assert "no rate for 2024: 0301, 0304" in page and ">0.00<" not in page
    assert reverse("admin:calculations_feerate_add") in page


@pytest.mark.parametrize("name", ["form-2tp", "fee"])
def test_missing_fuel_is_named_and_never_shown_as_zero(owner_client, site, name):
    page = owner_client.get(url(name, site, 2026)).text
    assert "no fuel for 2026: engines 1." in page and ">0.00" not in page
    site.engines.all().delete()
    assert "no stationary source" in owner_client.get(url(name, site)).text


def test_a_new_permit_leaves_earlier_years_alone(owner_client, site):
    submit(owner_client, url("permits", site), {"2025-0301": "0,3"})
    submit(owner_client, url("permits", site, 2026), {"2026-0301": "1"})
    page = owner_client.get(url("fee", site)).text
    assert ">175.22<" in page and ">70.08<" in page
    submit(owner_client, url("permits", site, 2026), {"2025-0301": ""})
    assert list(Permit.objects.values_list("from_year", "t_yr")) == [(2026, 1)]


def test_input_in_a_column_that_another_user_emptied_is_kept(owner_client, site):
    permit = site.permits.create(substance_id="0301", from_year=2020, t_yr=1)
    typed = form_values(owner_client.get(url("permits", site))) | {"2020-0337": "5"}
    permit.delete()
    told = owner_client.post(url("permits", site), typed)
    assert "Someone else saved changes" in told.text
    owner_client.post(url("permits", site), form_values(told))
    assert list(Permit.objects.values_list("substance", "from_year")) == [("0337", 2020)]


@pytest.mark.parametrize(("build", "total"), [(form_2tp_document, 0.855), (fee_document, 106.79)])
def test_documents(reference, django_assert_num_queries, build, total):
    plant = one_engine()
    plant = replace(plant, site=replace(plant.site, name="=1+1"))
    with django_assert_num_queries(0), translation.override("ru"):
        document = build(calculate(plant, reference, 2025))
        unfinished = build(calculate(plant, reference, 2031))
    assert (document.mark, unfinished.mark) == ("", "ПРОЕКТ")
    assert write(unfinished, "xlsx")
    book = openpyxl.load_workbook(io.BytesIO(write(document, "xlsx")))
    cells = {(cell.value, cell.data_type) for sheet in book for row in sheet for cell in row}
    assert {(total, "n"), ("=1+1", "s")} <= cells
