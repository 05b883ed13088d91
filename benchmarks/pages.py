"""Times pages through the real server, and the calculation, on large invented data."""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .plants import LAST_YEAR, invented_plant
from .report import ROOT

_RUNS = 9
if TYPE_CHECKING:
    from inventory.models import Site

_YEARS = 10


def median_ms(action: Callable[[], object]) -> int:
    action()  # compiles templates and fills caches, as on a server that has been running
    times = []
    for _ in range(_RUNS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return round(statistics.median(times) * 1000)


@contextmanager
def serving(log: Path) -> Iterator[str]:
    command = [sys.executable, str(ROOT / "manage.py"), "serve", "--port", "0", "--no-worker"]
    with log.open("wb") as output:
        server = subprocess.Popen(command, stdout=output, stderr=output)
    try:
        while not (started := re.search(r"running at (http://\S+)/ ", log.read_text("utf-8"))):
            if server.poll() is not None:
                raise SystemExit(log.read_text("utf-8"))
            time.sleep(0.1)
        yield started[1]
    finally:
        server.terminate()
        server.wait()


def _issue(site: "Site", year: int) -> None:
    """Stores a report without printing it, so that the list has one to compare with."""
    from django.utils import timezone

    from calculations.models import Edition
    from inventory.exchange.results_json import results_document
    from inventory.frozen import FrozenInputs
    from inventory.models import StoredFile

    inputs = FrozenInputs.of(site, year=year)
    site.organisation.issued_reports.create(
        site_uid=site.uid,
        year=year,
        revision=1,
        issued_at=timezone.now(),
        edition=Edition.objects.get(),
        inputs=inputs.json,
        results=json.dumps(results_document(inputs.calculate(year))),
        pdf_id=StoredFile.put(b"%PDF"),
    )


def measure(sites: int, home: Path) -> None:
    from django.contrib.auth.models import User
    from django.test import Client

    from inventory.exchange.site_file import SiteFile
    from inventory.exchange.storing import store_site
    from inventory.installation import prepare
    from inventory.models import Site
    from inventory.snapshot import calculate_site

    def store(user: User, engines: int, copies: int = 1) -> list[int]:
        site_file = SiteFile(invented_plant(engines, _YEARS))
        return [store_site(site_file, user, None, "site-file").pk for _ in range(copies)]

    def page_ms(user: User, address: str) -> int:
        client = Client()
        client.force_login(user)
        headers = {"Cookie": f"sessionid={client.session.session_key}", "Accept-Language": "ru"}
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def get() -> None:
            with direct.open(urllib.request.Request(address, headers=headers)) as answer:
                answer.read()
                assert answer.url == address, "the page asked to sign in"

        return median_ms(get)

    prepare()
    engineer, consultant = (User.objects.create_user(name) for name in ("engineer", "consultant"))
    [hundred], [thousand] = store(engineer, 100), store(engineer, 1000)
    for site in Site.objects.filter(pk__in=store(consultant, 10, sites)):
        _issue(site, LAST_YEAR - 1)

    print("| Page or step | ms |\n|---|--:|")
    with serving(home / "serve.log") as url:
        for user, name, path in (
            (engineer, "Site page, 100 engines", f"/sites/{hundred}/"),
            (engineer, "Its fuel grid", f"/sites/{hundred}/fuel/"),
            (engineer, "Its Report tab", f"/sites/{hundred}/report/"),
            (engineer, f"Its charts of {_YEARS} years", f"/sites/{hundred}/charts/"),
            (engineer, "Site page, 1000 engines", f"/sites/{thousand}/"),
            (consultant, f"Home page, {sites} issued sites of 10 engines", "/"),
        ):
            print(f"| {name} | {page_ms(user, f'{url}{path}?year={LAST_YEAR}')} |", flush=True)
    site = engineer.memberships.get(organisation__sites=thousand).organisation.sites.get()
    calculation = median_ms(partial(calculate_site, site, LAST_YEAR))
    print(f"| Reading and calculating 1000 engines | {calculation} |")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pages", description=__doc__)
    parser.add_argument("--sites", type=int, default=1000)
    sites = parser.parse_args(argv).sites
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ["DIESEL_INVENTORY_HOME"] = home
        os.environ["DJANGO_SETTINGS_MODULE"] = "inventory.config.settings"
        import django

        django.setup()
        measure(sites, Path(home))


if __name__ == "__main__":
    main()
