from __future__ import annotations

import json
from argparse import ArgumentTypeError
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import translation
from django.utils.translation import gettext

from calculations import dispersion
from calculations.dispersion._bounds import FEWEST_SPEEDS, MOST_SPEEDS

from ...exchange._dispersion_json import checked_grid, dispersion_document, grid_document, ready
from ...wording import _dispersion as words
from ...wording._advice import options as advised
from ...wording._isolines import grid_text
from ..base import YearCommand


class Command(YearCommand):
    help = "Print a site file's ground-level concentrations: a preliminary calculation by MRR-2017."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--json", action="store_true", dest="as_json", help="unrounded")
        parser.add_argument(
            "--speeds",
            type=_speeds,
            metavar="N",
            help="try exactly N wind speeds at every degree, in place of the search",
        )
        parser.add_argument(
            "--grid", metavar="X0,Y0,X1,Y1,STEP", help="in metres, east first; write --grid=-500,…"
        )
        parser.add_argument("--advice", action="store_true", help="add what would pass to the JSON")

    def handle(self, file: Path, year: int, language: str, as_json: bool, **options: Any) -> None:
        with translation.override(language):
            result, _ = self.calculate(file, year)
            case = ready(dispersion.prepare(result, options["speeds"]))
            grid = None if options["grid"] is None else checked_grid(case, options["grid"])
            assessment = dispersion.assess(case)
            shares = dispersion.grid_shares(case, grid) if grid else None
            if as_json:
                document = dispersion_document(assessment, advice=options["advice"])
                if grid:
                    document["grid"] = grid_document(case, grid, shares)
                text = json.dumps(document, ensure_ascii=False, indent=None if grid else 1)
            else:
                on_grid = _grid_lines(case, grid, shares) if grid else ()
                text = "\n".join([*_lines(assessment), *on_grid])
        self.stdout.write(text)


def _lines(assessment: dispersion.Assessment) -> Iterator[str]:
    case = assessment.case
    yield f"{case.result.plant.site.name}, {case.result.year}"
    yield words.caveat()
    yield f"\n{words.headline(assessment)}"
    for reading in assessment.verdicts:
        name, total = words.check_name(reading.check, case), words.share(reading.total)
        yield f"\n{name}: {total}, {words.outcome(reading)}"
        yield f"  {words.point_name(reading.receptor, case)}"
        if reading.background:
            yield f"  {gettext('Without background')}: {words.share(reading.own)}"
        if reading.wind:
            yield f"  {gettext('Wind')}: {words.wind_text(reading.wind)}"
        yield f"  {gettext('Leading sources')}: {words.leading_text(reading)}"
    if assessment.failing:
        yield f"\n{gettext('What would pass')}"
        yield from (f"  - {text}" for text, _ in advised(dispersion.advise(assessment), case))
    for each in (*assessment.findings, *case.doubts):
        yield f"\n{each.level} {each.code}: {words.place_of(each)}: {words.message_of(each)}"


def _grid_lines(case: dispersion.Case, grid: dispersion.Grid, shares: Any) -> Iterator[str]:
    yield f"\n{grid_text(grid)} " + gettext("The highest shares on it, without background:")
    for check, rows in zip(case.checks, shares, strict=True):
        row, column = divmod(int(rows.argmax()), grid.shape[1])
        x, y = words.coordinates((float(grid.x_m[column]), float(grid.y_m[row])), case)
        yield f"  {words.check_name(check, case)}: {words.share(float(rows.max()))} ({x}; {y})"


def _speeds(text: str) -> int:
    if not (text.isdecimal() and FEWEST_SPEEDS <= int(text) <= MOST_SPEEDS):
        raise ArgumentTypeError(f"expected a number from {FEWEST_SPEEDS} to {MOST_SPEEDS}")
    return int(text)
