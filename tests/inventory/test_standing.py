"""Whether an issued inventory stands (order 871, clauses 44 to 49), and what follows it."""

from datetime import UTC, date, datetime
from decimal import Decimal as D
from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations.method.corrections import deadline
from calculations.models import Coefficient
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from inventory.filings.corrections import correction_notice
from inventory.models import IssuedReport
from inventory.snapshot import calculate_site
from tests.filing import ask_to_issue, ready_site_file
from tests.inventory.reports.reading import one_line, pdf_pages
from tests.pages import submit, text_of, url
from tests.routes.filings import issued_for

ISSUED = datetime(2026, 2, 10, 9, tzinfo=UTC)


@pytest.fixture(autouse=True)
def _today():
    with patch(
        "django.utils.timezone.localdate", lambda at=None: (at or datetime(2027, 3, 1)).date()
    ):
        yield


def new_site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


@pytest.fixture
def site(owner):
    stored = new_site(owner)
    issued_for(stored, ISSUED)
    return stored


def notice(site, year=2025):
    return correction_notice(site, calculate_site(site, year))


def fuel(site, year, tonnes):
    site.engines.get().years.update_or_create(year=year, defaults={"fuel": D(tonnes)})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"height_m": D(30)}, "its height in m has changed (6 → 30)"),
        ({"x_m": D(900)}, "it has moved"),
        (
            {"diameter_m": None, "mouth_length_m": D("0.2"), "mouth_width_m": D("0.1")},
            "→ 0.2 × 0.1",
        ),
        ({"tilt_deg": D(90), "azimuth_deg": D(0)}, "points another way"),
        ({"height_m": D("6.04"), "name": "Renamed"}, None),
    ],
)
def test_a_changed_stack_calls_for_a_correction(site, changes, words):
    site.stacks.update(**changes)
    found = notice(site)
    assert (found and [words in each for each in found.grounds]) == (words and [True])


@pytest.mark.parametrize(
    ("technology", "words"), [("catalyst", "cleaning"), ("other-fuel", "fuel")]
)
def test_so_does_new_cleaning_or_fuel_though_emissions_fall(site, technology, words):
    site.engines.get().abatement.create(
        technology_id=technology, protocol="1", efficiency_pct={"CO": D(20)}, from_year=2026
    )
    assert notice(site) is None
    [ground] = notice(site, 2026).grounds
    assert ground.endswith(f"{words} has changed.")


@pytest.mark.parametrize(
    ("permitted_t", "tonnes", "raised"),
    [("0.4", "13.75", False), ("0.4", "13.76", True), ("0.2", "10", False), ("0.2", "9", True)],
)
def test_a_years_mass_is_held_against_the_permit(site, permitted_t, tonnes, raised):
    """A tonne of fuel gives 0.032 t of NO2, and the report has 10 t of fuel."""
    site.permits.create(substance_id="0301", from_year=2020, t_yr=D(permitted_t))
    fuel(site, 2026, tonnes)
    found = notice(site, 2026)
    assert bool(found and any("0301" in each for each in found.grounds)) == raised
    assert bool(found and found.needs_new_norms) == raised


def test_the_year_allowed_runs_from_the_day_of_the_change(site):
    stack = site.stacks.create(number="0002")
    site.engines.create(number="2", rated_power_kw=50, stack=stack, commissioned=date(2026, 5, 20))
    assert notice(site, 2026).due == notice(site, 2029).due == date(2027, 5, 20)
    assert deadline(date(2028, 2, 29)) == date(2029, 2, 28)


def test_an_undated_change_counts_from_its_earliest_day_until_it_is_dated(site):
    site.stacks.update(height_m=D(30), earlier=[{"until_year": 2025, "height_m": D(6)}])
    assert (notice(site, 2028).due, notice(site, 2028).overdue) == (date(2027, 1, 1), True)
    site.reports.create(year=notice(site, 2028).first_year, circumstance_date=date(2026, 9, 1))
    assert notice(site, 2028).due == date(2027, 9, 1)


def test_an_inspectors_finding_is_a_ground_though_no_figure_moves(site):
    site.reports.create(
        year=2026, circumstance="Предписание № 1", circumstance_date=date(2026, 6, 1)
    )
    assert (notice(site, 2026).grounds, notice(site, 2026).due) == (
        ["Предписание № 1"],
        date(2027, 6, 1),
    )


def test_a_retirement_that_the_report_records_is_no_news(owner):
    site = new_site(owner)
    site.engines.update(retired=date(2025, 8, 1))
    issued_for(site, ISSUED)
    assert notice(site) is notice(site, 2026) is None


@pytest.mark.parametrize("year", [2025, 2026])
def test_an_engine_that_leaves_is_a_ground_in_that_same_year(site, year):
    site.engines.update(retired=date(year, 5, 14))
    found = notice(site, year)
    assert (found.grounds, found.due) == (["Engine 1 was removed."], date(year + 1, 5, 14))
    assert notice(site, 2027).due == found.due


