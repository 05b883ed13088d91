"""What the pages say of a year that has not ended. Today is 20 December 2026."""

from datetime import date
from decimal import Decimal as D

import pytest

from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from tests.filing import ready_site_file
from tests.pages import main_of, text_of, url


@pytest.fixture(autouse=True)
def _today(monkeypatch):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda *_: date(2026, 12, 20))


@pytest.fixture
def site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


def log(site, firsts, length=1, year=2026):
    periods = [{"from_month": m, "to_month": m + length - 1, "fuel": D(1)} for m in firsts]
    values = {"fuel": D(len(periods)), "periods": periods}
    site.engines.get().years.update_or_create(year=year, defaults=values)


def red_tags(client, year):
    return main_of(client.get(url("home", year=year))).xpath("//*[contains(@class,'tag-error')]")


@pytest.mark.parametrize(
    ("firsts", "length", "year", "is_late"),
    [
        (range(1, 12), 1, 2026, False),
        (range(1, 11), 1, 2026, True),
        ([1, *range(3, 12)], 1, 2026, True),
        ([1, 4, 7], 3, 2026, False),
        ([1, 4], 3, 2026, True),
        (range(1, 12), 1, 2025, True),
    ],
)
def test_only_a_period_that_has_ended_is_late(owner_client, site, firsts, length, year, is_late):
    log(site, firsts, length, year)
    page = text_of(owner_client.get(url("home", year=year)))
    assert bool(red_tags(owner_client, year)) == ("missing for 1" in page) == is_late
    assert ("up to date the year is not over" in page) != is_late
    assert "no findings" not in page


def test_a_years_total_is_not_late_before_the_year_ends(owner_client, site):
    assert "missing for 1 the year is not over" in text_of(owner_client.get(url("home", year=2026)))
    assert not red_tags(owner_client, 2026)
    assert red_tags(owner_client, 2024)


def test_lacking_months_are_named_and_still_block_issuing(owner_client, site):
    log(site, [1, 5, 6, 7, 8, 9, 10, 11])
    address = url("filing", site, year=2026)
    assert "in service: February–April, December." in text_of(owner_client.get(address))
    russian = text_of(owner_client.get(address, headers={"Accept-Language": "ru"}))
    assert "Не введён расход топлива за февраль–апрель, декабрь 2026 года." in russian
    assert "Замечаний, мешающих выпуску: 1." in russian


@pytest.mark.parametrize(
    ("name", "query"), [("engines", {}), ("fuel-grid", {}), ("fuel-grid", {"by": "month"})]
)
def test_lists_date_an_engine_that_came_or_went_in_the_year(owner_client, site, name, query):
    site.engines.update(commissioned=date(2025, 3, 1), retired=date(2026, 5, 14))
    first, last = (
        text_of(owner_client.get(url(name, site, year=y, **query))) for y in (2025, 2026)
    )
    assert "from 01.03.2025" in first and "14.05.2026" not in first
    assert "until 14.05.2026" in last and "01.03.2025" not in last
