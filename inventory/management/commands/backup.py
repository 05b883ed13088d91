import os
import tempfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from ...backups import archive
from ...backups.saving import save_backup
from ...installation import one_at_a_time, prepare
from ..base import refusing_os_errors


class Command(BaseCommand):
    help = "Copies the whole installation into one file. The application may keep running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "out", type=Path, metavar="OUT", help="a file, or a folder to put a dated file in"
        )

    def handle(self, out: Path, **options: Any) -> None:
        with refusing_os_errors(out):
            if out.is_dir():
                out /= f"diesel-inventory-{timezone.localtime():%Y%m%d-%H%M%S}.backup"
            _refuse_to_replace_another_file(out)
            with one_at_a_time():
                if not MigrationRecorder(connection).applied_migrations():
                    self.stderr.write("This installation is new, so its backup holds no plant.")
                    prepare()
            _write_whole(out)
        self.stdout.write(str(out))


def _refuse_to_replace_another_file(out: Path) -> None:
    if not out.exists():
        return
    if out.is_file():
        with out.open("rb") as file:
            if not file.read(1) or archive.looks_like_backup(file):
                return
    raise CommandError(f"{out}: it exists and is not a backup, so it was left alone")


def _write_whole(out: Path) -> None:
    """Yesterday's backup stays until today's is on the disk and has been read back."""
    descriptor, name = tempfile.mkstemp(dir=out.parent, prefix=out.name, suffix=".partial")
    partial = Path(name)
    try:
        with os.fdopen(descriptor, "w+b") as file:
            save_backup(file)
            file.flush()
            os.fsync(descriptor)
            archive.verify(file)
        partial.replace(out)
    except archive.BadBackupError as error:
        raise CommandError(f"{out}: {error}") from None
    finally:
        partial.unlink(missing_ok=True)
