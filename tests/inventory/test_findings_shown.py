"""Whatever shows a year's figures shows the findings that bear on them."""

import pytest
from django.utils import translation

from calculations.method.site import calculate
from inventory.reports.fee import fee_document
from inventory.reports.form_2tp import form_2tp_document
from tests.inventory.reports.reading import prose
from tests.inventory.reports.sites import case
from tests.pages import main_of, text_of, url

TOO_LITTLE = "0.1 t of fuel is too little for 6000 h"
DROPPED = "200 t of fuel is recorded for 2025"


@pytest.mark.parametrize("page", ["site", "form-2tp", "fee", "charts", "site-editions", "filing"])
def test_a_sites_pages_show_them(owner_client, store_case, page):
    for name, words in (("too-little-fuel", TOO_LITTLE), ("fuel-outside-service", DROPPED)):
        site = store_case(f"figures/{name}")
        assert words in text_of(owner_client.get(url(page, site, year=2025)))


def test_the_records_own_page_and_the_organisations_totals_show_them(owner_client, store_case):
    site = store_case("figures/unit-slip")
    engine = site.engines.get()
    for address in (url("engine", engine), url("test", engine.tests.get())):
        assert "NOx in mode 1 of “P” is implausibly low" in text_of(owner_client.get(address))
    totals = url("organisation-totals", site.organisation, year=2025)
    assert "to check: 1" in text_of(owner_client.get(totals))


def test_the_yearly_forms_leave_out_what_bears_only_on_g_s(owner_client, store_case):
    site = store_case("figures/short-run")
    assert "Check the longest run" in text_of(owner_client.get(url("site", site)))
    assert "Check the longest run" not in text_of(owner_client.get(url("fee", site)))


@pytest.mark.parametrize("build", [fee_document, form_2tp_document])
def test_the_yearly_documents_show_them_and_an_error_makes_a_draft(reference, build):
    with translation.override("en"):
        doubtful, incomplete = (
            build(calculate(case(f"figures/{name}").plant, reference, 2025))
            for name in ("too-little-fuel", "fuel-outside-service")
        )
    assert (TOO_LITTLE in prose(doubtful), doubtful.mark) == (True, "")
    assert (DROPPED in prose(incomplete), incomplete.mark) == (True, "DRAFT")
    assert "not required" not in prose(incomplete)


def test_a_test_that_is_passed_over_is_not_listed_as_used(owner_client, store_case):
    engine = store_case("figures/light-load-measurement").engines.get()
    page = main_of(owner_client.get(url("engine", engine, year=2025)))
    tags = "//tr[th/a[starts-with(@href, $url)]]//*[contains(@class, 'tag-good')]/text()"
    used = {test.kind: page.xpath(tags, url=test.get_absolute_url()) for test in engine.tests.all()}
    assert used == {"maker": ["NOx"], "measurement": []}
