"""The one system library that pip cannot install."""

import contextlib
import ctypes.util
import importlib
import io

PANGO_ADVICE = """\
Pango is not installed, so PDF documents cannot be made. Everything else works. To install it:
  Debian, Ubuntu, Astra:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora, RED OS:         sudo dnf install pango
  macOS:                  brew install pango
  Windows, in MSYS2:      pacman -S mingw-w64-x86_64-pango"""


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
