"""Section 1 of the fee declaration: a block of rows for each source."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from django.utils.translation import gettext, pgettext

from calculations.method._charges import Charge, Tariff, band_sum
from calculations.method._declaration import (
    SiteFee,
)

from ..wording import figures
from ._working import (
    mass_lines,
    permit_lines,
    roubles,
    share_line,
    source_title,
    substance_title,
    summed,
    worked,
)
from .document import (
    Cell,
    Column,
    Row,
    Span,
    Table,
    exact_cell,
    t_yr_cell,
)

_COLUMNS, _BEFORE_THE_AMOUNTS = 18, 14


def _columns() -> tuple[Column | Span, ...]:
    norms = pgettext("declaration", "norms")
    temporary = pgettext("declaration", "within the temporary amount")
    excess = pgettext("declaration", "above both")
    bands = (Column(norms), Column(temporary), Column(excess))
    return (
        Column(pgettext("yearly forms", "No."), "center"),
        Column(pgettext("yearly forms", "Pollutant")),
        Span(
            pgettext("declaration", "Permitted emissions (tonnes)"),
            (Column(norms), Column(pgettext("declaration", "temporary"))),
        ),
        Column(pgettext("declaration", "Actual emission, in all (tonnes)")),
        Span(pgettext("declaration", "of which"), bands),
        Column(pgettext("declaration", "Rate (roubles a tonne)")),
        Span(
            pgettext("declaration", "Coefficient to the rate"),
            (
                Column(pgettext("declaration", "within the norms")),
                Column(pgettext("coefficient", "within the temporary amount")),
                Column(pgettext("coefficient", "above both")),
            ),
        ),
        Column(pgettext("declaration", "Territory coefficient")),
        Column(pgettext("declaration", "Index")),
        Span(pgettext("declaration", "Fee (roubles)"), bands),
        Column(pgettext("declaration", "Fee in all (roubles)")),
    )


def blocks_of(site: SiteFee) -> list[list[Charge]]:
    return [list(rows) for _, rows in groupby(site.rows, lambda row: id(row.source))]


def section_1(site: SiteFee, shown: Sequence[Sequence[Charge]] | None = None) -> Table:
    """A page shows some of the sources' blocks, and the total of them all."""
    place, blocks = site.result.plant.site, blocks_of(site)
    heading = gettext("Stationary source %(name)s № %(number)s. OKTMO of the source: %(oktmo)s")
    coefficients = _coefficients(site.tariff)
    rows: list[Row] = []
    for block in blocks if shown is None else shown:
        source = block[0].source
        named = {
            "name": source.name if source.number else source_title(source),
            "number": source.number or figures.MISSING,
            "oktmo": place.oktmo or figures.MISSING,
        }
        rows.append(
            [Cell(" ".join((heading % named).split()), columns=_COLUMNS, bold=True, align="left")]
        )
        rows += ([str(n), *_row(row, site, coefficients)] for n, row in enumerate(block, 1))
        label = pgettext("declaration", "Total:")
        rows.append(_total(label, [(row.code, [row]) for row in block]))
    if rows:
        label = gettext("Total of the stationary sources")
        rows.append(_total(label, [(source_title(block[0].source), block) for block in blocks]))
    title = gettext("Section 1. The fee for emissions from stationary sources")
    about = gettext("%(name)s, code %(code)s, category %(category)s") % {
        "name": place.name,
        "code": place.code or figures.MISSING,
        "category": place.category or figures.MISSING,
    }
    return Table(
        _columns(),
        rows,
        title=f"{title}. {about}",
        numbered_columns=True,
        empty_text=gettext("No such emissions are entered."),
        notes=list(_rules(site)),
        dense=True,
        sheet=pgettext("form 2-TP", "Section 1"),
    )


def _coefficients(tariff: Tariff) -> list[Cell]:
    """Columns 10 to 13."""
    clause = gettext("Law 7-FZ, article 16.3, clause %(clause)s.")
    return [
        *(worked(exact_cell(each), clause % {"clause": 5}) for each in tariff.multipliers),
        worked(exact_cell(tariff.territory or 1), clause % {"clause": 3}),
    ]


def charge_formulas(row: Charge, tariff: Tariff) -> list[str]:
    """Of columns 15 to 17; empty for one that has no mass."""
    rate = tariff.rates.get(row.code)
    if not (rate and row.tonnes and row.rub):
        return ["", "", ""]
    return [
        f"{figures.formula(tariff.formula(rate, mass_t, multiplier))} = {roubles(rub).text}"
        if mass_t and multiplier is not None
        else ""
        for mass_t, multiplier, rub in zip(row.tonnes, tariff.multipliers, row.rub, strict=True)
    ]