def test_an_engine_that_serves_the_year_out_is_a_ground_only_in_the_next(site):
    site.engines.update(retired=date(2025, 12, 31))
    assert notice(site) is None
    assert notice(site, 2026).due == date(2026, 12, 31)


def test_what_comes_or_goes_in_a_later_year_does_not_change_this_years_report(owner_client, site):
    def tab():
        return text_of(owner_client.get(url("filing", site, year=2025)))

    site.engines.update(retired=date(2026, 5, 14))
    stack = site.stacks.create(number="0002")
    site.engines.create(number="2", rated_power_kw=50, stack=stack, commissioned=date(2026, 5, 15))
    site.other_sources.create(number="6001", name="Сварка", from_year=2026)
    assert "The data are the same as in the issued report" in tab()
    site.engines.filter(number="1").update(retired=date(2025, 12, 1))
    assert "The data have changed since the report was issued" in tab()


def test_lists_say_whether_the_inventory_stands_and_until_when(owner_client, site):
    def listed():
        return text_of(owner_client.get(url("home")))

    fuel(site, 2026, 10)
    assert "no findings valid 2025, revision 1" in listed()
    fuel(site, 2026, 12)
    assert "needs correcting by 31.12.2027" in listed()
    assert "no findings" not in listed()
    fuel(site, 2027, 10)
    assert "needs correcting by 31.12.2027" in listed()
    site.stacks.update(height_m=D(30))
    assert "correction was due by 10.02.2027" in listed()


def test_last_years_tab_agrees_with_the_list(owner_client, site):
    def tab():
        return owner_client.get(url("filing", site, year=2026))

    fuel(site, 2026, 10)
    assert "The inventory of 2025 is valid" in text_of(tab())
    site.engines.update(retired=date(2027, 2, 14))
    assert "needs correcting by 14.02.2028" in text_of(owner_client.get(url("home")))
    page = tab()
    assert "is valid" not in text_of(page) and "by 14.02.2028" in text_of(page)
    assert f'href="{url("filing", site, year=2027)}#issue"' in page.text


def test_the_list_takes_no_more_queries_for_more_sites(owner_client, owner, site):
    def queries():
        with CaptureQueriesContext(connection) as made:
            owner_client.get(url("home"))
        return len(made)

    few = queries()
    for _ in range(4):
        other = new_site(owner)
        issued_for(other, ISSUED)
        fuel(other, 2026, 20)
    assert queries() == few


@pytest.mark.parametrize("reason", ["", "Труба наращена"])
def test_the_next_report_names_the_previous_one_and_what_changed(owner_client, site, work, reason):
    site.stacks.update(height_m=D(9))
    fuel(site, 2026, 15)
    submit(owner_client, url("filing", site, year=2026), reason=reason)
    work()
    title, *pages = map(one_line, pdf_pages(bytes(IssuedReport.objects.get(year=2026).pdf.content)))
    text = " ".join(pages)
    assert "по данным за 2025 год: отчёт № 7, версия 1 от 10.02.2026" in text
    assert "изменилась высота, м (6 → 9)" in text
    assert "0301 Азота диоксид 0,320000 0,480000 +50,0 %" in text
    for page in (title, pages[2]):  # and the introduction (clause 52)
        assert (
            ("Дата проведения корректировки" in page) == ("Труба наращена" in page) == bool(reason)
        )
    assert notice(site, 2026) is None


def test_a_correction_does_not_keep_the_old_date_of_approval(owner_client, owner, work):
    site = new_site(owner)
    site.reports.create(year=2025, approval_date=date(2026, 2, 3))
    issued_for(site, ISSUED)
    ask_to_issue(owner_client, site, reason="Опечатка")
    work()
    assert "«____»" in pdf_pages(bytes(IssuedReport.objects.get(revision=2).pdf.content))[0]


def test_a_kept_verdict_gives_way_to_an_edit_of_the_reference_data(site):
    fuel(site, 2026, 12)
    assert notice(site, 2026).report == notice(site, 2026).report == IssuedReport.objects.get()
    Coefficient.objects.filter(key="correction_t_yr_pct").update(value="30")
    assert notice(site, 2026) is None


def test_a_temporary_permit_and_a_permitted_rate_count_too(site):
    """The report has 0.2133 g/s of NO2. At 110 kW it is 0.2347, over 1.25 times 0.18."""
    site.permits.create(
        substance_id="0301",
        source="0001",
        from_year=2020,
        t_yr=D("0.1"),
        temporary_t_yr=D("0.4"),
        g_s=D("0.18"),
    )
    fuel(site, 2026, "10.5")
    assert notice(site, 2026) is None
    site.engines.update(rated_power_kw=110)
    assert "0.2346667 g/s against the permitted 0.1800000" in notice(site, 2026).grounds[-1]
