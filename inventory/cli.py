"""The `diesel-inventory` command, which is also `manage.py`."""

import atexit
import gc
import importlib
import os
import sys

import django
from django.core.management import execute_from_command_line
from django.db import DatabaseError

from . import __version__
from .config._disk import is_lack_of_space
from .config.errors import InstallationError
from .operations._streams import make_output_safe

# Other packages' commands that an administrator may well run before the first start.
_NEED_PREPARING = ("axes_reset", "changepassword", "clearsessions", "createsuperuser")


def main() -> None:
    # Imports and calculations make many small objects and few cycles. At Python's usual pace,
    # looking for cycles among them takes up to two fifths of the time, and a search at exit more.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    make_output_safe()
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
        sys.stdout.flush()  # here, where a failure can still be explained
    except InstallationError as error:
        sys.exit(str(error))
    except BrokenPipeError:  # whoever read the output, such as `head`, has had enough
        _drop_output()
        sys.exit(1)
    except Exception as error:
        if "--traceback" in sys.argv or not (explanation := _explained(error)):
            raise
        _drop_output()
        sys.exit(explanation)
    except KeyboardInterrupt:
        sys.exit(130)


def _explained(error: Exception) -> str:
    """Empty for an error that is the program's own fault."""
    if is_lack_of_space(error):
        place = _database_name() if isinstance(error, DatabaseError) else None
        place = place or getattr(error, "filename", None) or "the output or a working file"
        return f"Cannot write to {place}: the disk is full. Free some space and try again."
    if isinstance(error, DatabaseError | PermissionError):
        subject = error.filename if isinstance(error, OSError) else _database_name()
        return f"Cannot use {subject}: {str(error).strip()}"
    return ""


def _drop_output() -> None:
    """Python would try to write the rest once more as it exits, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _database_name() -> str:
    from django.db import connection

    if connection.vendor == "sqlite":
        return f"the database {connection.settings_dict['NAME']}"
    return "the database that DATABASE_URL names"
