"""What each release wrote must open in this one. scripts/make_release_fixture.py keeps it."""

import gzip
import hashlib
import io
import json
import re
import zipfile

import pytest
from django.core.management import call_command

from inventory import __version__
from inventory.exchange.site_file import read_site_file
from tests.cases import DATA
from tests.operations.web import Visitor
from tests.pdf import words_of

RELEASES = DATA / "releases"


@pytest.fixture(params=sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def facts(release):
    return json.loads((release / "facts.json").read_bytes())


def assert_same_totals(results, facts):
    assert facts["totals"]
    for code, masses in facts["totals"].items():
        assert {key: results["totals"][code][key] for key in masses} == masses


def assert_all_is_there(installation, facts):
    visitor = Visitor(installation.serve("--no-worker").url)
    assert visitor.sign_in(facts["username"], facts["password"]).status == 302
    pdf = visitor.get(f"/reports/{facts['report']}/pdf/").content
    assert hashlib.sha256(pdf).hexdigest() == facts["pdf_sha256"]
    for page in (f"/reports/{facts['report']}/", f"/sites/{facts['site']}/report/"):
        assert visitor.get(page).status == 200, page
    for pk, sha256 in facts.get("filed_sha256", {}).items():
        assert hashlib.sha256(visitor.get(f"/filed-forms/{pk}/pdf/").content).hexdigest() == sha256
        assert visitor.get(f"/filed-forms/{pk}/").status == 200
    told = installation.python(f"""
        import hashlib, json
        from inventory import models
        from inventory.exchange.results_json import results_document
        from inventory.snapshot import calculate_site
        site = models.Site.objects.get()
        print(json.dumps([
            results_document(calculate_site(site, {facts["year"]})),
            hashlib.sha256(site.attachments.latest("pk").file.content).hexdigest(),
            models.Engine.history.filter(history_type="~").count(),
        ]))
    """)
    results, attachment_sha256, edits = json.loads(told)
    assert_same_totals(results, facts)
    assert (attachment_sha256, edits) == (facts["attachment_sha256"], 1)
    assert_the_fee_is_todays(installation)


def assert_the_fee_is_todays(installation):
    """The site-wide permits of release 1.0 still apply, and its coefficients are corrected."""
    told = installation.python("""
        import json
        from calculations.method.fees import estimate_fee
        from inventory import models, snapshot
        result = snapshot.calculate_site(models.Site.objects.get(), 2025)
        rows = [row for row in estimate_fee(result).rows if row.code == "0301"]
        print(json.dumps([
            float(sum(row.allowance.norm_t for row in rows)),
            len(rows) > 1,
            float(result.reference.coefficients["fee_category_4"]),
        ]))
    """)
    assert json.loads(told) == [24, True, 1]


def test_this_release_has_left_its_files():
    assert (RELEASES / __version__.rpartition(".")[0]).is_dir()


@pytest.mark.own_database
def test_its_database_opens(release, facts, new_installation):
    installation = new_installation(postgresql_url=None)
    installation.home.mkdir()
    database = gzip.decompress((release / "inventory.sqlite3.gz").read_bytes())
    (installation.home / "inventory.sqlite3").write_bytes(database)
    assert_all_is_there(installation, facts)


def test_its_backup_restores(release, facts, new_installation):
    installation = new_installation()
    restored = installation.run("restore", release / "installation.backup")
    assert restored.returncode == 0, restored.stderr
    assert_all_is_there(installation, facts)


def test_its_site_file_gives_the_same_figures(db, release, facts, capsys):
    path = release / "plant.site.json"
    call_command("calculate", path, "--year", str(facts["year"]), "--json")
    assert_same_totals(json.loads(capsys.readouterr().out), facts)
    assert facts["attachment_sha256"] in read_site_file(path.read_bytes()).files


@pytest.mark.own_database
def test_every_copy_of_a_report_of_1_0_is_made_and_shows_what_was_corrected(new_installation):
    """Its engine 4 has a measured flow of 2.37 m³/s, which release 1.0 left unused."""
    installation = new_installation(postgresql_url=None)
    installation.home.mkdir()
    database = gzip.decompress((RELEASES / "1.0/inventory.sqlite3.gz").read_bytes())
    (installation.home / "inventory.sqlite3").write_bytes(database)
    facts = json.loads((RELEASES / "1.0/facts.json").read_bytes())
    visitor = Visitor(installation.serve().url)
    visitor.sign_in(facts["username"], facts["password"])

    # 8.72e-6 · 215 · 630 / (1.31 / (1 + 450 / 273)) = 2.3878 m³/s
    page = " ".join(
        re.sub("<[^>]+>", " ", visitor.get("/reports/1/", Accept_Language="en").text).split()
    )
    assert "Stack 0002 gas flow, m³/s 2.3878 2.3700" in page
    assert "Issue a revision" in page
    assert "/reports/1/" in visitor.get("/organisations/1/reports/?corrected=1").text

    def copy(document):
        return visitor.document(f"/documents/issued-copy/{facts['report']}/", document)

    for file_format in ("docx", "xlsx"):
        with zipfile.ZipFile(io.BytesIO(copy(f"{file_format}:ru"))) as office:
            text = "".join(
                office.read(name).decode() for name in office.namelist() if name.endswith(".xml")
            )
        assert all(words in text for words in ("ПЕРЕСЧИТАНО", "2,3878", "2,3700")), file_format
    english = words_of(copy("pdf:en"))
    assert "RECALCULATED, NOT AS ISSUED" in english
    assert f"{facts['totals']['0301']['t_yr']:.6f}" in english
