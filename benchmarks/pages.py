"""Times the pages and the calculation on large invented data, in a throwaway installation."""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial

_RUNS = 9


def median_ms(action: Callable[[], object]) -> int:
    action()  # compiles templates and fills caches, as on a running server
    times = []
    for _ in range(_RUNS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return round(statistics.median(times) * 1000)


def measure(sites: int) -> None:
    from django.contrib.auth.models import User
    from django.test import Client

    from calculations.method.site import calculate
    from calculations.snapshot import load_reference
    from inventory.exchange.site_file import SiteFile
    from inventory.exchange.storing import store_site
    from inventory.installation import prepare
    from inventory.snapshot import calculate_site

    from .plants import invented_plant

    def page_ms(user: User, address: str) -> int:
        client = Client(SERVER_NAME="localhost", HTTP_ACCEPT_LANGUAGE="ru")
        client.force_login(user)

        def get() -> None:
            if (status := client.get(address).status_code) != 200:
                raise RuntimeError(f"{address} answered {status}")

        return median_ms(get)

    prepare()
    engineer, consultant = (User.objects.create_user(name) for name in ("engineer", "consultant"))
    hundred = store_site(SiteFile(invented_plant(100, 10)), engineer, None, "site-file")
    for tab in ("", "engines/", "fuel/", "report/", "charts/"):
        print(f"/sites/N/{tab}, 100 engines: {page_ms(engineer, f'/sites/{hundred.pk}/{tab}')} ms")

    plant = invented_plant(1000, 10)
    thousand = store_site(SiteFile(plant), engineer, None, "site-file")
    alone = median_ms(partial(calculate, plant, load_reference(), 2025))
    loaded = median_ms(partial(calculate_site, thousand, 2025))
    print(f"Calculation, 1000 engines: {alone} ms; with reading the database: {loaded} ms")

    small = SiteFile(invented_plant(10, 10))
    for _ in range(sites):
        store_site(small, consultant, None, "site-file")
    for name, address in (("Home page", "/?year=2025"), ("Search", "/?year=2025&q=ПРИМЕР")):
        print(f"{name}, {sites} sites of 10 engines: {page_ms(consultant, address)} ms")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, default=1000)
    sites = parser.parse_args(argv).sites
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ["DIESEL_INVENTORY_HOME"] = home
        os.environ["DJANGO_SETTINGS_MODULE"] = "inventory.config.settings"
        import django

        django.setup()
        measure(sites)


if __name__ == "__main__":
    main()
