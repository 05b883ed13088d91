"""The air rows of the fee declaration's summary, and the quarterly advances (7-ФЗ, 16.3, 16.4)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from ._charges import KOPECK_DECIMALS, NO_BANDS, Charge, Tariff, band_sum, charges, whole_rub
from ._months import masses_until
from ._permits import Allowance, Permits, allowed_t
from .plant import YearlyDetailsData
from .printing import rounded
from .results import SiteResult
from .totals import ZERO

ADVANCE_WAYS = ("last-year", "permits", "actual")  # in the order of 16.4(4)
_QUARTERS = 4
_LAST_MONTHS = (3, 6, 9)  # the fourth quarter has no advance
# The Nenets, Khanty-Mansi and Yamalo-Nenets okrugs are regions, but are coded within an oblast.
_OKRUGS = ("118", "718", "719")

Quarters = tuple[Decimal | None, ...]


def all_or_none(values: Iterable[Decimal | None]) -> Decimal | None:
    listed = list(values)
    known = [value for value in listed if value is not None]
    return sum(known, ZERO) if len(known) == len(listed) else None


@dataclass(frozen=True)
class Summary:
    """Roubles of the sites in one municipality. None is unknown."""

    within: Decimal | None
    temporary: Decimal | None
    excess: Decimal | None
    deducted: Decimal | None
    carried_over: Decimal | None
    advance_1: Decimal | None
    advance_2: Decimal | None
    advance_3: Decimal | None

    @classmethod
    def of(cls, parts: Sequence["Summary"]) -> "Summary":
        return cls(*(all_or_none(getattr(part, f.name) for part in parts) for f in fields(cls)))

    @property
    def rows(self) -> dict[str, Decimal | None]:
        """By the form's numbers. Row 191 is followed by its quarters."""
        fee = all_or_none((self.within, self.temporary, self.excess))
        due = None if fee is None or self.deducted is None else fee - self.deducted
        advances = all_or_none((self.advance_1, self.advance_2, self.advance_3))
        paid = all_or_none((advances, self.carried_over))
        balance = None if due is None or paid is None else due - paid
        return {
            "040": fee,
            "041": self.within,
            "042": self.temporary,
            "043": self.excess,
            "151": self.deducted,
            "171": due,
            "181": self.carried_over,
            "191": advances,
            "191.1": self.advance_1,
            "191.2": self.advance_2,
            "191.3": self.advance_3,
            "201": None if balance is None else max(ZERO, balance),
            "211": None if balance is None else max(ZERO, -balance),
        }


