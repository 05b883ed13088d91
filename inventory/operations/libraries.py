"""The one system library that pip cannot install."""

import contextlib
import ctypes.util
import importlib
import io
import shutil
import sys


def pango_command() -> str:
    """The command that installs Pango on this system."""
    if sys.platform == "darwin":
        return "brew install pango"
    if sys.platform == "win32":
        return "pacman -S mingw-w64-x86_64-pango (in MSYS2)"
    if shutil.which("dnf"):
        return "sudo dnf install pango"
    return "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


def has_pango() -> bool:
    if ctypes.util.find_library("pangoft2-1.0"):
        return True
    # Slower, but WeasyPrint knows more places to look. It prints its own advice when it fails.
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            importlib.import_module("weasyprint")
    except OSError:
        return False
    return True
