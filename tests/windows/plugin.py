"""scripts\\test.cmd loads this, so that the tests run on a Windows that has only Python."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

_NOT_FROM_PIP = ("git", "pdftoppm", "pdftotext")


def pytest_configure():
    edge = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Microsoft/Edge/Application/msedge.exe")
    if edge.exists():
        os.environ.setdefault("CHROMIUM", str(edge))
    run = subprocess.run

    def run_or_skip(command, *args, **options):
        if command[0] in _NOT_FROM_PIP and not shutil.which(command[0]):
            pytest.skip(f"{command[0]} is not on PATH")
        return run(command, *args, **options)

    subprocess.run = run_or_skip
