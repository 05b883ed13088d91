"""Times the import of a fleet spreadsheet through its pages, in a throwaway SQLite database.

python -m benchmarks.sheet_import [--rows 2500 5000 10000 20000]
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .plants import invented_plant

YEARS = 4
TARGET_ROWS, TARGET_S = 10_000, 8
_TABLE = "{:>7} {:>8} {:>10} {:>8} {:>8} {:>7} {:>9}"


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[2500, 5000, TARGET_ROWS, 20_000])
    parser.add_argument("--in-this-process", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args(argv)
    if options.in_this_process:
        _measure_all(options.rows)
        return
    # A process of its own, so that the data folder is a scratch one whatever ran before.
    with tempfile.TemporaryDirectory() as home:
        environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        environment |= {
            "DIESEL_INVENTORY_HOME": home,
            "DIESEL_INVENTORY_LOG_LEVEL": "WARNING",
            "DJANGO_SETTINGS_MODULE": "inventory.config.settings",
        }
        command = [sys.executable, "-m", "benchmarks.sheet_import", "--in-this-process", "--rows"]
        subprocess.run([*command, *map(str, options.rows)], env=environment, check=True)


def _measure_all(sizes: Sequence[int]) -> None:
    import django

    django.setup()
    from django.contrib.auth.models import User
    from django.test import Client

    from inventory.exchange.sheets.writing import write_sheet
    from inventory.installation import prepare
    from inventory.models import FuelRecord, Organisation, Role

    prepare()
    user = User.objects.create_user("benchmark")
    organisation = Organisation.objects.create(name="ООО «Пример»")
    organisation.memberships.create(user=user, role=Role.OWNER)
    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    _import(client, organisation.sites.create(name="Warm-up").pk, write_sheet(invented_plant(2)))

    print(f"XLSX, {YEARS} rows to an engine. Target: {TARGET_ROWS} rows within {TARGET_S} s.")
    print(_TABLE.format("rows", "records", "preview s", "store s", "total s", "CPU s", "ms a row"))
    for rows in sizes:
        plant = invented_plant(rows // YEARS, YEARS)
        site = organisation.sites.create(name=f"{rows} rows")
        # The second sheet changes the fuel in every row of the first.
        edited = [
            replace(engine, years=tuple(replace(y, fuel=y.fuel + 1) for y in engine.years))
            for engine in plant.engines
        ]
        for kind, engines in (("new", plant.engines), ("changed", tuple(edited))):
            content = write_sheet(replace(plant, engines=engines))
            cpu_before_s = time.process_time()
            preview_s, store_s = _import(client, site.pk, content)
            cpu_s, total_s = time.process_time() - cpu_before_s, preview_s + store_s
            stored = FuelRecord.objects.filter(engine__site=site).values_list("fuel", flat=True)
            assert sum(stored) == sum(year.fuel for engine in engines for year in engine.years)
            figures = (preview_s, store_s, total_s, cpu_s, total_s / rows * 1000)
            print(_TABLE.format(rows, kind, *(f"{each:.2f}" for each in figures)), flush=True)


def _import(client: Any, site_pk: int, content: bytes) -> tuple[float, float]:
    """Seconds from the upload to the preview's page, and from the click to the commit."""
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.urls import reverse

    started = time.perf_counter()
    upload = {"file": SimpleUploadedFile("fleet.xlsx", content)}
    page = client.post(reverse("site-exchange", args=[site_pk]), upload, follow=True).text
    previewed = time.perf_counter()
    hidden = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page))
    client.post(reverse("sheet-preview", args=[site_pk]), hidden | {"action": "confirm"})
    return previewed - started, time.perf_counter() - previewed


if __name__ == "__main__":
    main()
