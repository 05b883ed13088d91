"""An organisation's year at a glance."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext, pgettext

from calculations.method._calendar import advances_due_on, due_on
from calculations.method._carbon import co2_t, fuel_t
from calculations.method._declaration import SiteFee, all_or_none, declared_rows
from calculations.method._usage import usage
from calculations.method.totals import annual_total

from ..reports._working import roubles
from ..reports.document import Column, Document, Paragraph, Row, Table, fixed_cell, t_yr_cell
from ..reports.yearly import _document
from ..wording import figures
from .filed import Filing
from .papers import TITLES, Paper
from .sites import Sites

_TONNE_DECIMALS = 3


@dataclass(frozen=True, order=True)
class Deadline:
    day: date
    what: str


@dataclass
class SiteYear:
    uid: str
    site: SiteFee
    filings: Mapping[str, Filing]  # by kind; a site may be in no declaration

    @property
    def fuel_t(self) -> Decimal | None:
        return fuel_t(self.site.result)

    @property
    def fee_rub(self) -> Decimal | None:
        return self.site.summary.rows["040"]

    @property
    def needs_2tp(self) -> bool | None:
        return self.filings["2tp"].paper.required

    @property
    def amended(self) -> list[Filing]:
        return [each for each in self.filings.values() if self.uid in each.changed]

    @cached_property
    def permits_at_risk(self) -> int:
        return sum(used.will_pass for used in usage(self.site))

    def next_deadline(self, today: date, correction_due: date | None = None) -> Deadline | None:
        """A form stays due until it is filed. A payment counts only while it is ahead."""
        found = [
            Deadline(each.due, each.paper.title)
            for each in self.filings.values()
            if each.due and each.is_owed and not each.filed
        ]
        if "fee" in self.filings:
            found += (each for each in self._payments() if each.day >= today)
        if correction_due:
            found.append(Deadline(correction_due, gettext("Correction of the inventory")))
        return min(found, default=None)

    def _payments(self) -> Iterator[Deadline]:
        year, reason = self.site.result.year, self.site.free_of_advances
        if day := due_on("payment", year):
            yield Deadline(day, gettext("Payment of the fee"))
        days = [] if reason else advances_due_on(year)
        days += advances_due_on(year + 1) if reason in ("", "first-year") else []
        yield from (Deadline(day, gettext("Advance payment")) for day in days)


@dataclass(frozen=True)
class KindState:
    kind: str
    title: str
    due: date | None
    filed: int
    owed: int  # not filed, and not known to be needless
    amended: list[Filing]


class Overview:
    def __init__(self, sites: Sites, filings: Sequence[Filing], year: int):
        self.year, self.filings = year, filings
        by_site: dict[str, dict[str, Filing]] = defaultdict(dict)
        for filing in filings:
            for uid in filing.paper.sites:
                by_site[uid][filing.paper.kind] = filing
        self.sites = {uid: SiteYear(uid, site, by_site[uid]) for uid, site in sites.items()}

    @cached_property
    def kinds(self) -> list[KindState]:
        states = []
        for kind, title in TITLES.items():
            own = [each for each in self.filings if each.paper.kind == kind]
            filed = sum(each.filed is not None for each in own)
            owed = sum(each.is_owed and not each.filed for each in own)
            amended = [each for each in own if each.differs]
            states.append(
                KindState(kind, str(title), due_on(kind, self.year), filed, owed, amended)
            )
        return states

    @property
    def has_forms(self) -> bool:
        return any(each.filed or each.is_owed for each in self.filings)

    @cached_property
    def declarations(self) -> list[tuple[Filing, dict[str, Decimal | None]]]:
        own = (each for each in self.filings if each.paper.kind == "fee")
        return [(each, declared_rows(each.paper.sites.values())) for each in own]

    @property
    def amounts(self) -> list[tuple[Filing, Decimal | None, Decimal | None]]:
        """Each declaration's fee, and what is left to pay."""
        return [(filing, rows["040"], rows["201"]) for filing, rows in self.declarations]

    @property
    def payment_due(self) -> date | None:
        return due_on("payment", self.year)

    @cached_property
    def fee_rub(self) -> Decimal | None:
        return all_or_none(site.fee_rub for site in self.sites.values())


def summary_document(sites: Sites, papers: Sequence[Paper]) -> Document:
    """It heads the download of everything."""
    first = next(iter(sites.values())).result
    verdicts = {
        True: gettext("yes"),
        False: gettext("no"),
        None: pgettext("duty to file", "unknown"),
    }
    required = {(paper.kind, uid): paper.required for paper in papers for uid in paper.sites}
    columns = (
        Column(gettext("Site")),
        Column(gettext("OKTMO")),
        Column(pgettext("summary", "Fuel, t")),
        Column(pgettext("summary", "Emissions, t")),
        Column(pgettext("summary", "CO2, for information, t")),
        Column(pgettext("fee", "Fee, roubles")),
        *(
            Column(gettext("%(form)s: required") % {"form": title}, "center")
            for title in TITLES.values()
        ),
    )
    rows: list[Row] = []
    for uid, site in sites.items():
        result, whole = site.result, site.result.complete
        rows.append(
            (
                result.plant.site.name,
                result.plant.site.oktmo or figures.MISSING,
                fixed_cell(fuel_t(result) if whole else None, _TONNE_DECIMALS),
                t_yr_cell(annual_total(result.totals) if whole else None),
                fixed_cell(co2_t(result) if whole else None, _TONNE_DECIMALS),
                roubles(site.summary.rows["040"]),
                *(verdicts[required.get((kind, uid), False)] for kind in TITLES),
            )
        )
    drafts = [
        Paragraph(f"{paper.title}. {paper.name}. {text}", "plain")
        for paper in papers
        if paper.required is not False
        for text in paper.lacking()
    ]
    warnings = (
        [gettext("Some forms are drafts. What they lack is listed below the table.")]
        if drafts
        else []
    )
    title = gettext("The year %(year)s by site") % {"year": first.year}
    table = Table(columns, rows, sheet=gettext("Sites"))
    return _document(first.plant.organisation, title, [], warnings, [], [table, *drafts], True)
