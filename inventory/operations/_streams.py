"""The standard streams, made to behave alike on every system and in every locale."""

import codecs
import io
import json
import os
import sys
from typing import BinaryIO

_ESCAPED = "escaped-as-in-json"


def _escaped(error: UnicodeError) -> tuple[str | bytes, int]:
    """What `backslashreplace` writes would break the JSON that a command prints."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    if "\udc80" <= sign <= "\udcff":  # a byte of a file's name that the locale could not read
        return bytes([ord(sign) & 0xFF]), error.start + 1
    return json.dumps(sign)[1:-1], error.start + 1


codecs.register_error(_ESCAPED, _escaped)


def make_output_safe() -> None:
    """Files and pipes get UTF-8. A console gets escapes for the signs that it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors=_ESCAPED)


def take_stdin() -> BinaryIO:
    """Standard input, for one thread to wait on. Everything else finds it empty from now on.

    On Windows a library that is being loaded inspects standard input, and so would hang for as
    long as the thread waits.
    """
    taken = os.fdopen(os.dup(0), "rb")
    empty = os.open(os.devnull, os.O_RDONLY)
    os.dup2(empty, 0)
    os.close(empty)
    return taken
