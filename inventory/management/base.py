"""What the commands that read a user's file have in common."""

from argparse import ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.snapshot import UnusableEditionError, load_reference

from ..exchange.reading import read_plant_file
from ..exchange.refusal import RefusedError
from ..exchange.sheets._answers import read_answers, with_typed
from ..exchange.sheets.choices import Choices
from ..exchange.site_file import SiteFile
from ..installation import prepare


class FileCommand(BaseCommand):
    """Takes FILE. Refused input exits 1 with the file's name on every line."""

    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def execute(self, *args: Any, **options: Any) -> Any:
        prepare()
        try:
            return super().execute(*args, **options)
        except RefusedError as error:
            lines = (f"{options['file']}: {message}" for message in error.messages)
            raise CommandError("\n".join(lines)) from None
        except UnusableEditionError as error:
            raise CommandError(str(error)) from None

    def read(self, path: Path) -> bytes:
        """One byte past the limit is enough for the reader to refuse the file."""
        with refusing_os_errors(path), path.open("rb") as file:
            return file.read(settings.MAX_UPLOAD_BYTES + 1)


class YearCommand(FileCommand):
    """Takes a site file or a spreadsheet, a year and a language."""

    default_language = "en"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--year", type=_year, required=True)
        parser.add_argument("--language", choices=["ru", "en"], default=self.default_language)
        parser.add_argument(
            "--sheet", default="", help="which sheet of a workbook to read; * for all"
        )
        parser.add_argument(
            "--answer",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="settles a doubt about a spreadsheet, as its refusal tells",
        )
        parser.add_argument(
            "--answers", type=Path, metavar="FILE", help="answers saved from the import preview"
        )

    def execute(self, *args: Any, **options: Any) -> Any:
        self.sheet = options.get("sheet", "")
        self.typed_answers, self.answers_path = options.get("answer", []), options.get("answers")
        return super().execute(*args, **options)

    def calculate(self, path: Path, year: int) -> tuple[SiteResult, SiteFile]:
        saved = self.answers_path
        choices = Choices(remembered=read_answers(self.read(saved), saved.name) if saved else {})
        choices = with_typed(choices, self.typed_answers)
        site_file = read_plant_file(self.read(path), path.name, year, self.sheet, choices)
        for notice in site_file.notices:
            self.stderr.write(f"{path}: {notice}")
        plant = site_file.plant
        return calculate(plant, load_reference(plant.as_in(year).site.edition), year), site_file


@contextmanager
def refusing_os_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from None


def _year(text: str) -> int:
    if not (text.isdecimal() and FIRST_YEAR <= int(text) <= LAST_YEAR):
        raise ArgumentTypeError(f"expected a year from {FIRST_YEAR} to {LAST_YEAR}")
    return int(text)
