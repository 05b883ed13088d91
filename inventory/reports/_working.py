"""How a figure of the yearly forms came about, kept with its cell for a page to open."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._charges import KOPECK_DECIMALS
from calculations.method._permits import Allowance
from calculations.method.results import SiteResult, Source, Unit
from calculations.method.terms import Term

from ..wording import figures
from ..wording.names import engine_title
from .document import Cell, fixed_cell

_MOST_LINES = 20


def worked(cell: Cell, *lines: str) -> Cell:
    """A dash has no working."""
    if cell.value is None:
        return cell
    kept = [line for line in lines if line]
    if (more := len(kept) - _MOST_LINES) > 1:
        kept[_MOST_LINES:] = [gettext("… and %(more)s more.") % {"more": more}]
    return replace(cell, working=tuple(kept))


def summed(cell: Cell, parts: Iterable[tuple[str, str]], *more: str) -> Cell:
    """`parts` are the names and figures that add up to the cell."""
    lines = (f"{name}: {figure}" for name, figure in parts)
    return worked(cell, *more, gettext("The sum of:"), *lines)


def substance_title(code: str, result: SiteResult, *, full: bool = False) -> str:
    return f"{code} {figures.substance_name(result.reference.substances[code], full=full)}"


def source_title(source: Source) -> str:
    if source.number:
        return f"{source.number} {source.name}".strip()
    return unit_title(source.units[0])


def unit_title(unit: Unit) -> str:
    if unit.engine:
        return engine_title(unit.engine.engine)
    return f"{unit.record.number} {unit.record.name}"


def mass_lines(source: Source, code: str) -> Iterator[str]:
    for unit in source.units:
        yield _line(
            unit, code, "t_yr", f"{figures.t_yr(unit.substances[code].t_yr)} {gettext('t/yr')}"
        )


def rate_lines(source: Source, code: str) -> Iterator[str]:
    if len(source.units) > 1:
        yield gettext("The rates of the engines that can run together are added up.")
    for unit in source.units:
        yield _line(unit, code, "g_s", f"{figures.g_s(unit.substances[code].g_s)} {gettext('g/s')}")


def _line(unit: Unit, code: str, quantity: str, figure: str) -> str:
    formula: Term | None = None
    if unit.engine:
        formula = getattr(unit.engine.formulas[code], quantity)
    elif unit.tank:
        formula = getattr(unit.tank.substances[code], quantity)
    else:
        figure += " " + pgettext("working", "(as entered)")
    spelled = f"{figures.formula(formula)} = " if formula else ""
    return f"{unit_title(unit)}: {spelled}{figure}"


def permit_lines(allowance: Allowance | None) -> Iterator[str]:
    if allowance is None:
        yield gettext(
            "No permitted amount is entered, so the whole mass counts as within the norm."
        )
    elif allowance.permit is None:
        yield gettext("Other sources have a permit for this substance, and this one has none.")
    elif allowance.is_shared:
        yield gettext(
            "The whole site's permit from %(year)s, shared among the sources in proportion to "
            "their emissions."
        ) % {"year": allowance.permit.from_year}
    else:
        yield gettext("The source's own permit from %(year)s.") % {
            "year": allowance.permit.from_year
        }


def share_line(whole: Decimal | None, own: Decimal | None, of_site: Decimal | None) -> str:
    """Empty where there is nothing to share."""
    if whole is None or own is None or not of_site or own == of_site:
        return ""
    return figures.equation(Term(whole) * own / of_site)


def roubles(value: Decimal | None, *, bold: bool = False) -> Cell:
    return fixed_cell(value, KOPECK_DECIMALS, bold=bold)
