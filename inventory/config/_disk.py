"""Knows a full disk, in whatever words the system or the database reports it."""

import errno
import shutil
import sqlite3
from collections.abc import Iterator
from pathlib import Path

_LEAST_FREE_BYTES = 2**20  # SQLite's log of one write can take this much
_POSTGRESQL_DISK_FULL = "53100"
# What SQLite says when there is no room for the files that it keeps beside the database.
_SQLITE_VAGUE = (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)


def is_full(folder: Path | str) -> bool:
    try:
        usage = shutil.disk_usage(folder)
    except OSError:
        return False
    return usage.total > 0 and usage.free < _LEAST_FREE_BYTES  # some file systems tell no size


def is_lack_of_space(error: BaseException | None) -> bool:
    for cause in _causes(error):
        sqlite_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        if (
            (isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT))
            or getattr(cause, "sqlstate", None) == _POSTGRESQL_DISK_FULL
            or sqlite_code == sqlite3.SQLITE_FULL
            or (sqlite_code in _SQLITE_VAGUE and is_full(_data_home()))
        ):
            return True
    return False


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """Undoing a failed write often fails too, and it is that second error which arrives."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def _data_home() -> Path:
    from django.conf import settings

    return settings.DATA_HOME
