import os
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from ...reports._memo import memo_document
from ...reports.inventory import inventory_report
from ...reports.writers import CONTENT_TYPES, DocumentError, write
from ..base import YearCommand, refusing_os_errors


class Command(YearCommand):
    help = "Write the draft inventory report of a site file or a spreadsheet. Stores nothing."
    default_language = "ru"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "-o", "--output", type=Path, required=True, metavar="OUT", help=".pdf, .docx or .xlsx"
        )
        parser.add_argument(
            "--memo", action="store_true", help="write the memo for the engineer instead"
        )

    def handle(self, file: Path, year: int, language: str, output: Path, **options: Any) -> None:
        file_format = output.suffix.lower().removeprefix(".")
        if file_format not in CONTENT_TYPES:
            raise CommandError(f"{output}: the name must end in .pdf, .docx or .xlsx")
        with refusing_os_errors(output):
            if not output.parent.is_dir():
                raise CommandError(f"{output}: there is no folder {output.parent}")
            if output.exists() and file.exists() and output.samefile(file):
                raise CommandError(f"{output}: the report would overwrite its own input")
        with translation.override(language):
            result, site_file = self.calculate(file, year)
            try:
                if options.get("memo"):
                    content = write(memo_document(result), file_format)
                else:
                    content = write(inventory_report(result, site_file.files), file_format)
            except DocumentError as error:
                raise CommandError(str(error)) from None
        with refusing_os_errors(output):
            _replace(output, content)
        if options["verbosity"]:
            kind = "memo" if options.get("memo") else "draft"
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
