"""Runs every benchmark, each in a process of its own. Arguments go to the report's."""

import subprocess
import sys

from .report import ROOT

for name, arguments in (
    ("report", sys.argv[1:]),
    ("pages", []),
    ("organisation", []),
    ("sheet_import", []),
    ("dispersion", []),
):
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *arguments], cwd=ROOT, check=True)
