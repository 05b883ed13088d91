"""The air part of the fee declaration (order 182). Reads nothing but its arguments."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from calculations.method._calendar import advances_due_on
from calculations.method._charges import KOPECK_DECIMALS, Charge, Tariff, band_sum
from calculations.method._declaration import (
    ADVANCE_WAYS,
    SiteFee,
    all_or_none,
    by_municipality,
    declared_rows,
    quarter_of,
)

from ..wording import figures
from ._working import (
    mass_lines,
    permit_lines,
    share_line,
    source_title,
    substance_title,
    summed,
    worked,
)
from .document import (
    Block,
    Cell,
    Column,
    Document,
    Row,
    Span,
    Table,
    exact_cell,
    fixed_cell,
    t_yr_cell,
)
from .yearly import _document, _doubts, missing_figures

_BUDGET_CODE = "048 1 12 01010 01 6000 120"
_COLUMNS, _BEFORE_THE_AMOUNTS = 18, 14
ROW_NAMES = {
    "040": _("The fee for emissions (041 + 042 + 043)"),
    "041": _("within the norms"),
    "042": _("within the temporary amounts"),
    "043": _("above the norms and the temporary amounts"),
    "151": _("Deducted costs of reducing emissions"),
    "171": _("The fee that is due (040 − 151)"),
    "181": _("Overpaid before, and carried over"),
    "191": _("Advances paid"),
    "191.1": _("for the first quarter"),
    "191.2": _("for the second quarter"),
    "191.3": _("for the third quarter"),
    "201": _("To pay (171 − 181 − 191)"),
    "211": _("To be returned or offset (181 + 191 − 171)"),
}
_ROW_FORMULAS = {
    "040": "{041} + {042} + {043}",
    "171": "{040} − {151}",
    "191": "{191.1} + {191.2} + {191.3}",
    "201": "max(0; {171} − {181} − {191})",
    "211": "max(0; {181} + {191} − {171})",
}
_WAYS = {
    "last-year": _("1. A quarter of what was due for the year before"),
    "permits": _("2. A quarter of the fee for the permitted amounts"),
    "actual": _("3. The fee for the quarter's own emissions"),
}
_WAY_NEEDS = {
    "last-year": _("Way 1 needs the whole fee of the year before."),
    "permits": _("Way 2 needs permitted amounts, and their rates."),
    "actual": _("Way 3 needs every source's data, with the engines' fuel by month or quarter."),
}
_NO_ADVANCES = {
    "exempt": _("No fee is due, and so no advance."),
    "small-business": _(
        "A small or medium business pays no advances (law 7-FZ, article 16.4, clause 4)."
    ),
    "first-year": _(
        "No advances are due in the year in which the business began (law 7-FZ, article 16.4, "
        "clause 5)."
    ),
}


def roubles(value: Decimal | None, *, bold: bool = False) -> Cell:
    return fixed_cell(value, KOPECK_DECIMALS, bold=bold)


def declaration_document(sites: Sequence[SiteFee]) -> Document:
    """For an organisation's sites in one region."""
    first = sites[0].result
    title = gettext("Declaration of the fee for %(year)s: emissions to air") % {"year": first.year}
    facts = [
        (gettext("Region, by OKTMO"), sites[0].region or figures.MISSING),
        (gettext("Budget classification code"), _BUDGET_CODE),
    ]
    doubts = [_of_site(site, text) for site in sites for text in _doubts(site.result)]
    blocks: list[Block] = [*summary_tables(sites), *map(section_1, sites), advances_table(sites)]
    return _document(first.plant.organisation, title, facts, lacking(sites), doubts, blocks, True)


def _of_site(site: SiteFee, text: str) -> str:
    return f"{site.result.plant.site.name}. {text}"


def lacking(sites: Sequence[SiteFee]) -> list[str]:
    """What makes a declaration a draft."""

    def of(site: SiteFee) -> Iterator[str]:
        if site.result.stationary_sources or site.result.gaps:  # a closed site may still have paid
            yield from missing_figures(site.result)
        yield from unpriced(site.rows, site.result.year)
        yield from unentered_advances(site)
        if not site.region:
            yield gettext("The site has no OKTMO, which tells where its fee is declared.")

    return [_of_site(site, text) for site in sites for text in of(site)]


def unpriced(rows: Sequence[Charge], year: int) -> list[str]:
    messages = {
        "no-rate": _("Not counted, as they have no rate for %(year)s: %(codes)s."),
        "no-category": _(
            "Not counted, as the excess over the permitted amount cannot be priced without the "
            "site's category: %(codes)s."
        ),
    }
    return [
        message % {"year": year, "codes": ", ".join(codes)}
        for reason, message in messages.items()
        if (codes := sorted({row.code for row in rows if row.lacking == reason}))
    ]


def unentered_advances(site: SiteFee) -> list[str]:
    if site.summary.rows["191"] is not None:
        return []
    return [
        gettext(
            "The advances paid are not all entered (0 where none was), so the amount to pay is "
            "unknown."
        )
    ]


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


