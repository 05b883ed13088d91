"""The page, its form, its jobs and documents, the API and the command."""

import io
import json
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import translation

from calculations import dispersion
from inventory.differences import input_differences
from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.frozen import FrozenInputs
from inventory.history import history_of
from inventory.models import ApiToken, Job
from inventory.reports._dispersion.document import dispersion_report
from inventory.reports.document import Drawing, Line, Table
from inventory.reports.grid import table_grid
from inventory.reports.writers import write
from inventory.snapshot import calculate_site
from tests.cases import case_document
from tests.pages import errors_of, form_values, main_of, submit, text_of, url

INPUTS = {
    "climate": {"a": 200, "summer_c": 24, "winter_c": -20, "wind_max_m_s": 7, "grid_step_m": 40},
    "receptors": [{"number": "1", "kind": "housing", "name": "<b>Дом", "x_m": 60, "y_m": 0}],
    "background": [{"substance": "0301", "mg_m3": 0.055}],
}
TYPED = {"a": "200", "summer_c": "24,5", "winter_c": "−20", "wind_max_m_s": "7"}
LOW_STACK = {"number": "0001", "height_m": 4, "diameter_m": 0.15, "x_m": 0, "y_m": 0}


def site_file(**changes):
    document = case_document("one-engine") | {"stacks": [LOW_STACK]}
    return json.dumps(document | INPUTS | changes).encode()


@pytest.fixture
def site(owner):
    return store_site(read_site_file(site_file()), owner, None, "site-file")


def test_missing_inputs_are_findings_of_this_page_alone(owner_client, store_case):
    site = store_case("one-engine")
    site.stacks.update(height_m=None)
    page = main_of(owner_client.get(url("dispersion", site)))
    links = [each.get("href") for each in page.xpath("//*[@id='findings']//a")]
    assert [link.partition("#")[2] for link in links] == ["id_a", "id_height_m"]
    assert owner_client.get(links[0]).status_code == 200
    assert "missing-climate" not in [each.code for each in calculate_site(site, 2025).findings]


def test_one_form_takes_it_all_and_no_revision_sees_it(owner_client, store_case):
    site = store_case("one-engine")
    before = FrozenInputs.of(site)
    typed = TYPED | {
        "background-0301.mg_m3": "0,055",
        "point-new0.x_m": "60",
        "point-new0.y_m": "0",
    }
    typed |= {f"rose-{n}": "12,5" for n in range(8)}
    assert submit(owner_client, url("dispersion-edit", site), typed).status_code == 302
    after = FrozenInputs.from_json(FrozenInputs.of(site).json)
    assert (after.plant.climate.summer_c, after.plant.climate.terrain) == (Decimal("24.5"), 1)
    assert [(each.number, each.kind) for each in after.plant.receptors] == [("1", "housing")]
    assert input_differences(before, after, 2025) == []
    assert read_site_file(write_site_file(site_file_of(site))).plant == after.plant

    entries = len(history_of(site, 0, 99))
    submit(owner_client, url("dispersion-edit", site))
    assert len(history_of(site, 0, 99)) == entries
    row = f"point-{site.receptors.get().pk}"
    emptied = {f"{row}.{name}": "" for name in ("number", "x_m", "y_m")}
    submit(owner_client, url("dispersion-edit", site), emptied | {"background-0301.mg_m3": ""})
    assert not site.receptors.exists() and not site.background.exists()


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"a": "20"}, "a"),
        ({"rose-0": "100"}, "rose-1"),
        ({f"rose-{n}": "0,125" for n in range(8)}, "rose-0"),
        ({"grid_reach_m": "5000", "grid_step_m": "10"}, "grid_step_m"),
        ({"background-0301.mg_m3": "много"}, "background-0301.mg_m3"),
        ({"point-new0.x_m": "5"}, "point-new0.y_m"),
        ({f"point-new0.{key}": "1" for key in ("number", "x_m", "y_m")}, "point-new0.number"),
    ],
)
def test_a_bad_form_saves_nothing(owner_client, site, typed, field):
    owner_client.cookies["django_language"] = "ru"
    before = FrozenInputs.of(site).plant
    assert field in errors_of(submit(owner_client, url("dispersion-edit", site), typed))
    assert FrozenInputs.of(site).plant == before


