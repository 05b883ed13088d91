"""Runs tests in a throwaway environment that has the oldest dependencies pyproject.toml allows.

Arguments go to pytest. With none, it runs tests that between them use every dependency.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
_TOOLS = ("hypothesis", "openpyxl", "pytest", "pytest-django", "xlwt")
_CHOSEN_BY_ITS_USER = {"pydantic-core", "psycopg-binary"}
_TESTS = (
    "tests/dispersion/test_pages.py",
    "tests/inventory/test_api.py",
    "tests/inventory/test_map_page.py",
    "tests/inventory/test_requisites.py",
    "tests/inventory/test_site_plan.py",
    "tests/inventory/reports/test_formats.py",
    "tests/inventory/sheets/test_samples.py",
    "tests/operations/test_attachments.py",
    "tests/operations/test_environment.py",
    "tests/operations/test_serve.py::test_without_a_proxy_a_forwarded_address_is_not_believed",
)


def _requirements() -> tuple[list[str], list[str]]:
    """What to install, and the usual pins of everything that has no lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    bounded = {
        canonicalize_name(Requirement(each).name)
        for each in project["dependencies"]
        if ">=" in each
    }
    pins = [
        line
        for line in (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
        if canonicalize_name(line.partition("==")[0]) not in bounded | _CHOSEN_BY_ITS_USER
    ]
    return [each.replace(">=", "==", 1) for each in project["dependencies"]], pins


def main(*arguments: str) -> int:
    oldest, pins = _requirements()
    with tempfile.TemporaryDirectory() as folder:
        python = Path(folder, "Scripts" if sys.platform == "win32" else "bin", "python")
        constraints = Path(folder, "constraints.txt")
        constraints.write_text("\n".join(pins), encoding="utf-8")
        install = ("pip", "install", "--quiet", "--no-compile", "--constraint", constraints)
        return (
            subprocess.call([sys.executable, "-m", "venv", folder])
            or subprocess.call([python, "-m", *install, *oldest, *_TOOLS])
            or subprocess.call([python, "-m", "pytest", *(arguments or _TESTS)], cwd=ROOT)
        )


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
