"""The 2-ТП and fee pages and documents. Their figures are worked out in tests/calculations."""

import io
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse
from django.utils import translation

from calculations.method.site import calculate
from calculations.models import FeeRate
from inventory.models import FuelRecord, Permit
from inventory.reports.fee import fee_document
from inventory.reports.form_2tp import form_2tp_document
from inventory.reports.writers import write
from tests.pages import form_values, main_of, submit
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
    site.category = "II"
    site.save()
    submit(owner_client, url("permits", site), {"2025-0301": "0,3"})
    submit(owner_client, url("permits", site, 2026), {"2026-0301": "1"})
    page = owner_client.get(url("fee", site)).text
    assert ">503.75<" in page and ">70.08<" in page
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


def test_a_new_rate_is_offered_its_years_index(admin_client):
    FeeRate.objects.filter(year=2025, substance="0301").delete()
    address = reverse("admin:calculations_feerate_add")
    assert form_values(admin_client.get(f"{address}?year=2025"))["index"] == "1.045"
    typed = {"substance": "0301", "rub_per_t": "200"}
    submit(admin_client, address, typed, year="2025")
    assert FeeRate.objects.get(year=2025, substance="0301").index == Decimal("1.045")
    assert "first rate" in submit(admin_client, address, typed, year="2040").text


@pytest.mark.parametrize(
    ("name", "working"),
    [
        ("fee", "40 · 10 / 1000 · 0.8 = 0.320000 t/yr"),
        ("form-2tp", "0304 Nitrogen monoxide: 0.052000 · 1.53"),
        ("pek", "9.6 · 100 / 3600 · 0.8 = 0.2133333 g/s"),
        ("dvos", "40 · 10 / 1000 · 0.8 = 0.320000 t/yr"),
    ],
)
def test_a_figure_opens_its_working(owner_client, site, name, working):
    page = main_of(owner_client.get(url(name, site)))
    opened = [page.get_element_by_id(each) for each in page.xpath("//td/button/@popovertarget")]
    assert any(working in each.text for each in opened)


def test_carbon_dioxide_is_beside_the_totals_and_in_no_form(owner_client, site):
    assert "31.490 t of CO2" in owner_client.get(url("site", site)).text
    assert "31.49" not in owner_client.get(url("form-2tp", site)).text
