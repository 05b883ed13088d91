import os
import secrets
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from ...backups import _contents, archive
from ...backups._contents import Contents
from ...backups.saving import save_backup
from ...installation import one_at_a_time, prepare
from ..base import refusing_os_errors

_DATED_NAME = "diesel-inventory-{}.backup"


class Command(BaseCommand):
    help = "Copies the whole installation into one file. The application may keep running."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        # Text, since a Path drops the final slash that says "folder".
        parser.add_argument("out", metavar="OUT", help="a file, or a folder to put a dated file in")

    def handle(self, out: Path | str, **options: Any) -> None:
        names_folder = os.path.split(out)[1] in ("", ".", "..")
        out = Path(out)
        self.stderr.write(f"Backing up {_installation_name()}.", style_func=str)
        with refusing_os_errors(out):
            if out.is_dir():
                earlier = sorted(out.glob(_DATED_NAME.format("*")), reverse=True)
                out /= _DATED_NAME.format(f"{timezone.localtime():%Y%m%d-%H%M%S}")
            elif names_folder:
                raise CommandError(f"{out}: there is no such folder, so nothing was written")
            else:
                earlier = []
            _refuse_to_replace_another_file(out)
            with one_at_a_time():
                contents = _contents.of_installation()
                if contents < Contents.PLANTS:
                    _refuse_to_displace_a_backup(contents, out, earlier[:1])
                    self.stderr.write("This installation has no site, so its backup holds none.")
                if not MigrationRecorder(connection).applied_migrations():
                    prepare()
            _write_whole(out)
        self.stdout.write(str(out))


def _installation_name() -> str:
    if connection.vendor == "sqlite":
        return f"the data folder {settings.DATA_HOME}"
    return f"the database {connection.settings_dict['NAME']} that DATABASE_URL names"


def _refuse_to_displace_a_backup(contents: Contents, out: Path, newest: list[Path]) -> None:
    """A folder's newest backup counts too: it is the one restored, and older ones get pruned."""
    replaced = [out] if out.exists() and out.stat().st_size else []
    for path in (*replaced, *newest):
        is_empty_over_a_file = contents == Contents.NOTHING and path in replaced
        if is_empty_over_a_file or _contents.of_backup(path) > contents:
            lacks = "no user" if contents == Contents.NOTHING else "no site"
            raise CommandError(
                f"{path} was left alone and nothing was written, because {_installation_name()} "
                f"has {lacks}. Check DIESEL_INVENTORY_HOME and DATABASE_URL. If they are right, "
                "give the backup a new file name."
            )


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
    # Not tempfile, which on Windows tries for hours where it may not write.
    partial = out.with_name(f"{out.name}{secrets.token_hex(4)}.partial")
    partial.touch(mode=0o600, exist_ok=False)
    try:
        with partial.open("w+b") as file:
            save_backup(file)
            file.flush()
            os.fsync(file.fileno())
            archive.verify(file)
        partial.replace(out)
    except archive.BadBackupError as error:
        raise CommandError(f"{out}: {error}") from None
    finally:
        partial.unlink(missing_ok=True)