def test_two_editors_keep_each_other_s_points(owner_client, site):
    address = url("dispersion-edit", site)
    opened = form_values(owner_client.get(address))
    site.receptors.create(number="2", kind="zone", x_m=1, y_m=2)
    site.background.update(mg_m3="0.07")
    told = owner_client.post(address, opened | {"a": "180"})
    assert "Someone else" in text_of(told)
    owner_client.post(address, form_values(told))
    assert (FrozenInputs.of(site).plant.climate.a, site.receptors.count()) == (180, 2)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"climate": INPUTS["climate"] | {"wind_rose_pct": [50, 50]}}, "wind_rose_pct"),
        ({"receptors": INPUTS["receptors"] * 2}, "number"),
        ({"background": [{"substance": "9999", "mg_m3": 1}]}, "substance"),
        ({"background": [{"substance": "0301"}]}, "mg_m3"),
    ],
)
def test_a_bad_site_file_is_refused(db, changes, place):
    with pytest.raises(RefusedError, match=place):
        read_site_file(site_file(**changes))


def test_the_page_advises_tries_without_saving_and_shows_a_point(owner_client, site):
    page = main_of(response := owner_client.get(url("dispersion", site)))
    assert "The site does not pass: 0301" in text_of(response) and "<b>Дом" in text_of(response)
    advice, _cut = page.xpath("//*[@id='remedies']//a/@href")
    height_m = site.stacks.get().height_m
    tried = text_of(owner_client.get(url("dispersion", site) + advice))
    assert "With the change: The site passes" in tried and site.stacks.get().height_m == height_m

    thin = owner_client.get(url("dispersion", site), {"s0001.diameter_m": "0.02"})
    assert "the method ends at 330 m/s" in text_of(thin)
    assert "s0001.height_m" in errors_of(
        owner_client.get(url("dispersion", site), {"s0001.height_m": "-1"})
    )

    total = page.xpath("//tr[@data-check='0301']/td")[0].text
    by_number = owner_client.get(page.xpath("//tr[@data-check='0301']//a/@href")[0])
    clicked = owner_client.get(url("dispersion-point", site, check="0301", east=60, north=0))
    for shown in (by_number, clicked):
        assert f"+ 0.275 (background) = {total}" in text_of(shown)
    nowhere = url("dispersion-point", site, check="0301", east="nan", north=0)
    assert owner_client.get(nowhere).status_code == 404


def test_a_grid_is_a_job_and_is_reused_while_its_inputs_stand(owner_client, site, work):
    def ask():
        return owner_client.post(url("dispersion-isolines", site)).json()

    assert owner_client.get(ask()["status"]).json()["state"] == "waiting"
    work()
    site.background.update(mg_m3="0.06")
    site.engines.update(name="Another name")
    assert [each["label"] for each in ask()["isolines"]["0301"] if each["limit"]] == ["the limit"]
    assert Job.objects.count() == 1
    site.stacks.update(height_m=30)
    assert "status" in ask()

    site.climate.grid_step_m = 1
    site.climate.save()
    assert "at most 100000" in ask()["refusal"] and Job.objects.count() == 2


def test_the_document_has_the_order_s_tables_and_the_maps(site):
    case = dispersion.prepare(calculate_site(site, 2025))
    grid = dispersion.grid_of(case)
    with translation.override("ru"):
        document = dispersion_report(case, grid, dispersion.grid_shares(case, grid), {})
    blocks = [block for section in document.sections for block in section.blocks]
    tables = {block.number: block for block in blocks if isinstance(block, Table)}
    widths = {number: len(table_grid(tables[number]).head[-1]) for number in ("2", "5.1", "5.2")}
    assert widths == {"2": 30, "5.1": 9, "5.2": 9} and tables["1"].rows[0][1].text == "200"
    assert document.mark == "ПРЕДВАРИТЕЛЬНЫЙ РАСЧЁТ"
    first = next(block for block in blocks if isinstance(block, Drawing))
    assert first.caption.startswith("0301")
    assert any(isinstance(each, Line) and each.width_mm == 0.9 for each in first.shapes)
    assert write(document, "docx").startswith(b"PK")


def test_the_sheets_come_from_jobs_and_table_2_needs_no_climate(owner_client, site, work):
    pictures = {}

    def cells(kind):
        address = reverse("make-document", args=[kind, site.pk])
        owner_client.post(address, {"document": "xlsx:ru"})
        work()
        answer = owner_client.post(address, {"document": "xlsx:ru"}, follow=True)
        book = openpyxl.load_workbook(io.BytesIO(answer.getvalue()))
        pictures[kind] = sum(len(sheet._images) for sheet in book)
        return {value for sheet in book for row in sheet.values for value in row}

    assert "превышение" in cells("dispersion") and pictures["dispersion"] > 1
    site.climate.delete()
    # Group Б, 100 kW: 0.8·9.6·100/3600 g/s of NO2.
    assert any(value == pytest.approx(0.2133333) for value in cells("sources"))
    owner_client.post(
        reverse("make-document", args=["dispersion", site.pk]), {"document": "pdf:en"}
    )
    work()
    assert "The climate is not entered" in Job.objects.get(state="failed").failure


