"""The backup file: gzipped lines of JSON, written and read as a stream.

{"format": …, "release": …, "created": …, "migrations": [[app, name], …], "last_ids": {…}}
{"table": …, "columns": […]}     for each table, followed by
[…]                              for each of its rows
{"sha256": …}                    of all the lines before it
"""

import gzip
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator
from typing import IO, Any

FORMAT = "diesel-inventory-backup/1"

_START = b'{"format": "diesel-inventory-backup/'
_SEAL = b'{"sha256": '
_UNREADABLE = (gzip.BadGzipFile, EOFError, zlib.error)


class BadBackupError(Exception):
    """Says what is wrong, in words that follow the file's name."""


def write(file: IO[bytes], header: dict[str, Any], entries: Iterable[Any]) -> None:
    digest = hashlib.sha256()
    with gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0) as packed:

        def put(entry: Any) -> None:
            line = json.dumps(entry, ensure_ascii=False).encode() + b"\n"
            digest.update(line)
            packed.write(line)

        put({"format": FORMAT, **header})
        for entry in entries:
            put(entry)
        put({"sha256": digest.hexdigest()})


def looks_like_backup(file: IO[bytes]) -> bool:
    file.seek(0)
    try:
        with gzip.GzipFile(mode="rb", fileobj=file) as packed:
            return packed.read(len(_START)) == _START
    except _UNREADABLE:
        return False


def verify(file: IO[bytes]) -> dict[str, Any]:
    """Reads the whole file, and returns its header."""
    if not looks_like_backup(file):
        raise BadBackupError("this is not a Diesel Inventory backup, or its beginning is damaged")
    lines = _lines(file)
    first = next(lines)
    for _ in lines:
        pass
    header: dict[str, Any] = json.loads(first)
    if header["format"] != FORMAT:
        raise BadBackupError(f"the format {header['format']} needs a newer release")
    return header


def read(file: IO[bytes]) -> Iterator[Any]:
    """What follows the header of a verified file."""
    lines = _lines(file)
    next(lines)
    return map(json.loads, lines)


def _lines(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    digest = hashlib.sha256()
    try:
        with gzip.GzipFile(mode="rb", fileobj=file) as packed:
            for line in packed:
                if line.startswith(_SEAL):
                    if digest.hexdigest().encode() in line and not packed.read(1):
                        return
                    break
                digest.update(line)
                yield line
    except _UNREADABLE:
        pass
    raise BadBackupError("the backup is damaged or cut short: its checksum does not match")
