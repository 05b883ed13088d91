"""The last id that each table gave out.

History outlives its record, so a new record that took a deleted one's id would inherit its past.
"""

from collections.abc import Mapping

from django.db import connection
from django.db.backends.utils import CursorWrapper


def read() -> dict[str, int]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            if not connection.introspection.table_names(cursor):
                return {}
            cursor.execute("SELECT name, seq FROM sqlite_sequence")
            return dict(cursor.fetchall())
        last_ids = {}
        for table, sequence in _sequences(cursor).items():
            cursor.execute(f"SELECT CASE WHEN is_called THEN last_value ELSE 0 END FROM {sequence}")
            last_ids[table] = cursor.fetchone()[0]
        return last_ids


def raise_to(last_ids: Mapping[str, int]) -> None:
    current = read()
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names(cursor)
        behind = {t: last_ids[t] for t in tables if last_ids.get(t, 0) > current.get(t, 0)}
        if connection.vendor == "sqlite":
            for table, last in behind.items():
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            for table, sequence in _sequences(cursor).items():
                if table in behind:
                    cursor.execute("SELECT setval(%s, %s)", [sequence, behind[table]])


def _sequences(cursor: CursorWrapper) -> dict[str, str]:
    """PostgreSQL's sequence for each table that has one, quoted for use in a query."""
    cursor.execute(
        """
        SELECT owner.relname, sequence.oid::regclass::text
        FROM pg_class sequence
        JOIN pg_depend link ON link.objid = sequence.oid AND link.classid = 'pg_class'::regclass
        JOIN pg_class owner ON owner.oid = link.refobjid
        WHERE sequence.relkind = 'S' AND pg_table_is_visible(owner.oid)
        """
    )
    return dict(cursor.fetchall())