def disperse(tmp_path, *arguments, **changes):
    (path := tmp_path / "site.json").write_bytes(site_file(**changes))
    call_command("disperse", path, "--year=2025", *arguments, stdout=(output := io.StringIO()))
    return output.getvalue()


def test_the_command_and_the_api_agree(client, owner, store_case, work, tmp_path):
    site, grid = store_case("one-engine"), "-60,0,60,50,30"
    site.stacks.update(**LOW_STACK)
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {ApiToken.issue(owner, 'test')}"
    address = f"/api/v1/sites/{site.pk}/dispersion"
    assert client.get(f"{address}/2025").status_code == 409
    bad = client.put(address, {"climate": {"a": 200}}, "application/json")
    assert bad.json()["errors"][0]["field"] == "climate.summer_c"
    stored = client.put(address, INPUTS, "application/json").json()
    assert client.put(address, stored, "application/json").json() == client.get(address).json()
    assert client.get(f"{address}/2025", {"grid": "0,0,9999,9999,1"}).status_code == 422
    assert client.get(f"{address}/2025", {"grid": grid}).status_code == 202
    work()

    found = json.loads(disperse(tmp_path, "--json", "--advice", f"--grid={grid}"))
    assert client.get(f"{address}/2025", {"grid": grid, "advice": True}).json() == found
    assert (found["grid"]["x_m"], found["grid"]["y_m"]) == ([-60, -30, 0, 30, 60], [0, 30, 50])
    share = found["receptors"][0]["shares"]["0301"]
    assert found["grid"]["own"]["0301"][0][4] == pytest.approx(share["own"], rel=1e-5)
    assert share["total"] - share["own"] == pytest.approx(0.275)
    assert (share["wind_deg"], share["top_source"], share["top_pct"]) == (270, "0001", 100)
    height_m = found["verdicts"][0]["advice"]["together"]["height_m"]
    assert f"Raise stack 0001 to {height_m:g} m." in disperse(tmp_path)


def test_the_report_command_writes_the_sources_and_says_what_the_document_lacks(db, tmp_path):
    (path := tmp_path / "site.json").write_bytes(site_file(climate=None))
    arguments = "report", path, "--year=2025", "--language=en", "-o", tmp_path / "out.xlsx"
    with pytest.raises(CommandError, match="The climate is not entered"):
        call_command(*arguments, "--kind=dispersion")
    call_command(*arguments, "--kind=dispersion-sources", verbosity=0)
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["2"].max_column == 30


def test_a_site_with_no_points_has_a_grid_but_no_verdict(owner_client, site, tmp_path):
    found = json.loads(disperse(tmp_path, "--json", "--grid=0,0,0,0,1", receptors=[]))
    assert (found["passes"], found["receptors"], found["grid"]["own"]["0301"]) == (None, [], [[0]])
    site.receptors.all().delete()
    assert "There is no verdict" in text_of(owner_client.get(url("dispersion", site)))
    case = dispersion.prepare(calculate_site(site, 2025))
    grid = dispersion.grid_of(case)
    document = dispersion_report(case, grid, dispersion.grid_shares(case, grid), {})
    assert write(document, "xlsx").startswith(b"PK")


@pytest.mark.parametrize(
    ("arguments", "changes", "cause"),
    [
        ([], {"climate": None}, "The climate is not entered"),
        (["--grid=0,0,100000,100000,1"], {}, "at most 100000"),
        (["--grid=0,0,1,1,1e-320"], {}, "at most 100000"),
        (["--grid=0,0,-5,5,1"], {}, "X0,Y0,X1,Y1,STEP"),
        (["--grid=0,0,nan,5,1"], {}, "X0,Y0,X1,Y1,STEP"),
        (["--grid=1,2,3"], {}, "X0,Y0,X1,Y1,STEP"),
        (["--speeds=1"], {}, "from 2 to 100"),
    ],
)
def test_the_command_refuses_at_once(db, tmp_path, arguments, changes, cause):
    with pytest.raises(CommandError, match=cause):
        disperse(tmp_path, *arguments, **changes)
