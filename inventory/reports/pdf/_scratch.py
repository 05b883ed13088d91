"""Temporary folders whose path is ASCII: Fontconfig finds a font in no other."""

import ctypes
import os
import secrets
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path


def new_folder() -> Path:
    # Not mkdtemp, which on Windows tries for hours where it may not write.
    name = f"diesel-inventory-{secrets.token_hex(8)}"
    for parent in filter(str.isascii, _places()):
        try:
            Path(parent, name).mkdir(mode=0o700)
        except OSError:
            continue
        return Path(parent, name)
    return Path(tempfile.mkdtemp())  # if the font is then lost, the document says so


def _places() -> Iterator[str]:
    yield tempfile.gettempdir()
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(1024)  # such as C:\Users\5C75~1, if the disk has them
        if ctypes.windll.kernel32.GetShortPathNameW(tempfile.gettempdir(), short, len(short)):
            yield short.value or tempfile.gettempdir()
        yield os.environ.get("PROGRAMDATA", r"C:\ProgramData")
        yield os.environ.get("SYSTEMROOT", r"C:\Windows") + r"\Temp"
    else:
        yield from ("/tmp", "/var/tmp")