def summary_tables(sites: Sequence[SiteFee]) -> list[Table]:
    """One for each municipality, after their total if there are several."""
    title = gettext("The amount to be paid into the budget")
    municipalities = by_municipality(sites)
    tables = []
    if len(municipalities) > 1:
        parts = [(oktmo or figures.MISSING, each.rows) for oktmo, each in municipalities.items()]
        cells = {
            row: summed(roubles(rub), ((name, roubles(rows[row]).text) for name, rows in parts))
            for row, rub in declared_rows(sites).items()
        }
        tables.append(_summary(f"{title}. {gettext('Total')}", cells))
    for oktmo, summary in municipalities.items():
        own = [site for site in sites if site.result.plant.site.oktmo == oktmo]
        cells = {row: roubles(rub) for row, rub in summary.rows.items()}
        cells = {row: _summary_working(row, cells, own) for row in cells}
        tables.append(_summary(f"{title}. {gettext('OKTMO')} {oktmo or figures.MISSING}", cells))
    return tables


def _summary_working(row: str, cells: dict[str, Cell], sites: Sequence[SiteFee]) -> Cell:
    if formula := _ROW_FORMULAS.get(row):
        for number, cell in cells.items():
            formula = formula.replace(f"{{{number}}}", cell.text)
        return worked(cells[row], formula)
    if row == "151":
        parts = [
            (_of_site(site, code), f"min({roubles(cost).text}; {roubles(fee).text})")
            for site in sites
            for code, (cost, fee) in site.deductions.items()
        ]
        rule = gettext(
            "Costs are deducted up to the fee for the same substance (law 7-FZ, article 16.3, "
            "clause 11)."
        )
        return summed(cells[row], parts, rule) if parts else worked(cells[row], rule)
    named = ((s.result.plant.site.name, roubles(s.summary.rows[row]).text) for s in sites)
    return summed(cells[row], named)


def _summary(title: str, cells: dict[str, Cell]) -> Table:
    if not cells["181"].value:  # none is claimed
        cells = cells | {"181": roubles(None)}
    return Table(
        (
            Column(pgettext("declaration", "Item")),
            Column(pgettext("declaration", "Row"), "center"),
            Column(pgettext("declaration", "Roubles")),
        ),
        [(str(ROW_NAMES[row]), "" if "." in row else row, cell) for row, cell in cells.items()],
        title=title,
        sheet=pgettext("declaration", "To pay"),
    )


def advances_table(sites: Sequence[SiteFee]) -> Table:
    year, organisation = sites[0].result.year, sites[0].result.plant.organisation
    heading = gettext("Quarter %(quarter)s, by %(day)s")
    days = advances_due_on(year)
    columns = [
        Column(heading % {"quarter": quarter, "day": figures.day(day)})
        for quarter, day in enumerate(days, 1)
    ]
    title = gettext("Advances of %(year)s by each way of law 7-FZ, article 16.4, clause 4, roubles")
    reason = sites[0].free_of_advances
    rows: list[Row] = []
    notes = []
    for way in () if reason else ADVANCE_WAYS:
        cells = [_advance(sites, way, quarter) for quarter in range(len(days))]
        rows.append([str(_WAYS[way]), *cells])
        if any(cell.value is None for cell in cells):
            notes.append(str(_WAY_NEEDS[way]))
    if reason in ("", "first-year"):
        following = all_or_none(quarter_of(site.summary.rows["171"]) for site in sites)
        chosen = _WAYS.get(organisation.advance_way if organisation else "")
        if following is not None:
            text = gettext("By way 1, each advance of %(year)s will be %(rub)s roubles.")
            notes.append(text % {"year": year + 1, "rub": roubles(following).text})
        text = gettext("The way chosen for %(year)s (clause 6): %(way)s.")
        notes.append(text % {"year": year + 1, "way": chosen or gettext("not given")})
    return Table(
        (Column(pgettext("declaration", "Way")), *columns),
        rows,
        title=title % {"year": year},
        empty_text=str(_NO_ADVANCES.get(reason, "")),
        notes=notes,
        sheet=pgettext("declaration", "Advances"),
    )


def _advance(sites: Sequence[SiteFee], way: str, quarter: int) -> Cell:
    def formula(site: SiteFee) -> str:
        if way == "actual":
            before, after = (Decimal(0), *site.running_rub)[quarter : quarter + 2]
            return f"{roubles(after).text} − {roubles(before).text}"
        return (
            f"{roubles(site.previous_rub if way == 'last-year' else site.permitted_rub).text} / 4"
        )

    rule = gettext(
        "The fee from January to the quarter's end, less that to its start. Masses follow the "
        "fuel by month."
    )
    cell = roubles(all_or_none(site.advances[way][quarter] for site in sites))
    parts = ((site.result.plant.site.name, formula(site)) for site in sites)
    return summed(cell, parts, rule if way == "actual" else "")
