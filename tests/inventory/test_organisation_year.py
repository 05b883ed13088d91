"""An organisation's year: its page, declarations, the one download, and filing.

Each site burns 10 t, which costs 106.79 roubles, and has paid 60 in advance.
"""

import datetime
import io
import zipfile

import openpyxl
import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from calculations.models import FeeRate
from inventory._yearly.papers import papers_of
from inventory._yearly.sites import load_sites
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from inventory.models import FiledForm, FuelRecord, Job, Organisation, Role, Site
from tests.pages import errors_of, form_values, main_of, submit, text_of, url
from tests.pdf import words_of
from tests.yearly import site_file


@pytest.fixture
def organisation(owner):
    made = Organisation.objects.create(name="ООО «Пример»")
    made.memberships.create(user=owner, role=Role.OWNER)
    return made


@pytest.fixture
def add(owner, organisation):
    def store(name, **values):
        return store_site(read_site_file(site_file(name, **values)), owner, organisation, "")

    return store


@pytest.fixture
def page(owner_client, organisation):
    return lambda name, of=organisation: text_of(owner_client.get(url(name, of, year=2025)))


@pytest.fixture
def today(monkeypatch):
    def set_to(*day):
        monkeypatch.setattr("django.utils.timezone.localdate", lambda *_: datetime.date(*day))

    return set_to


@pytest.fixture
def mark(owner_client, organisation):
    """Opens the page of the forms, and gives a function that posts those that it ticks."""

    def open_page(**query):
        address = url("filed-forms", organisation, year=2025, **query)
        keys = main_of(owner_client.get(address)).xpath("//input[@name='form'][@checked]/@value")
        typed = {"form": keys, "filed_on": "20.01.2026"}
        return lambda **more: owner_client.post(address, typed | more)

    return open_page


def fetched(client, job_answer, work):
    work()
    job = Job.objects.latest("pk")
    assert (job_answer.status_code, job.failure) == (302, "")
    return b"".join(client.get(url("job-file", job)).streaming_content)


def values_in(xlsx):
    return {c.value for sheet in openpyxl.load_workbook(io.BytesIO(xlsx)) for r in sheet for c in r}


def test_the_page_gives_each_sites_state_and_each_regions_amount(add, page, today):
    today(2026, 1, 10)
    add("Первая")
    add("Вторая", oktmo="71872000", fuel=100)
    add("Третья", oktmo="11800000", fuel=None)
    text = page("organisation")
    assert "Findings Fee, roubles Form 2-TP Inventory Next deadline" in text
    assert "10.000 t" in text and "106.79 not required not issued 01.03.2026 Payment" in text
    # 700.87 + 76.72 + 43.80 + 35.82 + 6.58 + 47.50 + 143.88 + 12.69
    assert "1067.86 required not issued 22.01.2026 Form 2-TP" in text
    assert "incomplete unknown" in text
    assert "Region 118 — — Region 718 1174.65 1054.65 Total —" in text
    today(2026, 3, 2)
    assert "not issued 10.03.2026 Fee declaration" in page("organisation")
    assert "22.01.2026 Form 2-TP: overdue" in page("organisation")
    assert "346.390 t of CO2" in page("organisation-totals")


def test_a_category_iv_site_pays_only_in_years_with_another_site(add, page, owner_client):
    site = add("Котельная", category="IV")
    assert "0.00 roubles" in page("fee", site) and "No fee is due" in page("organisation")
    other = add("Станция")
    assert "106.79 roubles" in page("fee", site)
    other.earlier = [{"until_year": 2025, "category": "IV"}]
    other.save()
    assert "0.00 roubles" in page("fee", site)
    submit(owner_client, url("fee-settings", site.organisation), only_category_iv="false")
    assert "106.79 roubles" in page("fee", site)


def test_a_declaration_covers_one_region(add, owner_client, organisation, work):
    for name, oktmo in (("А", "71871000"), ("Б", "71872000"), ("В", "11800000")):
        add(name, oktmo=oktmo)
    address = f"/organisations/{organisation.pk}/declarations/718/?year=2025"
    assert "040 213.58 The sum of: 71871000: 106.79" in text_of(owner_client.get(address))
    values = values_in(
        fetched(owner_client, owner_client.post(address, {"document": "xlsx:ru"}), work)
    )
    assert {213.58, 93.58} <= values and "ПРОЕКТ" not in values
    word = fetched(owner_client, owner_client.post(address, {"document": "docx:ru"}), work)
    assert "213,58" in zipfile.ZipFile(io.BytesIO(word)).read("word/document.xml").decode()


