import hashlib
import io
import json
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import DatabaseError, transaction
from django.db.models import ProtectedError
from django.urls import reverse
from docx import Document

from calculations.models import Coefficient, Edition, Substance
from calculations.snapshot import load_edition
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from inventory.filings.differences import input_differences
from inventory.filings.frozen import FrozenInputs
from inventory.jobs.sweeping import sweep
from inventory.models import IssuedReport, Job, StoredFile
from tests.filing import ask_to_issue, ready_site_file
from tests.pages import form_values, submit, text_of, url
from tests.pdf import words_of


@pytest.fixture
def site(owner):
    return store_site(read_site_file(ready_site_file()), owner, None, "site-file")


@pytest.fixture
def report(owner_client, site, work):
    ask_to_issue(owner_client, site)
    work()
    return IssuedReport.objects.get()


def pdf_of(client, report):
    return client.get(url("issued-pdf", report)).getvalue()


def set_fuel(client, site, tonnes):
    submit(client, url("fuel-edit", site.engines.get().years.get()), fuel=tonnes)


def test_an_issued_report_is_the_same_after_every_kind_of_later_edit(
    owner_client, admin_client, site, report
):
    pdf = pdf_of(owner_client, report)
    stored = IssuedReport.objects.defer(None).values().get()
    assert hashlib.sha256(pdf).hexdigest() in text_of(
        owner_client.get(url("issued-report", report))
    )
    assert (report.revision, report.author, report.number) == (1, "owner", f"{site.pk}-2025")
    assert "0,1722222" in words_of(pdf)
    assert "ПРОЕКТ" not in words_of(pdf)

    def new_default_edition():
        edition = Edition.objects.get()
        edition.pk, edition.name, edition.locked, edition.is_default = None, "Next", False, True
        edition.factors["1"]["Б"]["CO"] = Decimal(1)
        edition.save()

    def in_the_admin(action, changes):
        address = reverse(f"admin:calculations_edition_{action}", args=[report.edition_id])
        before = load_edition()
        assert "issued report used" in admin_client.post(address, changes, follow=True).text
        assert load_edition() == before

    engine = site.engines.get()
    for edit in (
        lambda: in_the_admin("change", {"name": "X", "factors.1.Б.CO": "1"}),
        lambda: in_the_admin("delete", {"post": "yes"}),
        lambda: submit(owner_client, url("engine-edit", engine), rated_power_kw="200"),
        lambda: set_fuel(owner_client, site, "20"),
        lambda: submit(owner_client, url("organisation-edit", site.organisation), name="New"),
        new_default_edition,
        lambda: Coefficient.objects.filter(key="no2_share").update(value="0.5"),
        lambda: Substance.objects.update(name_en="Renamed"),
        lambda: owner_client.post(url("engine-delete", engine)),
        lambda: owner_client.post(url("site-delete", site)),
        lambda: owner_client.post(url("organisation-delete", site.organisation)),
        sweep,
    ):
        edit()
        assert pdf_of(owner_client, report) == pdf
        assert IssuedReport.objects.defer(None).values().get() == stored
        page = text_of(owner_client.get(url("issued-report", report)))
        assert "Carbon monoxide 0.1722222 0.260000" in page
    assert "since deleted" in page
    listed = url("organisation-reports", site.organisation)
    assert str(report) in text_of(owner_client.get(listed, {"q": "СЕВЕРНАЯ", "sort": "-year"}))
    assert str(report) not in text_of(owner_client.get(listed, {"q": "южная"}))
    assert FrozenInputs.from_json(stored["inputs"]).calculate(2025).totals["0301"].t_yr == Decimal(
        "0.32"
    )


def test_the_database_and_the_lock_refuse_changes(report):
    Job.objects.all().delete()
    for attempt in (
        lambda: IssuedReport.objects.update(author="Someone else"),
        lambda: IssuedReport.objects.get().delete(),
        lambda: StoredFile.objects.update(content=b""),
    ):
        with pytest.raises(DatabaseError, match="cannot be changed"), transaction.atomic():
            attempt()
    for kept in (report.pdf, report.edition, report.organisation):
        with pytest.raises(ProtectedError):
            kept.delete()
    edition = Edition.objects.get()
    edition.factors["1"]["Б"]["CO"] = Decimal(1)
    with pytest.raises(ValidationError, match="Copy it"):
        edition.save()


def test_clicking_twice_issues_once(owner_client, site, work):
    address = url("filing", site, year=2025)
    click = form_values(owner_client.get(address))
    assert owner_client.post(address, click).url == owner_client.post(address, click).url
    work()
    late = owner_client.post(address, click)
    work()
    assert late.url == IssuedReport.objects.get().get_absolute_url()


def test_a_colleagues_revision_is_not_taken_for_ones_own(owner_client, site, report, work):
    address = url("filing", site, year=2025)
    mine = form_values(owner_client.get(address)) | {"reason": "Mine"}
    ask_to_issue(owner_client, site, reason="Theirs")
    assert "has just issued this revision" in text_of(owner_client.post(address, mine))
    work()
    assert "has just issued this revision" in text_of(owner_client.post(address, mine))
    assert IssuedReport.objects.count() == 2


