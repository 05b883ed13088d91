"""What the text around a table says of its figures: the title, the sheet's name, a note below."""

import re
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import takewhile
from pathlib import PurePath

from . import _vocabulary as vocabulary
from . import units
from ._periods import NamedPeriod, read_period
from ._vocabulary import stems
from .grid import Sheet, cell_text, shown
from .header import Header
from .units import Unit

# These only look like the table's year: ДЭС-2000, № 12/2024, «__» __ 2026.
_NOT_A_PERIOD = re.compile(
    r"\b(?!янв|фев|ма[рйя]|апр|ию[нл]|авг|сен|окт|ноя|дек|may|год)(?-i:[A-ZА-Я]{2,3})-[0-9]{4}\b"
    r"|(?:№|ГОСТ(?: Р)?) ?[0-9][0-9./-]*"
    r"|_{2,}[»\" ]*[0-9]{4}|\b[0-9]{4} ?(?:кВт|kW|об)",
    re.IGNORECASE,
)
_PART_OF_YEAR = re.compile(
    r"\b(?:месяц[ае]?|(?:еже)?(?:месячн|квартальн|недельн|суточн|дневн)\w+|квартал[ае]?|недел[юия]"
    r"|полугоди\w+|за сутки|за смену|декад[уы]|сезон\w*|зимний период|летний период"
    r"|month(?:ly)?|quarter(?:ly)?|week(?:ly)?|daily|season)\b"
    # Whatever else follows «за» and was not read as a period.
    r"|\bза (?!(?:(?:отчетн|календарн|весь|прошл|текущ)\w* )?(?:год|период|данн))\w"
)
_RUNNING_TOTAL = re.compile(r"нарастающ|cumulative")
_FUEL = stems("топливо ДТ дизтопливо ГСМ fuel")
_OTHER_MATTER = stems(
    "масло масел антифриз бензин газ уголь вода выработка наработка моточасы oil hours"
)
_PLAN = vocabulary.PLAN - stems("нормативный")  # «нормативы выбросов» is what the table is for


@dataclass(frozen=True)
class Title:
    period: NamedPeriod = field(default_factory=NamedPeriod)
    quote: str = ""  # the text that names a part of the year
    has_several_years: bool = False
    fuel_unit: Unit | None = None
    of_plan: str = ""  # the text that says the figures are not those of one period's use
    of_other_matter: str = ""  # the text that names another thing used, and not fuel


def read_title(sheet: Sheet, header: Header, file_name: str) -> Title:
    numbers = sorted(sheet.rows)
    above = takewhile(lambda number: number < header.rows[0], numbers)
    below = takewhile(lambda n: n > header.end and len(sheet.rows[n]) == 1, reversed(numbers))
    lines = [" ".join(map(cell_text, sheet.rows[number].values())) for number in above]
    lines += [sheet.name] * bool(sheet.name)
    notes = [cell_text(cell) for number in below for cell in sheet.rows[number].values()]
    notes = [
        note for note in notes if re.search(r"\b(?:данные|расход|figures|data)\b", note.lower())
    ]
    lines += notes
    periods = {line: _period_in(line) for line in lines}
    name = PurePath(file_name).stem.replace("_", " ")
    if not any(periods.values()) and (of_file := read_period(name)[0]).months:
        periods[name] = of_file
    years = {year for line in periods for year in _years_in(line)}
    parts = {line: period for line, period in periods.items() if period.months or period.unclear}
    # «Ежемесячный отчёт» is no doubt where another line names the month.
    if any(period.months for period in parts.values()):
        parts = {line: period for line, period in parts.items() if period.months}
    period = reduce(NamedPeriod.within, parts.values(), NamedPeriod())
    of_fuel = [line for line in lines if stems(line) & _FUEL]
    ends = (re.split(r"[,(]| в ", read_period(line)[1])[-1] for line in (*of_fuel, *notes))
    return Title(
        replace(period, year=min(years) if len(years) == 1 else None),
        shown("; ".join(parts), 150),
        len(years) > 1,
        next(filter(None, map(units.FUEL.named, ends)), None),
        shown(next(filter(_is_of_plan, lines), ""), 150),
        "" if of_fuel else shown(next((n for n in lines if stems(n) & _OTHER_MATTER), ""), 150),
    )


def _years_in(line: str) -> set[int]:
    plain = _NOT_A_PERIOD.sub(" ", line)
    period = read_period(plain)[0]
    if period.year or not period.unclear:
        return {period.year} if period.year else set()
    return {int(year) for year in re.findall(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])", plain)}


def _period_in(line: str) -> NamedPeriod:
    period, rest = read_period(_NOT_A_PERIOD.sub(" ", line))
    if (
        not period.months
        and len(_years_in(line)) > 1
        and not read_period(re.sub(r"\b[0-9]{4}\b", "", line))[0]
    ):
        period = NamedPeriod()  # the table says which figure is which year's
    is_vague = not period.months and bool(_PART_OF_YEAR.search(rest))
    is_since_january = bool(period.months) and "с начала года" in rest
    return replace(period, unclear=period.unclear or is_vague or is_since_january)


def _is_of_plan(line: str) -> bool:
    own = stems(line)
    return bool((own & _PLAN and not own & vocabulary.FACT) or _RUNNING_TOTAL.search(line.lower()))
