"""The zipped XML inside XLSX and ODS, read as a stream."""

import io
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.utils.translation import gettext

from ...refusal import RefusedError
from .refusals import damaged

MOST_UNPACKED_BYTES = 200 * 2**20
_CHUNK_BYTES = 2**20
_MOST_TAG_BYTES = 4 * _CHUNK_BYTES
_MOST_DEPTH = 100
# How zipfile, expat and the conversion of attribute values fail on a damaged file.
_DAMAGE = (
    *(BadZipFile, EOFError, OSError, RuntimeError, zlib.error),
    *(expat.ExpatError, ArithmeticError, LookupError, ValueError),
)

Attributes = dict[str, str]


@contextmanager
def open_archive(content: bytes) -> Iterator[ZipFile]:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            # zipfile gives no more than a member's stated size, so the sum can be trusted.
            if sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
                raise RefusedError(
                    gettext("The file is larger than %(most)s MB once unpacked.")
                    % {"most": MOST_UNPACKED_BYTES // 2**20}
                )
            if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
                raise damaged()
            for member in members:  # some programs write Windows paths, or a leading slash
                member.filename = member.filename.replace("\\", "/").removeprefix("./").lstrip("/")
            archive.NameToInfo = {member.filename: member for member in members}
            yield archive
    except _DAMAGE:
        raise damaged() from None


def chunks(archive: ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as member:
        while chunk := member.read(_CHUNK_BYTES):
            yield chunk


@lru_cache(maxsize=500)
def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def parse(
    archive: ZipFile,
    path: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Calls the handlers with tags that have lost their namespace prefix."""
    _parse(chunks(archive, path), start, end, text)


def _parse_text(
    document: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None],
    text: Callable[[str], None],
) -> None:
    """As `parse`, for XML that is not in an archive."""
    try:
        content = document.encode()
        pieces = (content[at : at + _CHUNK_BYTES] for at in range(0, len(content), _CHUNK_BYTES))
        _parse(pieces, start, end, text, "utf-8")
    except _DAMAGE:
        raise damaged() from None


def _parse(
    pieces: Iterable[bytes],
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None],
    text: Callable[[str], None] | None,
    encoding: str | None = None,
) -> None:
    depth = 0

    def opened(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > _MOST_DEPTH:
            raise damaged()
        start(local_name(name) if ":" in name else name, attributes)

    def closed(name: str) -> None:
        nonlocal depth
        depth -= 1
        end(local_name(name) if ":" in name else name)

    def refuse_entities(*declaration: object) -> None:
        raise damaged()

    parser = expat.ParserCreate(encoding)
    parser.buffer_text = True
    parser.StartElementHandler = opened
    parser.EndElementHandler = closed
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = refuse_entities
    fed = 0
    for chunk in pieces:
        parser.Parse(chunk, False)
        fed += len(chunk)
        if fed - parser.CurrentByteIndex > _MOST_TAG_BYTES:
            raise damaged()
    parser.Parse(b"", True)
