"""Writes every table as it stood at one moment, without making the application wait."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model, QuerySet
from django.utils import timezone

from .. import __version__
from ..operations import counters, schema
from . import archive
from .columns import batch_size, columns_of


def is_transient(model: type[Model]) -> bool:
    """Sessions, failed sign-ins and keys: a stolen backup must not sign anybody in."""
    return model._meta.app_label in ("axes", "sessions") or model._meta.label == "inventory.Secret"


def save_backup(file: IO[bytes]) -> None:
    """An older database is saved as it is, not upgraded first."""
    with _snapshot():
        loader = MigrationLoader(connection)
        applied = sorted(loader.applied_migrations)
        schema.refuse_newer(loader, applied, "The database")
        header = {
            "release": __version__,
            "created": timezone.now().isoformat(),
            "migrations": applied,
            "last_ids": counters.read(),
        }
        archive.write(file, header, _entries(schema.models_at(loader, applied)))


def _entries(models: Mapping[str, type[Model]]) -> Iterator[Any]:
    for table, model in sorted(models.items()):
        if is_transient(model):
            continue
        columns = columns_of(model)
        yield {"table": table, "columns": [column.name for column in columns]}
        records: QuerySet[Model] = QuerySet(model)  # a model's own manager may leave rows out
        rows = records.order_by("pk").values_list(*(each.selection() for each in columns))
        for row in rows.iterator(chunk_size=batch_size(columns)):
            yield [column.to_json(value) for column, value in zip(columns, row, strict=True)]


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            # Not `atomic`, which begins IMMEDIATE and would hold up every writer until the end.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.connection.rollback()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
