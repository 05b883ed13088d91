"""Times an organisation's page, before and after all its year's forms are filed."""

import argparse
import gc
import json
import os
import statistics
import tempfile
import time
import urllib.request
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from calculations.method.plant import PermitData, Plant, YearlyDetailsData

from .pages import median_ms, serving
from .plants import LAST_YEAR, invented_plant

if TYPE_CHECKING:
    from inventory.models import Organisation

_ENGINES, _YEARS, _REGIONS, _RUNS = 10, 3, 4, 5
_CODES = ("0301", "0304", "0328", "0330", "0337", "0703", "1325", "2732")


def _plant(index: int) -> Plant:
    """Every source has a permit for every substance, and some pass it."""
    plant, paid = invented_plant(_ENGINES, _YEARS), Decimal(100)
    site = replace(
        plant.site,
        name=f"Площадка {index + 1}",
        category=("II", "III")[index % 2],
        oktmo=f"{11 + index % _REGIONS}{index:06d}",
    )
    permits = tuple(
        PermitData(source=s.number, substance=c, from_year=2020, t_yr=Decimal(5), g_s=Decimal(2))
        for s in plant.stacks
        for c in _CODES
    )
    details = YearlyDetailsData(
        year=LAST_YEAR, advance_1_rub=paid, advance_2_rub=paid, advance_3_rub=paid
    )
    return replace(plant, site=site, permits=permits, yearly=(details,))


def _file_everything(organisation: "Organisation") -> None:
    """The rows that issuing and filing leave, without the minutes that their PDFs would take."""
    from django.utils import timezone

    from calculations.models import Edition
    from inventory._yearly.papers import papers_of
    from inventory._yearly.sites import load_sites
    from inventory.exchange.results_json import results_document
    from inventory.frozen import FrozenInputs
    from inventory.models import FiledForm, StoredFile

    nothing = StoredFile.put(b"")
    for site in organisation.sites.all():
        inputs = FrozenInputs.of(site, year=LAST_YEAR)
        organisation.issued_reports.create(
            site_uid=site.uid,
            year=LAST_YEAR,
            revision=1,
            issued_at=timezone.now(),
            edition=Edition.objects.get(),
            inputs=inputs.json,
            results=json.dumps(results_document(inputs.calculate(LAST_YEAR))),
            pdf_id=nothing,
        )
    FiledForm.objects.bulk_create(
        FiledForm(
            organisation=organisation,
            year=LAST_YEAR,
            kind=paper.kind,
            subject=paper.subject,
            revision=1,
            filed_on=timezone.localdate(),
            figures=paper.figures_json(),
            digests=paper.digests,
            **dict.fromkeys(("inputs_id", "pdf_id", "contents_id"), nothing),
        )
        for paper in papers_of(load_sites(organisation.sites.all(), LAST_YEAR))
        if paper.required
    )


def measure(sites: int, home: Path, *, with_server: bool) -> None:
    from django.contrib.auth.models import User
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from inventory.exchange.site_file import SiteFile
    from inventory.exchange.storing import store_site
    from inventory.installation import prepare

    prepare()
    user = User.objects.create_user("engineer")
    organisation = store_site(SiteFile(_plant(0)), user, None, "site-file").organisation
    for index in range(1, sites):
        store_site(SiteFile(_plant(index)), user, organisation, "site-file")
    client = Client(headers={"Host": "127.0.0.1", "Accept-Language": "ru"})
    client.force_login(user)
    page = f"{organisation.get_absolute_url()}?year={LAST_YEAR}"
    gc.freeze()  # as `serve` sets the collector
    gc.set_threshold(50_000)

    def cpu_ms(path: str) -> int:
        start = time.process_time()
        assert client.get(path).status_code == 200
        return round((time.process_time() - start) * 1000)

    def served_ms(path: str) -> int:
        headers = {"Cookie": f"sessionid={client.session.session_key}", "Accept-Language": "ru"}
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with serving(home / "serve.log") as url:

            def get() -> None:
                with direct.open(urllib.request.Request(url + path, headers=headers)) as answer:
                    answer.read()
                    assert answer.url == url + path, "the page asked to sign in"

            return median_ms(get)

    print(f"| {sites} sites of {_ENGINES} engines | ms | CPU, ms | Queries |\n|---|--:|--:|--:|")
    for name, path in (
        ("Nothing issued or filed", page),
        ("Everything issued and filed", page),
        ("The same, with all the sites summed up", f"{page}&all=1"),
    ):
        with CaptureQueriesContext(connection) as captured:
            cpu_ms(path)
        queries, cpu = len(captured), statistics.median(cpu_ms(path) for _ in range(_RUNS))
        wall = served_ms(path) if with_server else ""
        print(f"| {name} | {wall} | {cpu} | {queries} |", flush=True)
        if not organisation.filed_forms.exists():
            _file_everything(organisation)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.organisation", description=__doc__)
    parser.add_argument("--sites", type=int, default=100)
    parser.add_argument("--no-server", action="store_true", help="only CPU time and queries")
    options = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ["DIESEL_INVENTORY_HOME"] = home
        os.environ["DJANGO_SETTINGS_MODULE"] = "inventory.config.settings"
        import django

        django.setup()
        measure(options.sites, Path(home), with_server=not options.no_server)


if __name__ == "__main__":
    main()
