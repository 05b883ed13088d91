"""A document's content as stored bytes, which every later release must still read.

A ZIP holds `<language>.json` and its pictures under their SHA-256. Each part of a document is
tagged with its class in `document.py`: rename none of those or their fields, and give new fields
defaults that change nothing.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Callable, Collection, Iterable
from dataclasses import fields, is_dataclass
from decimal import Decimal
from typing import Any

from django.utils.functional import Promise

from . import document as parts
from .document import Document

_TAG = "$"


def pack(documents: Iterable[Document], kept_elsewhere: Collection[str]) -> bytes:
    """Files whose SHA-256 is in `kept_elsewhere` are only named."""
    members: dict[str, bytes] = {}

    def plain(value: Any) -> Any:
        if isinstance(value, Decimal):
            return {_TAG: "decimal", "value": str(value)}
        if isinstance(value, bytes):
            sha256 = hashlib.sha256(value).hexdigest()
            if sha256 not in kept_elsewhere:
                members[sha256] = value
            return {_TAG: "file", "sha256": sha256}
        if isinstance(value, Promise):
            return str(value)
        if not is_dataclass(value):
            raise TypeError(f"a document cannot hold a {type(value).__name__}")
        own = {f.name: item for f in fields(value) if (item := getattr(value, f.name)) != f.default}
        return {_TAG: type(value).__name__, **own}

    for document in documents:
        text = json.dumps(document, default=plain, ensure_ascii=False, separators=(",", ":"))
        members[f"{document.language}.json"] = text.encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def unpack(packed: bytes, language: str, read_file: Callable[[str], bytes]) -> Document:
    """`read_file` gives the files that were kept elsewhere, by SHA-256."""
    archive = zipfile.ZipFile(io.BytesIO(packed))

    def part(values: dict[str, Any]) -> Any:
        tag = values.pop(_TAG)
        if tag == "decimal":
            return Decimal(values["value"])
        if tag == "file":
            sha256 = values["sha256"]
            return archive.read(sha256) if sha256 in archive.namelist() else read_file(sha256)
        return getattr(parts, tag)(**{name: _tuples(value) for name, value in values.items()})

    document: Document = json.loads(archive.read(f"{language}.json"), object_hook=part)
    return document


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
