import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import translation
from django.utils.translation import gettext

from calculations.method._declaration import SiteFee
from calculations.method._usage import usage
from calculations.method.form_2tp import DECIMALS, form_2tp

from ..._yearly.sites import previous_rub
from ...exchange._yearly_json import yearly_json
from ...reports._declaration import unentered_advances, unpriced
from ...reports._fee_summary import ROW_NAMES
from ...reports._usage import usage_warning
from ...reports._working import roubles, substance_title
from ...reports.document import fixed_cell
from ...reports.form_2tp import obligation
from ...reports.yearly import missing_figures
from ...wording.figures import MISSING, t_yr
from ..base import YearCommand


class Command(YearCommand):
    help = "Print the fee and form 2-TP of a site file or a spreadsheet. Stores nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", dest="as_json", help="with PEK and DVOS")

    def handle(self, file: Path, year: int, language: str, as_json: bool, **options: Any) -> None:
        with translation.override(language):
            result, site_file = self.calculate(file, year)
            site = SiteFee(result, previous_rub(site_file.plant, year))
            if as_json:
                text = json.dumps(yearly_json(site), ensure_ascii=False, indent=1)
            else:
                text = "\n".join(_lines(site))
        self.stdout.write(text)


def _lines(site: SiteFee) -> Iterator[str]:
    result = site.result
    yield f"{result.plant.site.name}, {result.year}"
    yield from missing_figures(result)
    yield from unpriced(site.rows, result.year)

    yield "\n" + gettext(
        "Fee: tonnes within the norm, within the temporary amount and above; roubles"
    )
    for row in site.rows:
        tonnes = "".join(f"{t_yr(mass_t):>13}" for mass_t in row.tonnes or (None,) * 3)
        name, rub = substance_title(row.code, result), roubles(row.rub.total if row.rub else None)
        yield f"  {row.source.number or MISSING:6} {name:26.26}{tonnes}{rub.text:>13}"
    yield ""
    for number, amount in site.summary.rows.items():
        yield f"  {number:6} {ROW_NAMES[number]!s:65.65}{roubles(amount).text:>13}"
    yield from unentered_advances(site)
    yield from (usage_warning(used, site) for used in usage(site) if used.will_pass)

    form = form_2tp(result)
    yield f"\n{gettext('Form 2-TP')}\n{obligation(form, result)}"
    codes = {each.row: each.code for each in form.specific}
    for line in sorted(form.figures):
        cells = (
            f"{column}: {fixed_cell(value, _decimals(value)).text:<9}"
            for column, value in form.figures[line].items()
        )
        yield f"  {line} {codes.get(line, ''):4}  {' '.join(cells)}".rstrip()


def _decimals(value: Any) -> int:
    """The method has rounded each figure to what its column takes."""
    return DECIMALS if value is None else -value.as_tuple().exponent
