"""Settings under which the process is killed late in an import, with most of its rows written."""

import psutil
from django.db.backends.signals import connection_created

from inventory.config.settings import *  # noqa: F403


def _die_at_fuel_history(execute, sql, *details):
    if sql.startswith('INSERT INTO "inventory_historicalfuelrecord"'):
        psutil.Process().kill()
    return execute(sql, *details)


def _watch(connection, **details):
    connection.execute_wrappers.append(_die_at_fuel_history)


connection_created.connect(_watch)
