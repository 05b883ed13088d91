"""Section 5 for tanks: the formulas, once, and a calculation sheet for each."""

from collections.abc import Iterator

from django.utils.translation import gettext, pgettext

from calculations.method.results import SiteResult
from calculations.method.tanks import TankResult, Vapour

from ...wording import _tanks as wording
from ...wording.figures import exact, formula
from ..document import Block, Cell, Column, Heading, Paragraph, Row, Span, Table, g_s_cell
from .cells import annual, known, sheets_worksheet, substance_label, unknown

_MOST_SHEETS_IN_CONTENTS = 15


def blocks(result: SiteResult) -> Iterator[Block]:
    tanks = [(other.source, other.tank) for other in result.other_sources if other.source.tank]
    if not tanks:
        return
    yield Heading(gettext("Formulas for the tanks"), listed=True)
    yield Paragraph(
        gettext(
            "Method: %(title)s. The peak emission M in g/s and the annual emission W in t/yr of "
            "the vapour of a group of like tanks are:"
        )
        % {"title": wording.method_title()}
    )
    yield Paragraph(";\n".join(wording.formulas()), "formula")
    yield Paragraph(
        gettext(
            "Each sheet names the symbols. The vapour is divided among substances by their shares "
            "of its mass. Taken in the calculation: a volume between two rows of the table of "
            "losses in storage takes the larger row, so that the emission is not understated."
        )
    )
    yield Paragraph(
        gettext(
            "The method gives Kp for volumes up to 100, of 200–400, of 700–1000 and from 2000 m³. "
            "For a volume between these, the range named on the sheet is taken in the calculation."
        )
    )
    for source, tank in tanks:
        title = gettext("Source %(number)s") % {"number": source.number}
        yield Heading(f"{title}, {source.name}", len(tanks) <= _MOST_SHEETS_IN_CONTENTS)
        if tank:
            yield from _sheet(tank, result)
        else:
            yield Paragraph(gettext("The tank cannot be calculated from the data given."))


def _sheet(tank: TankResult, result: SiteResult) -> Iterator[Block]:
    facts = wording.description(tank)
    pairs = [(*left, *right) for left, right in zip(facts[:3], facts[3:], strict=True)]
    yield Table([Column("")] * 4, pairs, dense=True, sheet=sheets_worksheet())
    rows = (tank.vapour_row, tank.kp_row, tank.storage_row)
    sources = "; ".join(dict.fromkeys(row.source for row in rows if row.source))
    yield Table(
        (
            Column(pgettext("tank", "Symbol"), "center"),
            Column(pgettext("tank", "Quantity")),
            Column(pgettext("tank", "Value")),
            Column(pgettext("tank", "Taken from")),
        ),
        [
            (each.symbol, each.label, known(each.value), each.basis or gettext("The site's data"))
            for each in wording.quantities(tank)
        ],
        notes=[gettext("Tabulated values: %(sources)s.") % {"sources": sources}] if sources else (),
        dense=True,
        sheet=sheets_worksheet(),
    )
    working = Column(pgettext("report", "Working"))
    yield Table(
        (
            Column(pgettext("report", "Pollutant")),
            Column(gettext("Share, %")),
            Span(gettext("Peak emission M"), (working, Column(gettext("g/s")))),
            Span(gettext("Annual emission W"), (working, Column(gettext("t/yr")))),
        ),
        [
            _row(substance_label(result, code), exact(tank.product.shares_pct[code]), vapour)
            for code, vapour in tank.substances.items()
        ],
        dense=True,
        sheet=sheets_worksheet(),
    )


def _row(name: str, share: str, vapour: Vapour) -> Row:
    year = vapour.t_yr
    return (
        *(name, Cell(share, align="right")),
        *(formula(vapour.g_s), g_s_cell(vapour.g_s.value)),
        *(formula(year) if year else unknown(), annual(year.value if year else None)),
    )
