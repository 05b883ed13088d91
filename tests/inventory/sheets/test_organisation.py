"""One import for all sites, the preview of the sheet, and the answers that are remembered."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from inventory import models
from inventory.snapshot import load_plant
from tests.pages import form_values, main_of, url

from .files import as_csv
from .tables import workbook

ENGINE = ["№", "Мощность, кВт", "Расход топлива 2025, т"]


class Pages:
    """Posts what the page's own form would."""

    def __init__(self, client, address):
        self.client, self.address = client, address

    def upload(self, content, name="fleet.csv"):
        content = content if isinstance(content, bytes) else as_csv(content)
        self.page = self.client.post(
            self.address, {"file": SimpleUploadedFile(name, content)}, follow=True
        )
        self.preview = self.page.request["PATH_INFO"]
        return self

    def press(self, action, **answers):
        values = {}
        for name, value in main_of(self.page).xpath("//form[@novalidate]")[0].form_values():
            values.setdefault(name, []).append(value)
        given = {f"answer-{name.replace('_', '-')}": value for name, value in answers.items()}
        self.page = self.client.post(self.preview, values | given | {"action": action})
        return self

    def confirm(self):
        assert self.press("confirm").page.status_code == 302

    @property
    def asked(self):
        return [question.name for question in self.page.context["doubts"] if question.is_open]


@pytest.fixture
def organisation(site):
    site.name, site.code = "ДЭС Ольховое", "71-0189-000001-П"
    site.save()
    return site.organisation


@pytest.fixture
def pages(owner_client, organisation):
    return Pages(owner_client, url("organisation-import", organisation))


@pytest.fixture
def site_pages(owner_client, site):
    return Pages(owner_client, url("site-exchange", site))


def fleets(organisation):
    return {
        site.name: [(e.number, e.power_kw, e.years[0].fuel) for e in load_plant(site).engines]
        for site in organisation.sites.all()
    }


FILES = {
    "column": [["Объект", *ENGINE], ["дэс ольховое", 1, 100, 40], ["Кедровое", 1, 60, 9]],
    "code": [[*ENGINE, "Площадка"], [1, 100, 40, "71-0189-000001-П"], [1, 60, 9, "Кедровое"]],
    "sheets": workbook(
        {
            "Титул": [["Парк"]],
            "ДЭС Ольховое": [ENGINE, [1, 100, 40]],
            "Кедровое": [ENGINE, [1, 60, 9]],
        }
    ),
}
BOTH = {"ДЭС Ольховое": [("1", 100, 40)], "Кедровое": [("1", 60, 9)]}


@pytest.mark.parametrize("name", FILES)
def test_sites_are_matched_and_the_missing_one_is_offered(pages, organisation, owner, name):
    assert len(pages.upload(FILES[name]).asked) == 1
    pages.press("check").confirm()
    assert fleets(organisation) == BOTH
    created = models.Site.history.get(name="Кедровое")
    assert (created.history_user, created.history_change_reason) == (owner, "sheet")


def test_subheadings_may_be_sites(pages, organisation):
    pages.upload([ENGINE, ["ДЭС Ольховое"], [1, 100, 40], ["Кедровое"], [1, 60, 9]])
    pages.press("check", subheadings="sites").press("check").confirm()
    assert fleets(organisation) == BOTH


def test_another_name_for_a_site_is_suggested_and_remembered(pages, organisation):
    table = [["Объект", *ENGINE], ["Ольховое", 1, 100, 40], ["", 2, 30, 1]]
    assert pages.upload(table).asked == ["no-site", "site-2"]
    pages.press("check", no_site="above").confirm()
    assert fleets(organisation) == {"ДЭС Ольховое": [("1", 100, 40), ("2", 30, 1)]}
    assert pages.upload(table).asked == []


def test_a_nameless_sheet_is_asked_about_every_time(pages, site):
    content = workbook({"Лист1": [ENGINE, [1, 100, 40]]})
    pages.upload(content).press("check", site_2=site.pk).confirm()
    assert pages.upload(content).asked == ["site-2"]


