"""Fills an empty database from a backup: all of it, or nothing.

The tables are made as the backup's release had them, filled, and then upgraded as any database
is. So a later release needs nothing but its migrations to read an earlier one's backup.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby, islice
from typing import IO, Any

from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from ..config.errors import InstallationError
from ..installation import one_at_a_time, prepare
from ..operations import counters, schema
from ..operations._new_database import create_tables
from . import archive
from .columns import batch_size, columns_of
from .saving import is_transient

_RECORDER_TABLE = "django_migrations"


def restore_backup(file: IO[bytes]) -> dict[str, Any]:
    """Returns the backup's header."""
    header = archive.verify(file)
    migrations = {(app, name) for app, name in header["migrations"]}
    with one_at_a_time():
        loader = MigrationLoader(connection)
        schema.refuse_newer(loader, migrations, "The backup")
        schema.refuse_newer(loader, loader.applied_migrations, "The database")
        present = schema.models_at(loader, loader.applied_migrations)
        try:
            # SQLite changes tables inside a transaction only if its checks went off before it.
            with connection.constraint_checks_disabled(), transaction.atomic():
                _refuse_unless_empty(present)
                _drop([*present, _RECORDER_TABLE])
                create_tables(migrations)
                _fill(schema.models_at(loader, migrations), archive.read(file))
                connection.check_constraints()
                counters.raise_to(header["last_ids"])
        except (DataError, IntegrityError) as error:
            raise archive.BadBackupError(f"the database refuses its data: {error}") from None
        prepare()
    return header


def _is_filled_by_first_start(model: type[Model]) -> bool:
    meta = model._meta
    return meta.app_label in ("calculations", "contenttypes") or meta.label == "auth.Permission"


def _refuse_unless_empty(present: Mapping[str, type[Model]]) -> None:
    disposable = {_RECORDER_TABLE} | {
        table
        for table, model in present.items()
        if is_transient(model) or _is_filled_by_first_start(model)
    }
    with connection.cursor() as cursor:
        for table in sorted(set(connection.introspection.table_names(cursor)) - disposable):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                raise InstallationError(
                    f"The database is not empty: the table {table} has rows. Nothing was changed. "
                    "Point DIESEL_INVENTORY_HOME at a new folder, or DATABASE_URL at a new "
                    "database, and restore there."
                )


def _drop(tables: Iterable[str]) -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _fill(models: Mapping[str, type[Model]], entries: Iterator[Any]) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # a migration may have undone this
    heading: dict[str, Any] = {}
    for is_heading, group in groupby(entries, key=lambda entry: isinstance(entry, dict)):
        if is_heading:
            *_, heading = group  # the ones before it head empty tables
        else:
            _insert(models.get(heading["table"]), heading, group)


def _insert(model: type[Model] | None, heading: dict[str, Any], rows: Iterator[Any]) -> None:
    """Plain SQL, since saving a model would stamp times and write history of its own."""
    known = {column.name: column for column in columns_of(model)} if model else {}
    if known.keys() != set(heading["columns"]):
        raise archive.BadBackupError(f"the table {heading['table']} does not fit its migrations")
    columns = [known[name] for name in heading["columns"]]
    quote = connection.ops.quote_name
    statement = (
        f"INSERT INTO {quote(heading['table'])} ({', '.join(quote(c.name) for c in columns)}) "
        f"VALUES ({', '.join(['%s'] * len(columns))})"
    )
    values = ([c.to_database(value) for c, value in zip(columns, row, strict=True)] for row in rows)
    with connection.cursor() as cursor:
        while batch := list(islice(values, batch_size(columns))):
            cursor.executemany(statement, batch)