def test_one_download_holds_every_form(add, owner_client, organisation, work, monkeypatch):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    add("../Станция", category="II")
    add("../Станция", category="IV", fuel=None)
    asked = owner_client.post(url("year-download", organisation, year=2025))
    archive = zipfile.ZipFile(io.BytesIO(fetched(owner_client, asked, work)))
    forms = ("01 Станция/2-ТП", "02 Станция/2-ТП", "03 Регион 718 по ОКТМО/Декларация о плате")
    forms += ("01 Станция/ПЭК", "01 Станция/ДВОС")
    summary, *others = archive.namelist()
    assert others == [f"{form} 2025.{ending}" for form in forms for ending in ("pdf", "xlsx")]
    assert {106.79, "ПРОЕКТ"} <= values_in(archive.read(summary))
    assert "ПРОЕКТ" not in values_in(archive.read("01 Станция/2-ТП 2025.xlsx"))
    assert "ПРОЕКТ" in values_in(archive.read("02 Станция/2-ТП 2025.xlsx"))


def test_a_filed_form_stays_and_a_change_calls_for_an_amendment(
    add, mark, page, owner_client, work
):
    site, other = add("Станция"), add("Склад")
    post = mark(kind="fee")
    assert post().url == post().url  # a double click
    work()
    filed = FiledForm.objects.get()
    pdf = b"".join(owner_client.get(url("filed-pdf", filed)).streaming_content)
    assert "213,58" in words_of(pdf) and "Сдано 20.01.2026, версия 1" in words_of(pdf)
    assert "filed on 20.01.2026" in page("fee", site) and "same figures" in page(
        "filed-form", filed
    )

    FuelRecord.objects.filter(engine__site=site).update(fuel=20)
    FeeRate.objects.filter(year=2025, substance="0322").update(rub_per_t=1)  # none is emitted
    assert "amended filing is needed" in page("fee", site)
    assert "amended filing" not in page("fee", other)
    assert "to amend: 1" in page("organisation")
    told = page("filed-form", filed)
    assert "Станция, Source 0001, 0301, column 15 70.09 140.17" in told
    assert "Fuel used 10 t 20 t" in told
    copy = owner_client.post(url("filed-form", filed), {"document": "xlsx:en"})
    assert 213.58 in values_in(fetched(owner_client, copy, work))

    assert "Give the reason" in errors_of(mark(kind="fee")())["__all__"]
    mark(kind="fee")(reason="Уточнён расход")
    work()
    assert [each.revision for each in FiledForm.objects.all()] == [2, 1]
    assert "to amend" not in page("organisation")
    site.delete()
    other.delete()
    assert "no such form" in page("filed-form", filed)
    assert b"".join(owner_client.get(url("filed-pdf", filed)).streaming_content) == pdf
    assert "has filed forms" in page("organisation-delete")
    for change in (lambda rows: rows.update(reason=""), lambda rows: rows.delete()):
        with pytest.raises(IntegrityError), transaction.atomic():
            change(FiledForm.objects.all())


def test_a_corrected_rate_is_shown_as_the_cause(add, mark, page, work, monkeypatch):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    add("Станция")
    mark()()
    work()
    today = papers_of(load_sites(Site.objects.all(), 2025))
    assert all(f.digests in [paper.digests for paper in today] for f in FiledForm.objects.all())
    FeeRate.objects.filter(year=2025, substance="0301").update(rub_per_t=300)
    assert "Rate, roubles/t 0301 209.59 300" in page(
        "filed-form", FiledForm.objects.get(kind="fee")
    )
    assert "same figures" in page("filed-form", FiledForm.objects.get(kind="pek"))


def test_a_changed_figure_is_shown_to_the_forms_digits(add, mark, page, work, monkeypatch):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    add("Станция", fuel=100)
    mark(kind="2tp")()
    work()
    FuelRecord.objects.update(fuel=200)
    assert "row 105, column 7 2.600 5.200" in page("filed-form", FiledForm.objects.get())


