import os
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation
from django.utils.module_loading import import_string

from ..._document_kinds import DOCUMENT_KINDS, KINDS_BY_COMMAND
from ...reports.writers import CONTENT_TYPES, DocumentError, write
from ..base import YearCommand, refusing_os_errors


class Command(YearCommand):
    help = "Write a draft report or a yearly form of a site file or a spreadsheet. Stores nothing."
    default_language = "ru"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "-o", "--output", type=Path, required=True, metavar="OUT", help=".pdf, .docx or .xlsx"
        )
        parser.add_argument("--kind", choices=list(KINDS_BY_COMMAND), default="inventory")
        parser.add_argument("--memo", action="store_true", help="the same as --kind memo")

    def handle(self, file: Path, year: int, language: str, output: Path, **options: Any) -> None:
        file_format = output.suffix.lower().removeprefix(".")
        if file_format not in CONTENT_TYPES:
            raise CommandError(f"{output}: the name must end in .pdf, .docx or .xlsx")
        with refusing_os_errors(output):
            if not output.parent.is_dir():
                raise CommandError(f"{output}: there is no folder {output.parent}")
            if output.exists() and file.exists() and output.samefile(file):
                raise CommandError(f"{output}: the report would overwrite its own input")
        name = "memo" if options.get("memo") else options.get("kind", "inventory")
        build = import_string(DOCUMENT_KINDS[KINDS_BY_COMMAND[name]].of_file)
        with translation.override(language):
            result, site_file = self.calculate(file, year)
            try:
                document = build(result, site_file)
                content = write(document, file_format)
            except DocumentError as error:
                raise CommandError(str(error)) from None
        with refusing_os_errors(output):
            _replace(output, content)
        if options["verbosity"]:
            kind = "draft" if name == "inventory" else name
            kind += ", draft" if document.mark and name not in ("inventory", "memo") else ""
            errors, findings = len(result.errors), len(result.findings)
            self.stdout.write(f"{output}: {kind}; errors: {errors}, warnings: {findings - errors}")


def _replace(path: Path, content: bytes) -> None:
    """The file is either as it was or whole."""
    partial = path.with_name(f".report-{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
