"""Tells HTML and XML from other text, and decodes them."""

import re
from contextlib import suppress

from ..grid import Sheet
from ._html import pages_in_archive, read_html
from ._xml2003 import read_xml2003
from .refusals import damaged
from .text import _possible_encodings

_START = re.compile(r"\s*<[!?a-zA-Z]")
_DECLARED = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_SAMPLE_BYTES = 4096


def read_markup(content: bytes) -> list[Sheet] | None:
    """None if the file is neither."""
    if content.startswith(b"MIME-Version:"):
        return read_html([_decoded(*page) for page in pages_in_archive(content)])
    sample = content[:_SAMPLE_BYTES]
    if not _START.match(sample.decode(_possible_encodings(sample)[0], "replace")):
        return None
    text = _decoded(content).lstrip()
    if re.search(r"<(\w+:)?Workbook\b", text[:_SAMPLE_BYTES]):
        return read_xml2003(text)
    return read_html([text])


def _decoded(content: bytes, declared: str = "") -> str:
    """What the bytes show outranks a declaration, which a program that saves again may not mend."""
    encodings = _possible_encodings(content)
    if len(encodings) > 1:
        found = _DECLARED.search(content[:_SAMPLE_BYTES])
        declared = declared or (found[1].decode() if found else "")
        encodings = (*[declared] * (not declared.lower().startswith("utf")), encodings[0])
    for encoding in encodings:
        with suppress(LookupError, ValueError):
            return content.decode(encoding)
    raise damaged()