def test_only_what_the_user_saw_is_filed(add, mark):
    add("Станция")
    post = mark()
    assert "not come yet" in errors_of(post(filed_on="01.01.2099"))["filed_on"]
    assert "after it ends" in errors_of(post(filed_on="20.01.2025"))["__all__"]
    FuelRecord.objects.update(fuel=11)
    assert "The data changed" in errors_of(post())["__all__"]
    assert not Job.objects.exists()


@pytest.mark.parametrize(
    ("values", "why"),
    [({"paid": False}, "advances paid"), ({"oktmo": ""}, "no OKTMO"), ({"fuel": None}, "no fuel")],
)
def test_a_draft_cannot_be_filed(add, mark, owner_client, organisation, values, why):
    add("Станция", **values)
    shown = owner_client.get(url("filed-forms", organisation, year=2025, kind="fee"))
    assert why in text_of(shown) and not main_of(shown).xpath("//input[@name='form']")
    key = shown.context["rows"][0]["filing"].key
    assert "A draft cannot" in errors_of(mark()(form=[key]))["__all__"]


def test_the_pages_queries_do_not_grow_with_the_sites(add, mark, page, work, monkeypatch):
    def queries():
        mark()(reason="Ещё объекты")
        work()
        FuelRecord.objects.update(fuel=FuelRecord.objects.count() + 20)
        with CaptureQueriesContext(connection) as made:
            assert "to amend" in page("organisation")
        return len(made)

    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    add("Первая")
    add("Вторая", category="IV")
    few = queries()
    for number in range(4):
        add(f"Ещё {number}", oktmo=f"1{number}800000", category=("III", "IV")[number % 2])
    assert queries() == few


def test_more_than_a_page_of_sites_is_summed_up_on_request(
    add, mark, page, owner_client, organisation, work, monkeypatch
):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    monkeypatch.setattr("inventory.views.home._SITES_PER_PAGE", 2)
    sites = [add(name) for name in "АБВ"]
    mark(kind="fee")()
    work()
    FuelRecord.objects.filter(engine__site=sites[2]).update(fuel=100)
    assert "needs amending" not in page("organisation") and "Region" not in page("organisation")
    last = text_of(owner_client.get(url("organisation", organisation, year=2025, page=2)))
    assert "Fee declaration: needs amending" in last
    whole = text_of(owner_client.get(url("organisation", organisation, year=2025, all=1)))
    assert "Region 718 needs amending 1281.44" in whole


def test_the_year_before_is_checked_for_the_sites_that_are_shown_or_summed_up(
    add, owner_client, organisation, today, monkeypatch
):
    def opened(**query):
        return text_of(owner_client.get(url("organisation", organisation, year=2026, **query)))

    monkeypatch.setattr("inventory.views.home._SITES_PER_PAGE", 1)
    organisation.sites.create(name="А")  # it has no source, and owes nothing
    add("Б")
    today(2026, 2, 5)
    assert "The forms of 2025" not in opened()
    assert "The forms of 2025" in opened(page=2) and "The forms of 2025" in opened(all=1)


def test_one_grid_takes_the_fuel_of_all_the_sites(add, owner_client, organisation, store_case):
    first, second = (add(name, fuel=None).engines.get() for name in "АБ")
    foreign = store_case("one-engine").engines.get()
    address = url("organisation-fuel", organisation, year=2025)
    typed = {f"{first.pk}.fuel": "5", f"{second.pk}.fuel": "-1", f"{foreign.pk}.fuel": "7"}
    assert list(errors_of(submit(owner_client, address, typed))) == [f"{second.pk}.fuel"]
    assert not first.years.exists()
    submit(owner_client, address, typed | {f"{second.pk}.fuel": ""})
    submit(owner_client, f"{address}&by=quarter", {f"{second.pk}.fuel.1-3": "2"})
    assert [engine.years.get().fuel for engine in (first, second, foreign)] == [5, 2, 10]


def test_a_long_fuel_grid_has_pages_and_saves_though_they_shift(
    add, owner_client, organisation, monkeypatch
):
    monkeypatch.setattr("inventory.views.fuel._MOST_ROWS", 2)
    last = [add(name) for name in "БВГ"][-1].engines.get()
    address = url("organisation-fuel", organisation, year=2025, page=2)
    opened = form_values(owner_client.get(address))
    assert [name for name in opened if name.endswith(".fuel")] == [f"{last.pk}.fuel"]
    add("А")
    add("А")
    owner_client.post(address, opened | {f"{last.pk}.fuel": "3"})
    assert last.years.get().fuel == 3


