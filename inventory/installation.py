"""Brings the database up to date before a command uses it."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone
from filelock import FileLock

from calculations.seeding import load_reference_tables

from .config.errors import InstallationError
from .models import Secret
from .operations import counters, schema
from .operations._new_database import create_tables

logger = logging.getLogger(__name__)

_ADVISORY_LOCK = 56163_30574


def prepare() -> None:
    """Any number of processes may call this at once."""
    with one_at_a_time():
        loader = MigrationLoader(connection)
        schema.refuse_newer(loader, loader.applied_migrations, "The database")
        if not loader.applied_migrations:
            _create(loader)
        elif loader.graph.nodes.keys() - loader.applied_migrations.keys():
            _upgrade()
        load_reference_tables()
        if connection.vendor == "postgresql" and not settings.SECRET_KEY_IS_GIVEN:
            # A session or a link made on one machine must hold on every other.
            settings.SECRET_KEY = Secret.agree(Secret.SIGNING_KEY, settings.SECRET_KEY)


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Re-entrant, and released by the system if the process dies."""
    if connection.vendor == "sqlite":
        with FileLock(settings.DATA_HOME / "database.lock", is_singleton=True):
            yield
        return
    with connection.cursor() as cursor:
        _require_utf8()
        cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])


def _require_utf8() -> None:
    encoding = connection.connection.info.parameter_status("server_encoding")
    if encoding != "UTF8":
        raise InstallationError(
            f"The database that DATABASE_URL names is in {encoding}, which would lose text. "
            "Make one with: createdb --encoding UTF8 --template template0 NAME"
        )


def _create(loader: MigrationLoader) -> None:
    # SQLite changes tables inside a transaction only if its checks went off before it.
    with connection.constraint_checks_disabled(), transaction.atomic():
        create_tables(loader.graph.nodes)
        emit_post_migrate_signal(0, False, connection.alias)  # content types and permissions


def _upgrade() -> None:
    if connection.vendor == "sqlite":
        _copy_embedded_database()
    # SQLite alters a table by making it anew, which forgets the ids of deleted records.
    issued_ids = counters.read()
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    counters.raise_to(issued_ids)


def _copy_embedded_database() -> None:
    folder = settings.DATA_HOME / "backups"
    copy = folder / f"before-upgrade-{timezone.localtime():%Y%m%d-%H%M%S}.sqlite3"
    partial = folder / "before-upgrade.partial"
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        partial.unlink(missing_ok=True)
        with closing(sqlite3.connect(partial)) as target:
            connection.connection.backup(target)
        partial.replace(copy)
    except (OSError, sqlite3.Error) as error:
        raise InstallationError(
            f"The database was not upgraded, because it cannot be copied to {folder}: {error}"
        ) from None
    logger.info("Upgrading the database, which can take a minute. Its copy as it was: %s", copy)
