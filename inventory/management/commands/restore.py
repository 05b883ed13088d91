from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from ...backups import archive
from ...backups.restoring import restore_backup
from ..base import refusing_os_errors


class Command(BaseCommand):
    help = "Fills an empty installation from a backup, on SQLite or PostgreSQL."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--check", action="store_true", help="only see that the file is undamaged"
        )

    def handle(self, file: Path, check: bool, **options: Any) -> None:
        try:
            with refusing_os_errors(file), file.open("rb") as backup:
                header = archive.verify(backup) if check else restore_backup(backup)
        except archive.BadBackupError as error:
            raise CommandError(f"{file}: {error}") from None
        outcome = "is undamaged" if check else "is restored"
        self.stdout.write(
            f"The backup of {header['created'][:19]} UTC, release {header['release']}, {outcome}."
        )
