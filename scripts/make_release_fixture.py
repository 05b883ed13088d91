"""Keeps a database, a backup and a site file of this release for later releases' tests to open.

Run it once for a release, after the last change to its models. It writes
tests/data/releases/<major>.<minor>/, which must not change after the release is out.
"""

import gzip
import io
import json
import os
import sqlite3
import tempfile
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import django
import pikepdf
from django.core.management import call_command
from django.db import connection

from inventory import __version__

if TYPE_CHECKING:
    from django.contrib.auth.models import User

    from inventory.models import Site

RELEASE = ".".join(__version__.split(".")[:2])
FOLDER = Path(__file__).resolve().parent.parent / "tests" / "data" / "releases" / RELEASE
YEAR = 2025
USERNAME, PASSWORD = "admin", "a-long-test-password"


def populate() -> "Site":
    """The demo plant, with an attachment, an edit in its history, a report and filed forms."""
    from django.contrib.auth.models import User

    from inventory.demo import add_demo
    from inventory.filings.issuing import request_issue
    from inventory.frozen import FrozenInputs
    from inventory.installation import prepare
    from inventory.management.commands.worker import one_task_worker
    from inventory.models import Site, StoredFile

    prepare()
    user = User.objects.create_superuser(USERNAME, password=PASSWORD)
    add_demo(user)
    site = Site.objects.get()
    site.attachments.create(title="Протокол (пример)", file_id=StoredFile.put(blank_pdf()))
    engine = site.engines.earliest("pk")
    engine.workshop = "Энергоцех (пример)"
    engine.save()
    seen = FrozenInputs.of(site).sha256
    request_issue(user, site, YEAR, revision=1, reason="", seen_sha256=seen)
    one_task_worker().run()
    file_the_year(user, site)
    one_task_worker().run()
    return site


def file_the_year(user: "User", site: "Site") -> None:
    from inventory._yearly.filed import filings
    from inventory._yearly.papers import papers_of
    from inventory._yearly.sites import load_sites
    from inventory.jobs._yearly_requests import request_filing

    papers = papers_of(load_sites(site.organisation.sites.all(), YEAR))
    keys = [each.key for each in filings(site.organisation_id, YEAR, papers) if each.is_owed]
    day = date(YEAR + 1, 1, 20)
    request_filing(user, site.organisation, YEAR, keys=keys, filed_on=day, reason="")


def blank_pdf() -> bytes:
    document, content = pikepdf.new(), io.BytesIO()
    document.add_blank_page()
    document.save(content)
    return content.getvalue()


def facts(site: "Site") -> dict[str, Any]:
    """What this release held and calculated, which a later one must find unchanged."""
    report = site.organisation.issued_reports.get()
    return {
        "username": USERNAME,
        "password": PASSWORD,
        "year": YEAR,
        "site": site.pk,
        "report": report.pk,
        "pdf_sha256": report.pdf_id,
        "attachment_sha256": site.attachments.latest("pk").file_id,
        "filed_sha256": dict(site.organisation.filed_forms.values_list("pk", "pdf_id")),
        "totals": json.loads(report.results)["totals"],
    }


def write_files(home: Path) -> None:
    from inventory.exchange.site_file import write_site_file
    from inventory.exchange.storing import site_file_of

    site = populate()
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / "facts.json").write_text(json.dumps(facts(site), indent=1) + "\n")
    (FOLDER / "plant.site.json").write_bytes(write_site_file(site_file_of(site)))
    call_command("backup", FOLDER / "installation.backup")
    connection.close()
    with closing(sqlite3.connect(home / "inventory.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [str(home / "compact")])
    packed = gzip.compress((home / "compact").read_bytes(), mtime=0)
    (FOLDER / "inventory.sqlite3.gz").write_bytes(packed)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ["DIESEL_INVENTORY_HOME"] = home
        os.environ["DJANGO_SETTINGS_MODULE"] = "inventory.config.settings"
        django.setup()
        write_files(Path(home))


if __name__ == "__main__":
    main()