class SiteFee:
    """A site's part of a declaration. `previous_rub` is its row 171 of the year before."""

    def __init__(self, result: SiteResult, previous_rub: Decimal | None = None):
        self.result, self.previous_rub = result, previous_rub
        self.tariff = Tariff(result, result.year)
        self.permits = Permits(result.plant.permits, result.year)
        self.details: YearlyDetailsData = result.plant.yearly_details(result.year)

    @cached_property
    def rows(self) -> list[Charge]:
        return charges(self.result, self.tariff, self.permits)

    @property
    def complete(self) -> bool:
        return self.result.complete and not any(row.lacking for row in self.rows)

    @property
    def region(self) -> str:
        oktmo = self.result.plant.site.oktmo
        return oktmo[:3] if oktmo.startswith(_OKRUGS) else oktmo[:2]

    @property
    def unpermitted_codes(self) -> list[str]:
        """Those that count as within the norm only because no permit is entered."""
        rows = (row for row in self.rows if row.mass_t and row.allowance is None)
        return sorted({row.code for row in rows if not self.tariff.is_never_excess(row.code)})

    @property
    def free_of_advances(self) -> str:
        """Why none is due: "exempt", "small-business" by 16.4(4), or "first-year" by 16.4(5)."""
        organisation = self.result.plant.organisation
        if self.tariff.exempt:
            return "exempt"
        if organisation and organisation.small_business:
            return "small-business"
        return "first-year" if organisation and organisation.first_year == self.result.year else ""

    @cached_property
    def deductions(self) -> dict[str, tuple[Decimal, Decimal]]:
        """By substance, the costs and the fee that they may not exceed: 16.3(11)."""
        costs: dict[str, Decimal] = defaultdict(Decimal)
        for cost in self.details.costs:
            costs[cost.substance] += cost.rub
        return {
            code: (rub, sum((r.rub.total for r in self.rows if r.code == code and r.rub), ZERO))
            for code, rub in costs.items()
        }

    @cached_property
    def summary(self) -> Summary:
        """A fee that lacks a part is unknown, and so is an advance that is due but not entered."""
        details = self.details
        paid = (details.advance_1_rub, details.advance_2_rub, details.advance_3_rub)
        unentered = ZERO if self.free_of_advances else None
        advances = (unentered if rub is None else _kopecks(rub) for rub in paid)
        carried_over = _kopecks(details.carried_over_rub or ZERO)
        if not (self.complete or self.tariff.exempt):
            return Summary(None, None, None, None, carried_over, *advances)
        within, temporary, excess = band_sum(row.rub for row in self.rows) or NO_BANDS
        deducted = sum((_kopecks(min(pair)) for pair in self.deductions.values()), ZERO)
        return Summary(within, temporary, excess, deducted, carried_over, *advances)

    @property
    def permitted_rub(self) -> Decimal | None:
        """The fee for the whole of the permitted amounts; None with no permit."""
        amounts = []
        for permit in self.permits:
            allowance = Allowance(permit.t_yr, permit.temporary_t_yr, permit)
            tonnes = self.tariff.split(permit.substance, allowed_t(permit), allowance)
            rub, _ = self.tariff.price(permit.substance, tonnes)
            amounts.append(rub.total if rub else None)
        return all_or_none(amounts) if amounts else None

    @cached_property
    def running_rub(self) -> Quarters:
        """The fee from January to the end of each of the first three quarters."""
        so_far = (masses_until(self.result, month) for month in _LAST_MONTHS)
        return tuple(
            whole_rub(charges(self.result, self.tariff, self.permits, masses)) if masses else None
            for masses in so_far
        )

    @cached_property
    def advances(self) -> dict[str, Quarters]:
        """What each way of 16.4(4) gives for the three quarters of the result's year.

        By the third, the year's norm is used up from January on (ours).
        """
        if self.free_of_advances:
            return dict.fromkeys(ADVANCE_WAYS, (ZERO,) * len(_LAST_MONTHS))
        steps = pairwise((ZERO, *self.running_rub))
        return {
            "last-year": (quarter_of(self.previous_rub),) * len(_LAST_MONTHS),
            "permits": (quarter_of(self.permitted_rub),) * len(_LAST_MONTHS),
            "actual": tuple(None if a is None or b is None else b - a for a, b in steps),
        }


def quarter_of(rub: Decimal | None) -> Decimal | None:
    return None if rub is None else _kopecks(rub / _QUARTERS)


def _kopecks(rub: Decimal) -> Decimal:
    return rounded(rub, KOPECK_DECIMALS)


def by_municipality(sites: Iterable[SiteFee]) -> dict[str, Summary]:
    """The fee is paid where the source is, 16.4(1), so payments offset it only there."""
    parts = defaultdict(list)
    for site in sites:
        parts[site.result.plant.site.oktmo].append(site.summary)
    return {oktmo: Summary.of(parts[oktmo]) for oktmo in sorted(parts)}


def declared_rows(sites: Iterable[SiteFee]) -> dict[str, Decimal | None]:
    """The municipalities' rows added up. One may owe while another is owed."""
    parts = [summary.rows for summary in by_municipality(sites).values()]
    return {row: all_or_none(part[row] for part in parts) for row in Summary.of([]).rows}