def test_changes_are_named_in_words_and_only_those_of_the_year(store_case):
    site = store_case("measured")
    old = FrozenInputs.of(site)
    engine = site.engines.get(number="2")
    test = engine.tests.get()
    test.modes[0]["power_kw"] = Decimal(390)
    test.save()
    test.pk, test.date = None, test.date.replace(year=2026)
    test.save()
    engine.years.create(year=2026, fuel=1)
    Coefficient.objects.filter(key__in=["no2_share", "fee_category_4"]).update(value="0.5")
    Substance.objects.filter(code="0301").update(limit_once_mg_m3="0.3")

    assert [str(each) for each in input_differences(old, FrozenInputs.of(site), 2025)] == [
        "Engine 2, emission test Протокол № 14. Modes / № 1 / power, kW: 400 → 390",
        "Reference data. Share of NO2 in NOx unless the site gives its own: 0.8 → 0.5",
        "Reference data. Substance 0301 / One-time limit, mg/m³: 0.2 → 0.3",
    ]


def test_errors_block_issuing_even_without_the_button(owner_client, store_case):
    site = store_case("plant")
    assert "Items that still block issuing: 3." in text_of(owner_client.get(url("filing", site)))
    forced = {"revision": 1, "seen_sha256": FrozenInputs.of(site).sha256}
    assert "cannot be issued" in text_of(owner_client.post(url("filing", site), forced))
    assert not Job.objects.exists()


def test_only_what_the_user_saw_is_issued(owner_client, site, work):
    address = url("filing", site, year=2025)
    stale = form_values(owner_client.get(address))
    set_fuel(owner_client, site, "11")
    assert "The data changed" in text_of(owner_client.post(address, stale))

    ask_to_issue(owner_client, site)
    set_fuel(owner_client, site, "12")
    work()
    assert json.loads(IssuedReport.objects.get().results)["totals"]["0337"]["t_yr"] == 0.286


def test_a_factor_edited_during_the_render_issues_nothing(owner_client, site, work):
    job_page = ask_to_issue(owner_client, site).url
    edition = Edition.objects.get()
    edition.factors["1"]["Б"]["CO"] = Decimal(1)
    edition.save()
    work()
    assert "so it was not issued" in text_of(owner_client.get(job_page))
    assert (IssuedReport.objects.count(), StoredFile.objects.count()) == (0, 0)
    assert not Edition.objects.get().locked


def test_a_correction_is_noticed_and_becomes_a_revision(owner_client, site, report, work):
    set_fuel(owner_client, site, "11")  # exactly 10 %
    assert "needs a correction" not in text_of(owner_client.get(url("site", site)))
    set_fuel(owner_client, site, "12")
    submit(owner_client, url("engine-edit", site.engines.get()), rated_power_kw="126")
    page = text_of(owner_client.get(url("site", site)))
    assert "Source 0001, 0337 Carbon monoxide: 0.1722222 → 0.2170000 g/s (+26.0 %)" in page
    assert "The whole site, 0337 Carbon monoxide: 0.260000 → 0.312000 t/yr (+20.0 %)" in page

    assert "Give the reason" in text_of(ask_to_issue(owner_client, site))
    ask_to_issue(owner_client, site, reason="Уточнён расход")
    work()
    second = IssuedReport.objects.get(revision=2)
    page = text_of(owner_client.get(url("issued-report", second)))
    assert second.number == report.number
    assert "Engine 1 Rated power, kW 100 126 Engine 1, fuel in 2025 Fuel used 10 t 12 t" in page
    assert "Уточнён расход" in words_of(pdf_of(owner_client, second))
    assert "Расход топлива: 10 т → 12 т" in words_of(pdf_of(owner_client, second))
    assert "later revision replaces" in text_of(owner_client.get(url("issued-report", report)))
    assert "needs a correction" not in text_of(owner_client.get(url("site", site)))


def test_a_later_year_is_held_against_the_last_report(owner_client, site, report):
    site.engines.get().years.create(year=2026, fuel=15)
    site.engines.get().years.create(year=2024, fuel=15)
    assert "(+50.0 %)" in text_of(owner_client.get(url("site", site, year=2026)))
    assert "needs a correction" not in text_of(owner_client.get(url("site", site, year=2024)))


def test_a_word_copy_comes_from_the_frozen_data(owner_client, site, report, work):
    owner_client.post(url("site-delete", site))
    address = reverse("make-document", args=["issued-copy", report.pk])
    owner_client.post(address, {"document": "docx:ru"})
    work()
    copy = owner_client.post(address, {"document": "docx:ru"}, follow=True).getvalue()
    text = "".join(Document(io.BytesIO(copy)).element.body.itertext())
    assert "0,260000" in text
    assert "ПРОЕКТ" not in text