def test_a_closed_sites_advances_count_and_a_copys_do_not(add, page, owner_client):
    site = add("Станция")
    add("Закрытая", fuel=None).engines.update(retired=datetime.date(2024, 6, 1))
    submit(owner_client, url("site-copy", site))
    assert "advances paid are not all entered" in page("filed-forms")
    site.organisation.sites.get(name="Станция (copy)").delete()
    assert "Region 718 106.79 0.00" in page("organisation")
    assert "Region 718 10.03.2026 ready" in page("filed-forms")


def test_an_autonomous_okrug_has_its_own_declaration(add):
    for oktmo in ("71701000", "71871000", "71951000", "11701000", "11851000"):
        add(oktmo, oktmo=oktmo)
    papers = papers_of(load_sites(Site.objects.all(), 2025))
    assert [p.subject for p in papers if p.kind == "fee"] == ["11", "118", "71", "718", "719"]


def test_a_declaration_says_each_thing_once_and_names_a_lack_of_permits(
    add, owner_client, organisation
):
    add("А", paid=False)
    add("Б", paid=False, category="II")
    address = f"/organisations/{organisation.pk}/declarations/718/?year=2025"
    text = text_of(owner_client.get(address))
    assert text.count("advances paid are not all entered") == 1
    assert text.count("No permit in force is entered for 0301, 0304, 0328, 0330, 0337, 2732") == 1


def test_nothing_is_offered_for_filing_that_is_not_owed(add, page):
    site = add("Котельная", category="IV")
    assert "No form is required" in page("organisation")
    for text in (page("organisation"), page("dvos", site), page("form-2tp", site)):
        assert "Mark as filed" not in text


def test_a_dvos_filed_in_an_earlier_year_is_not_asked_for_as_if_it_never_was(
    add, mark, owner_client, organisation, work, monkeypatch
):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    site = add("Станция", category="II")
    mark(kind="dvos")()
    work()
    for name, of in (("forms-due", site), ("filed-forms", organisation)):
        said = [
            text_of(owner_client.get(url(name, of, year=year))).count("last filed on 20.01.2026")
            for year in (2024, 2025, 2026)
        ]
        assert said == [0, 0, 1]


def test_januarys_fuel_does_not_hide_the_forms_of_the_year_before(
    add, mark, owner_client, organisation, work, today, monkeypatch
):
    def opened_on(*day):
        today(*day)
        return text_of(owner_client.get(url("organisation", organisation)))

    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    add("Станция").engines.get().years.create(year=2026, fuel=1)
    page = opened_on(2026, 2, 5)
    assert "The forms of 2026" in page and "The forms of 2025" in page
    assert "file by 10.03.2026;" in page and "file by 25.03.2026." in page
    assert "The forms of 2025" not in opened_on(2026, 3, 26)
    mark()()
    work()
    assert "The forms of 2025" not in opened_on(2026, 2, 5)


def test_a_typo_mended_a_year_later_is_told_apart_from_that_years_changes(
    add, mark, page, owner_client, organisation, work, monkeypatch
):
    monkeypatch.setattr("inventory.reports.pdf.writer.write_pdf", lambda *_: b"%PDF")
    site = add("Станция")
    engine = site.engines.get()
    periods = [{"from_month": m, "to_month": m, "fuel": 10 * (m == 3)} for m in range(1, 13)]
    engine.years.update(periods=periods)
    mark(kind="fee")()
    work()
    site.engines.update(retired=datetime.date(2026, 6, 30))
    site.engines.create(number="5", rated_power_kw=150, commissioned=datetime.date(2026, 7, 1))
    next_year = url("organisation", organisation, year=2026)
    assert "To be amended" not in text_of(owner_client.get(next_year))

    grid = owner_client.get(url("fuel-grid", site, year=2025))  # it opens by month
    [action] = main_of(grid).xpath("//form[@novalidate]/@action")
    typed = form_values(grid) | {f"{engine.pk}.fuel.3-3": "20"}
    saved = owner_client.post(url("fuel-grid", site) + action, typed, follow=True)
    for answer in (saved, owner_client.get(next_year)):
        assert "2025 have changed since filing. To be amended: Fee declaration." in text_of(answer)
    told = page("filed-form", FiledForm.objects.get())
    assert "fuel in 2025. March 10 20" in told and "column 5 0.320000 0.640000" in told
    assert "2026" not in told.partition("Data changed since")[2]
