"""How much an installation or a backup holds, so that an empty one never displaces a full one."""

from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path

from django.db import connection

from . import archive


class Contents(IntEnum):
    NOTHING = 0  # beyond what a first start puts there
    USERS = 1
    PLANTS = 2


_SHOWN_BY = {
    "auth_user": Contents.USERS,
    "inventory_site": Contents.PLANTS,
    "inventory_filedform": Contents.PLANTS,
    "inventory_issuedreport": Contents.PLANTS,
}


def _contents(filled_tables: Iterable[str]) -> Contents:
    return max((_SHOWN_BY[table] for table in filled_tables), default=Contents.NOTHING)


def of_installation() -> Contents:
    """In plain SQL, since the database may be new or of an older release."""
    filled = []
    with connection.cursor() as cursor:
        for table in _SHOWN_BY.keys() & connection.introspection.table_names(cursor):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                filled.append(table)
    return _contents(filled)


def of_backup(path: Path) -> Contents:
    """One that cannot be read to its end may hold anything."""
    filled, table = set(), ""
    try:
        with path.open("rb") as file:
            archive.verify(file)
            for entry in archive.read(file):
                if isinstance(entry, dict):
                    table = entry["table"]
                elif table in _SHOWN_BY:
                    filled.add(table)
    except (archive.BadBackupError, OSError):
        return Contents.PLANTS
    return _contents(filled)
