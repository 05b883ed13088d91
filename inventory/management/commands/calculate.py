import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import translation
from django.utils.translation import gettext

from calculations.method.results import Emission, SiteResult

from ...exchange.results_json import results_document
from ...wording.figures import g_s, substance_name, t_yr
from ...wording.findings import finding_message, finding_place
from ...wording.names import engine_title
from ..base import YearCommand


class Command(YearCommand):
    help = "Print the emissions of a site file or a spreadsheet. Stores nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", dest="as_json", help="unrounded")

    def handle(self, file: Path, year: int, language: str, as_json: bool, **options: Any) -> None:
        with translation.override(language):
            result, _ = self.calculate(file, year)
            if as_json:
                text = json.dumps(results_document(result), ensure_ascii=False, indent=1)
            else:
                text = "\n".join(_lines(result))
        self.stdout.write(text)


def _lines(result: SiteResult) -> Iterator[str]:
    def table(title: str, substances: Mapping[str, Emission]) -> Iterator[str]:
        yield f"\n{title}\n{'':36}{gettext('g/s'):>14}{gettext('t/yr'):>16}"
        for code, emission in substances.items():
            name = substance_name(result.reference.substances[code])
            yield f"  {code} {name:29.29}{g_s(emission.g_s):>14}{t_yr(emission.t_yr):>16}"

    yield f"{result.plant.site.name}, {result.year}, {result.reference.edition.name}"
    for engine in result.engines:
        yield from table(engine_title(engine.engine), engine.substances)
    for other in (*result.other_sources, *result.mobile_sources):
        yield from table(f"{other.source.number} {other.source.name}", other.substances)
    title = gettext("Total") if result.complete else gettext("Total (incomplete)")
    yield from table(title, result.totals)
    for finding in result.findings:
        place, message = finding_place(finding), finding_message(finding)
        yield f"\n{finding.level} {finding.code}: {place}: {message}"
