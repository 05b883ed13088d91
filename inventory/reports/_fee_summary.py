"""What the fee declaration says of paying: its summary rows, and the advances."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from calculations.method._calendar import advances_due_on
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
    roubles,
    summed,
    worked,
)
from .document import (
    Cell,
    Column,
    Row,
    Table,
)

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
            (
                f"{site.result.plant.site.name}. {code}",
                f"min({roubles(cost).text}; {roubles(fee).text})",
            )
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
        notes.append(
            text % {"year": year + 1, "way": chosen or pgettext("way of advances", "not given")}
        )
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
