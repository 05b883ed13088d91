"""Time and memory of `disperse` over a grid, with every substance and group and both seasons.

Time is the whole command's, from start to exit. Memory is the highest sum of the resident sizes
of all its processes, sampled 20 times a second. Each figure is the median of the runs.
"""

import argparse
import contextlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import django
import psutil

from calculations.method.plant import ClimateData, Plant, RunGroupData

from .plants import LAST_YEAR, invented_plant

ROOT = Path(__file__).resolve().parent.parent
_SAMPLE_S = 0.05


class _Workload(NamedTuple):
    stacks: int
    side: int  # nodes along each side of the grid
    grouped: bool = False  # every stack is in a run group of two out of three unlike engines


class _Cost(NamedTuple):
    seconds: float
    cpu_s: float
    peak_mb: float


_COMPARED = _Workload(30, 101)
_WORKLOADS = (_COMPARED, _Workload(30, 101, True), _Workload(30, 201), _Workload(120, 101))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.dispersion", description=__doc__)
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument(
        "--yardstick",
        type=Path,
        metavar="PATH",
        help="a script that prints JSON with the seconds of brute force on 30 stacks and 101 × 101",
    )
    options = parser.parse_args()
    costs = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in [each for each in os.environ if each.startswith("DIESEL_INVENTORY_")]:
            del os.environ[name]
        os.environ.pop("DATABASE_URL", None)
        os.environ["DIESEL_INVENTORY_HOME"] = folder
        os.environ["DJANGO_SETTINGS_MODULE"] = "inventory.config.settings"
        django.setup()
        _measure(Path(folder), _Workload(1, 2))  # the first start makes the database
        print("| Stacks | Grid | Seconds | CPU s | Peak MB | CPU µs a stack and point |")
        print("|---|---|--:|--:|--:|--:|")
        for each in _WORKLOADS:
            runs = [_measure(Path(folder), each) for _ in range(options.runs)]
            cost = costs[each] = _Cost(*map(statistics.median, zip(*runs, strict=True)))
            stacks = f"{each.stacks}, all in run groups" if each.grouped else each.stacks
            micro_s = cost.cpu_s / each.stacks / each.side**2 * 1e6
            figures = f"{cost.seconds:.1f} | {cost.cpu_s:.1f} | {cost.peak_mb:.0f} | {micro_s:.1f}"
            print(f"| {stacks} | {each.side} × {each.side} | {figures} |", flush=True)
    if options.yardstick:
        printed = subprocess.run(
            [sys.executable, options.yardstick], check=True, capture_output=True
        )
        seconds = json.loads(printed.stdout)["seconds"]
        ratios = (seconds / costs[each].seconds for each in _WORKLOADS[:2])
        print(
            "\nYardstick: {} s, or {:.0f} times the first row and {:.0f} times the second.".format(
                seconds, *ratios
            )
        )


def _plant(workload: _Workload) -> Plant:
    """Stacks of 3–20 m, scattered over 300 × 300 m."""
    rng, plant = random.Random(1), invented_plant(workload.stacks)
    stacks = tuple(
        replace(
            stack,
            height_m=Decimal(rng.randint(3, 20)),
            x_m=Decimal(rng.randint(0, 300)),
            y_m=Decimal(rng.randint(0, 300)),
        )
        for stack in plant.stacks
    )
    if workload.grouped:
        engines = tuple(replace(e, run_group=str(n // 3)) for n, e in enumerate(plant.engines))
        names = dict.fromkeys(engine.run_group for engine in engines)
        groups = tuple(RunGroupData(name=name, running_at_once=2) for name in names)
        plant = replace(plant, engines=engines, run_groups=groups)
    climate = ClimateData(
        a=Decimal(200), summer_c=Decimal(24), winter_c=Decimal(-20), wind_max_m_s=Decimal(7)
    )
    return replace(plant, stacks=stacks, climate=climate)


def _measure(folder: Path, workload: _Workload) -> _Cost:
    from inventory.exchange.site_file import SiteFile, write_site_file

    site, output = folder / "site.json", folder / "output.json"
    site.write_bytes(write_site_file(SiteFile(_plant(workload))))
    grid = f"--grid=-850,-850,1150,1150,{2000 / (workload.side - 1)}"
    command = [sys.executable, "manage.py", "disperse", site, f"--year={LAST_YEAR}", "--json", grid]
    started, cpu_before_s, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    with output.open("wb") as file:
        process = psutil.Popen(list(map(str, command)), cwd=ROOT, stdout=file)
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                family = process, *process.children(recursive=True)
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(_SAMPLE_S)
    cost = _Cost(time.perf_counter() - started, sum(os.times()[2:4]) - cpu_before_s, peak / 2**20)
    if process.returncode:
        raise SystemExit(f"failed: {workload}")
    rows = json.loads(output.read_bytes())["grid"]["own"]["6204"]
    assert len(rows) == len(rows[0]) == workload.side and max(map(max, rows)) > 0
    return cost


if __name__ == "__main__":
    main()
