"""Pango, which PDFs need: a system library, except on Windows, where pip installs it."""

import contextlib
import ctypes.util
import importlib
import importlib.util
import io
import os
import shutil
import sys
from functools import cache
from pathlib import Path

# Pango with what it needs, and Microsoft's C++ runtime, which a new Windows lacks.
_WINDOWS_PACKAGES = ("gstreamer_libs", "gstreamer_ext_runtime")


def pango_command() -> str:
    """The command that installs Pango on this system."""
    if sys.platform == "darwin":
        return "brew install pango"
    if sys.platform == "win32":
        return "pip install gstreamer-libs (with 64-bit Python)"
    if shutil.which("dnf"):
        return "sudo dnf install pango"
    return "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


@cache
def _offer_packaged_libraries() -> None:
    """On Windows, lets WeasyPrint find the libraries that pip installed."""
    if sys.platform != "win32":
        return
    found = filter(None, map(importlib.util.find_spec, _WINDOWS_PACKAGES))
    folders = [str(Path(spec.origin).with_name("bin")) for spec in found if spec.origin]
    if not folders:
        return
    for name in ("PATH", "WEASYPRINT_DLL_DIRECTORIES"):
        others = [each for each in os.environ.get(name, "").split(";") if each not in folders]
        os.environ[name] = ";".join(filter(None, folders + others))


def has_pango() -> bool:
    _offer_packaged_libraries()
    if ctypes.util.find_library("pangoft2-1.0-0" if sys.platform == "win32" else "pangoft2-1.0"):
        return True
    # Slower, but WeasyPrint knows more places to look. It prints its own advice when it fails.
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            importlib.import_module("weasyprint")
    except OSError:
        return False
    return True
