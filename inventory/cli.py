"""The `diesel-inventory` command, which is also `manage.py`."""

import importlib
import os
import sys

import django
from django.core.management import execute_from_command_line
from django.db import DatabaseError

from . import __version__
from .config.errors import InstallationError

# Other packages' commands that an administrator may well run before the first start.
_NEED_PREPARING = ("axes_reset", "changepassword", "clearsessions", "createsuperuser")


def main() -> None:
    settings_module = os.environ.setdefault("DJANGO_SETTINGS_MODULE", "inventory.config.settings")
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    if command in ("version", "--version"):
        print(__version__)
        return
    try:
        importlib.import_module(settings_module)
        if command in _NEED_PREPARING:
            django.setup()
            importlib.import_module("inventory.installation").prepare()
        execute_from_command_line(sys.argv)
    except InstallationError as error:
        sys.exit(str(error))
    except (DatabaseError, PermissionError) as error:
        if "--traceback" in sys.argv:
            raise
        subject = error.filename if isinstance(error, OSError) else _database_name()
        sys.exit(f"Cannot use {subject}: {str(error).strip()}")
    except KeyboardInterrupt:
        sys.exit(130)


def _database_name() -> str:
    from django.db import connection

    if connection.vendor == "sqlite":
        return f"the database {connection.settings_dict['NAME']}"
    return "the database that DATABASE_URL names"