def _row(row: Charge, site: SiteFee, coefficients: Sequence[Cell]) -> list[Cell | str]:
    result, allowance, rate = site.result, row.allowance, site.tariff.rates.get(row.code)
    permit = allowance.permit if allowance else None
    basis = list(permit_lines(allowance))
    permitted = [t_yr_cell(None)] * 2
    if allowance:
        wholes = (
            (permit.t_yr, permit.temporary_t_yr) if permit and allowance.is_shared else (None,) * 2
        )
        permitted = [
            worked(
                t_yr_cell(own), *basis, share_line(whole, row.mass_t, result.totals[row.code].t_yr)
            )
            for own, whole in zip(allowance[:2], wholes, strict=True)
        ]
    tonnes = row.tonnes or (None,) * 3
    formulas = charge_formulas(row, site.tariff)
    amounts = [
        worked(roubles(rub), text)
        for rub, text in zip(row.rub or (None,) * 3, formulas, strict=True)
    ]
    words = {"no-rate": pgettext("fee", "no rate"), "no-category": pgettext("fee", "no category")}
    total = worked(roubles(row.rub.total if row.rub else None), " + ".join(c.text for c in amounts))
    return [
        substance_title(row.code, result),
        *permitted,
        worked(t_yr_cell(row.mass_t), *mass_lines(row.source, row.code)),
        *(worked(t_yr_cell(t), *why) for t, why in zip(tonnes, _split(row, site), strict=True)),
        worked(exact_cell(rate.rub_per_t if rate else None), rate.source if rate else ""),
        *coefficients,
        worked(exact_cell(rate.index if rate else None), rate.source if rate else ""),
        *amounts,
        Cell(words[row.lacking], align="right") if row.lacking in words else total,
    ]


def _split(row: Charge, site: SiteFee) -> list[list[str]]:
    """The working of columns 6 to 8."""
    if site.tariff.is_never_excess(row.code):
        return [[_category_rule(site.tariff)]] * 3
    if row.allowance is None or row.mass_t is None:
        return [list(permit_lines(None))] * 3
    mass, norm, allowed = map(
        figures.operand, (row.mass_t, row.allowance.norm_t, row.allowance.allowed_t)
    )
    return [
        [f"min({mass}; {norm})"],
        [f"min({mass}; {allowed}) − min({mass}; {norm})"],
        [f"max(0; {mass} − {allowed})"],
    ]


def _total(label: str, parts: Sequence[tuple[str, Sequence[Charge]]]) -> Row:
    sums = [(name, band_sum(row.rub for row in rows)) for name, rows in parts]
    whole = band_sum(each for _, each in sums)
    if any(row.lacking for _, rows in parts for row in rows):
        label = pgettext("fee", "Total of what is known")
    cells = (
        summed(
            roubles(getattr(whole, column, None), bold=True),
            ((name, roubles(getattr(each, column, None)).text) for name, each in sums),
        )
        for column in ("within", "temporary", "excess", "total")
    )
    return [Cell(label, columns=_BEFORE_THE_AMOUNTS, bold=True, align="left"), *cells]


def _category_rule(tariff: Tariff) -> str:
    if tariff.exempt:
        return gettext(
            "A business that has only category IV sites pays no fee (law 7-FZ, article 16.1, "
            "clause 1)."
        )
    if tariff.category_4 is not None:
        return gettext(
            "The business has sites of other categories, so this category IV site pays too "
            "(law 7-FZ, article 16.1, clause 1)."
        )
    if tariff.category == "III":
        return gettext(
            "At a category III site the masses given in the PEK report are within the norms, "
            "except those of hazard classes 1 and 2 (law 7-FZ, article 16.3, clause 8)."
        )
    if not tariff.category:
        return gettext(
            "The site has no category. It is charged as one of categories I to III; category IV "
            "would change the fee."
        )
    return ""


def _rules(site: SiteFee) -> Iterator[str]:
    """Those that were applied to this site."""
    yield gettext(
        "The fee is found for each source and substance (law 7-FZ, article 16.2, clause 3), "
        "from unrounded masses. Columns 15 to 17 are rounded to kopecks."
    )
    if rule := _category_rule(site.tariff):
        yield rule
    normed = [row for row in site.rows if not site.tariff.is_never_excess(row.code)]
    if any(row.allowance is None for row in normed):
        yield gettext("Where no permitted amount is entered, the whole mass counts as permitted.")
    if any(row.allowance and row.allowance.is_shared for row in site.rows):
        yield gettext(
            "An amount permitted to the whole site is shared among its sources in proportion "
            "to their masses."
        )
