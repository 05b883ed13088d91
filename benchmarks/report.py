"""Time and memory of the `report` command, beside a plain WeasyPrint rendering of the same report.

Time is the whole command's, from start to exit. Memory is the highest sum of the resident sizes
of all its processes, sampled 20 times a second. Each figure is the median of the runs.
"""

import argparse
import contextlib
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pikepdf
import psutil

from .plants import LAST_YEAR

ROOT = Path(__file__).resolve().parent.parent
COMPARED_ENGINES = 100
_SAMPLE_S = 0.05


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    pages: float


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.report", description=__doc__)
    parser.add_argument("--engines", type=int, nargs="+", default=[10, COMPARED_ENGINES, 1000])
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument(
        "--baseline-up-to",
        type=int,
        default=COMPARED_ENGINES,
        metavar="ENGINES",
        help="the plain rendering needs gigabytes for large plants (default: %(default)s)",
    )
    parser.add_argument(
        "--yardstick",
        type=Path,
        metavar="PATH",
        help=f"a script to run with the argument {COMPARED_ENGINES}; "
        "it prints JSON with seconds and peak_mb",
    )
    options = parser.parse_args(argv)
    if options.yardstick and not options.yardstick.is_file():
        parser.error(f"no such file: {options.yardstick}")

    costs: dict[tuple[str, int], Cost] = {}

    def record(name: str, engines: int, run: Callable[[], Cost]) -> None:
        runs = [run() for _ in range(options.runs)]
        cost = costs[name, engines] = Cost(*map(statistics.median, zip(*runs, strict=True)))
        figures = f"{cost.seconds:.1f} | {cost.peak_mb:.0f} | {cost.pages:.0f}"
        print(f"| {name} | {engines} | {figures} |", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        bench = _Bench(Path(folder))
        bench.report(1)  # the first start makes the database, which is not the report's cost
        print("| Workload | Engines | Seconds | Peak MB | Pages |\n|---|--:|--:|--:|--:|")
        for engines in options.engines:
            record("report", engines, partial(bench.report, engines))
            if engines <= options.baseline_up_to:
                record("plain WeasyPrint", engines, partial(bench.baseline, engines))
    if options.yardstick:
        record("yardstick", COMPARED_ENGINES, partial(_yardstick, options.yardstick))
    _print_ratios(costs)
    return 0


def _print_ratios(costs: dict[tuple[str, int], Cost]) -> None:
    print()
    for (name, engines), cost in costs.items():
        others = [key for key in costs if key[1] == engines and key[0] != "report"]
        if engines > COMPARED_ENGINES and ("report", COMPARED_ENGINES) in costs:
            others.append(("report", COMPARED_ENGINES))
        for other in others if name == "report" else ():
            print(
                f"report, {engines} engines / {other[0]}, {other[1]} engines: "
                f"time {cost.seconds / costs[other].seconds:.2f}, "
                f"memory {cost.peak_mb / costs[other].peak_mb:.2f}"
            )


class _Bench:
    """Runs commands on an installation of its own in `folder`."""

    def __init__(self, folder: Path):
        self.folder, self.output = folder, folder / "report.pdf"
        own = {k: v for k, v in os.environ.items() if not k.startswith("DIESEL_INVENTORY_")}
        own.pop("DATABASE_URL", None)
        self.environment = own | {
            "DIESEL_INVENTORY_HOME": str(folder / "home"),
            "DJANGO_SETTINGS_MODULE": "inventory.config.settings",
        }

    def report(self, engines: int) -> Cost:
        options = "--year", str(LAST_YEAR), "-o", str(self.output)
        return self._measure("manage.py", "report", self._site_file(engines), *options)

    def baseline(self, engines: int) -> Cost:
        arguments = self._site_file(engines), str(LAST_YEAR), str(self.output)
        return self._measure("-m", "benchmarks.report_baseline", *arguments)

    def _site_file(self, engines: int) -> str:
        path = self.folder / f"{engines}.json"
        if not path.exists():
            self._start("-m", "benchmarks.plants", str(engines), str(path)).wait()
        return str(path)

    def _start(self, *arguments: str) -> psutil.Popen:
        command = [sys.executable, *arguments]
        return psutil.Popen(command, cwd=ROOT, env=self.environment, stdout=subprocess.DEVNULL)

    def _measure(self, *arguments: str) -> Cost:
        started, peak = time.perf_counter(), 0
        process = self._start(*arguments)
        while process.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                family = process, *process.children(recursive=True)
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(_SAMPLE_S)
        seconds = time.perf_counter() - started
        if process.returncode:
            raise SystemExit(f"failed: {' '.join(arguments)}")
        with pikepdf.open(self.output) as pdf:
            return Cost(seconds, peak / 2**20, len(pdf.pages))


def _yardstick(script: Path) -> Cost:
    command = [sys.executable, str(script), str(COMPARED_ENGINES)]
    printed = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return Cost(printed["seconds"], printed["peak_mb"], printed.get("pages", 0))


if __name__ == "__main__":
    sys.exit(main())