def test_all_sites_are_stored_or_none(pages, organisation, monkeypatch):
    pages.upload(FILES["column"]).press("check")
    monkeypatch.setattr(models.sheet_uploads.SheetAnswers, "remember", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        pages.confirm()
    assert fleets(organisation) == {"ДЭС Ольховое": []}


def test_a_column_answered_on_one_sheet_holds_for_the_rest(pages, organisation):
    head = [*ENGINE[:2], "Солярка 2025, т"]
    pages.upload(workbook({"ДЭС Ольховое": [head, [1, 100, 40]], "Кедровое": [head, [1, 60, 9]]}))
    assert pages.asked == ["s1-C", "s2-site-2"]
    pages.press("check", s1_C="fuel").confirm()
    assert fleets(organisation) == BOTH


def log(month, fuel):
    head = ["№", "Наименование", "Мощность, кВт", "Солярка, л", "Группа"]
    rows = [[1, "АД (2 шт.)", 100, fuel, "Б"], ["", "Долив в бак", "", 15]]
    return as_csv([[f"Ведомость за {month} 2025 г."], head, *rows])


@pytest.fixture
def answered(site_pages):
    site_pages.upload(log("март", 4000))
    site_pages.press("check", D="fuel", count_3="fuel-shared", leave="4", period="title")
    values = form_values(site_pages.page) | {"density_kg_l": "0,85", "answer-leave": "4"}
    site_pages.page = site_pages.client.post(site_pages.preview, values | {"action": "check"})
    return site_pages


def test_the_next_month_asks_nothing(answered, site):
    answered.confirm()
    answered.upload(log("апрель", 3000)).confirm()
    for engine in load_plant(site).engines:
        assert [(p.from_month, p.fuel) for p in engine.years[0].periods] == [(3, 2000), (4, 1500)]
    assert site.engines.count() == 2


def test_another_organisation_is_asked_afresh(answered, owner_client, store_case):
    answered.confirm()
    other = Pages(owner_client, url("site-exchange", store_case("one-engine")))
    assert "D" in other.upload(log("апрель", 3000)).asked


def test_a_command_takes_the_saved_answers(answered, tmp_path, monkeypatch):
    monkeypatch.setattr("inventory.management.base.prepare", lambda: None)
    answers, sheet, out = tmp_path / "answers.json", tmp_path / "log.csv", io.StringIO()
    answers.write_bytes(answered.press("answers").page.getvalue())
    sheet.write_bytes(log("май", 1000))
    command = ("calculate", sheet, "--year=2025", "--json")
    call_command(*command, "--answers", answers, stdout=out, stderr=io.StringIO())
    # Group Б gives 26 g of CO for a kilogram, and 1000 l at 0.85 kg/l is 850 kg.
    results = json.loads(out.getvalue())
    assert [each["number"] for each in results["engines"]] == ["1/1", "1/2"]
    assert results["totals"]["0337"]["t_yr"] == pytest.approx(26 * 0.85 / 1000)
    with pytest.raises(CommandError, match="not a file of answers"):
        call_command(*command, "--answers", sheet)


def test_the_preview_shows_each_row_and_both_totals(site_pages):
    table = [
        ["Парк <b>"],
        ENGINE,
        [1, 100, 40],
        [2, 200, "5000 кг"],
        [3, 30, 1],
        ["Итого", 300, 46],
    ]
    page = main_of(site_pages.upload(table).press("check", leave="5").page)

    def texts(kind):
        rows = page.xpath(f"//table[contains(@class, '{kind}')]/tbody/tr")
        return [[cell.text_content().strip() for cell in row] for row in rows]

    assert [row[2:4] for row in texts("sheet")] == [
        ["Above the headings", "Парк <b>"],
        ["Headings", "№"],
        ["Engine 1", "1"],
        ["Engine 2", "2"],
        ["These rows are left out, as you chose.", "3"],
        ["Totals are left out.", "Итого"],
    ]
    assert [row[1:] for row in texts("totals")] == [
        ["2", "—"],
        ["300", "300"],
        ["45", "differs 46"],
    ]


def test_a_word_among_the_counts_of_a_totals_row_is_no_figure(site_pages):
    page = site_pages.upload(
        [[*ENGINE, "Кол-во"], [1, 100, 40, 1], ["Итого", 100, 40, "один"]]
    ).page
    assert page.context["tables"][0]["totals"][0].own is None


def test_picked_headings_are_remembered(site_pages):
    table = [["Сводка", "по", "парку"], [], ["Инв. №", "Сила, кВт"], [1, 100]]
    site_pages.upload(table).press("check", headings="3").press(
        "check", B="rated_power_kw"
    ).confirm()
    assert site_pages.upload([*table, [2, 60]]).page.context["preview"].added.count == 1


def test_the_file_is_read_once(site_pages, site, monkeypatch):
    site_pages.upload([ENGINE, [1, 100, 40]])
    monkeypatch.delattr("inventory.views.sheet_import.read_sheets")
    site_pages.confirm()
    assert site.engines.count() == 1


def test_imported_engines_keep_their_run_group(site_pages, site):
    head = [*ENGINE, "Группа одновременности", "Работают одновременно"]
    site_pages.upload(
        [head, [1, 100, 40, "Резерв", 1], [2, 60, 9, "Резерв", ""], [3, 30, 1]]
    ).confirm()
    site_pages.upload([ENGINE, [1, 110, 41], [2, 60, 10]]).confirm()
    stored = site.engines.values_list(
        "rated_power_kw", "run_group__name", "run_group__running_at_once"
    )
    assert list(stored) == [(110, "Резерв", 1), (60, "Резерв", 1), (30, None, None)]


@pytest.mark.parametrize(("applies", "power_in_2024"), [("all", 150), ("from", 100)])
def test_a_change_to_earlier_years_is_asked_about_once(pages, organisation, applies, power_in_2024):
    def table(power_kw):
        rows = [["ДЭС Ольховое", n, power_kw, 40, 30] for n in (1, 2)]
        return [["Объект", *ENGINE, "Расход топлива 2024, т"], *rows]

    def powers(year):
        return [e.rated_power_kw for e in load_plant(organisation.sites.get()).as_in(year).engines]

    pages.upload(table(100)).confirm()
    page = pages.upload(table(150)).press("confirm").page
    assert "figures of earlier years: 2024" in page.text and powers(2025) == [100, 100]
    answer = {"action": "confirm", "applies": applies, "applies_from": "2025"}
    assert pages.client.post(pages.preview, form_values(page) | answer).status_code == 302
    assert (powers(2024), powers(2025)) == ([power_in_2024] * 2, [150, 150])


MONTHS = ["янв", "фев", "мар", "апр", "май", "июн", "июл", "авг", "сен", "окт", "ноя", "дек"]
STATIONS = [
    ["Объект", "Код объекта", "Категория НВОС", "ОКТМО", "Ст. №", "Мощность, кВт"],
    ["Кедровое", "04-0124-000002-П", "2", 4701000, "ДГУ-1", 100],
    ["Кедровое", "", "II категория", "", "ДГУ-2", 60],
]


def log_of(total, june=1):
    """Neither «ДЭС» nor «Агрегат» nor «Итого за год» says what it holds."""
    return [
        ["Расход дизельного топлива за 2025 год, т"],
        ["№ п/п", "ДЭС", "Агрегат", *MONTHS, "Итого за год"],
        [1, "Кедровое", "ДГУ-1", *[2] * 12, 24],
        [2, "Кедровое", "ДГУ 2", *[1] * 5, june, *[1] * 6, total],
    ]


def test_a_workbook_of_stations_and_their_log_asks_only_to_create_them(pages, organisation):
    pages.upload(workbook({"Топливо": log_of(12), "Оборудование": STATIONS}))
    assert pages.asked == ["s2-site-2"]
    pages.press("check").confirm()
    assert pages.page.url.endswith("?year=2025")
    site = organisation.sites.get(name="Кедровое")
    assert (site.code, site.category, site.oktmo) == ("04-0124-000002-П", "II", "04701000")
    assert fleets(organisation)["Кедровое"] == [("ДГУ-1", 100, 24), ("ДГУ-2", 60, 12)]


@pytest.mark.parametrize(("category", "error"), [("III", "another value"), ("особая", "особая")])
def test_a_sites_category_must_be_one_and_valid(pages, category, error):
    pages.upload(workbook({"Лист1": [*STATIONS, ["Кедровое", "", category, "", "ДГУ-3", 9]]}))
    assert error in pages.page.context["faults"][0][2].message.lower()


def test_a_site_on_record_is_found_by_its_code_and_keeps_its_details(pages, organisation, site):
    pages.upload([STATIONS[0], ["Иначе", site.code, "I", "", "ДГУ-1", 100]])
    assert any("only when the site is created" in each for each in pages.page.context["notices"])
    pages.confirm()
    assert organisation.sites.get().category != "I" and site.engines.get().number == "ДГУ-1"


def test_a_bare_total_checks_its_months_and_a_dash_is_zero_only_if_told(pages, organisation):
    pages.upload(workbook({"Лист1": STATIONS})).press("check").confirm()
    assert pages.upload(log_of(21)).asked == ["total"]
    for answer, months in (("unknown", 11), ("zero", 12)):
        pages.upload(log_of(11, june="-")).press("check", dashes=answer).confirm()
        record = models.FuelRecord.objects.get(engine__number="ДГУ-2")
        assert (record.fuel, len(record.periods)) == (11, months)
