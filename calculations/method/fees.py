"""The emission fee of a site's stationary sources, summed by substance."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ._charges import (
    EXEMPT_CATEGORY,
    KOPECK_DECIMALS,
    NO_BANDS,
    Charge,
    Tariff,
    above,
    band_sum,
    charges,
    whole_rub,
)
from ._permits import Allowance, Permits
from .plant import PermitData
from .reference import FeeRateData
from .results import SiteResult
from .terms import Term, added
from .totals import ZERO, known_sum

__all__ = [
    "EXEMPT_CATEGORY",
    "KOPECK_DECIMALS",
    "Fee",
    "FeeLine",
    "estimate_fee",
    "permit_in_force",
    "project_fee",
]


@dataclass(frozen=True)
class FeeLine:
    code: str
    mass_t: Decimal | None
    permit: PermitData | None  # of the whole site
    excess_t: Decimal | None  # above the sources' norms; None with no permit or no mass
    rate: FeeRateData | None
    formula: Term | None  # unrounded, while `rub` adds up the sources' rounded amounts
    rub: Decimal | None
    # Why `rub` is None: "no-mass", "no-rate", or "no-category" to price an excess by.
    lacking: str = ""


@dataclass(frozen=True)
class Fee:
    year: int  # of the rates and the permits; the masses are always the result's own
    lines: tuple[FeeLine, ...]
    total_rub: Decimal | None  # of what is known
    complete: bool
    excess_multiplier: Decimal | None  # None for a site with no category
    territory_multiplier: Decimal | None  # None outside a specially protected territory
    category_multiplier: Decimal | None  # None but at category IV
    rows: tuple[Charge, ...] = ()  # by source and substance


def estimate_fee(result: SiteResult, year: int | None = None) -> Fee:
    """By articles 16.1 to 16.3 of law 7-ФЗ, at `year`'s rates and permits."""
    year = year or result.year
    tariff, permits = Tariff(result, year), Permits(result.plant.permits, year)
    rows = charges(result, tariff, permits)
    by_code = defaultdict(list)
    for row in rows:
        by_code[row.code].append(row)
    lines = tuple(
        _line(code, emission.t_yr, by_code[code], permits.of_site(code), tariff)
        for code, emission in result.totals.items()
    )
    return Fee(
        year=year,
        lines=lines,
        total_rub=known_sum(line.rub for line in lines),
        complete=result.complete and all(line.rub is not None for line in lines),
        excess_multiplier=Decimal(1) if tariff.category == EXEMPT_CATEGORY else tariff.excess,
        territory_multiplier=tariff.territory,
        category_multiplier=tariff.category_4,
        rows=tuple(rows),
    )


def project_fee(result: SiteResult) -> tuple[Fee, ...]:
    """The same emissions at the rates of each year that has any, from the result's year on."""
    years = {rate.year for rate in result.reference.fee_rates if rate.year >= result.year}
    return tuple(estimate_fee(result, year) for year in sorted(years))


def permit_in_force(permits: Iterable[PermitData], code: str, year: int) -> PermitData | None:
    """For the whole site: permits by source are added up."""
    return Permits((p for p in permits if p.substance == code), year).of_site(code)


def _line(
    code: str,
    mass_t: Decimal | None,
    rows: Sequence[Charge],
    permit: PermitData | None,
    tariff: Tariff,
) -> FeeLine:
    rate = tariff.rates.get(code)
    if mass_t is None:
        return FeeLine(code, None, permit, None, rate, None, None, "no-mass")
    known = [row for row in rows if row.mass_t is not None]
    tonnes = band_sum(row.tonnes for row in known) or NO_BANDS
    excess_t = tonnes.temporary + tonnes.excess if permit else None
    if permit and tariff.category == EXEMPT_CATEGORY:  # it is shown, though it costs no more
        excess_t = above(mass_t, permit.t_yr)
    if lacking := next((row.lacking for row in known if row.lacking), ""):
        return FeeLine(code, mass_t, permit, excess_t, rate, None, None, lacking)
    formula = None
    if rate:
        parts = [(t, k) for t, k in zip(tonnes, tariff.multipliers, strict=True) if t and k]
        formula = added(tariff.formula(rate, *part) for part in parts or [(mass_t, tariff.within)])
    return FeeLine(code, mass_t, permit, excess_t, rate, formula, whole_rub(known))


def _rub_with_no_permit(fee: Fee, result: SiteResult) -> Decimal | None:
    """The fee if the substances that have no permit on record really are permitted nothing."""
    tariff, nothing = Tariff(result, fee.year), Allowance(ZERO, None, None)
    total = ZERO
    for row in fee.rows:
        if row.mass_t is not None:
            tonnes = tariff.split(row.code, row.mass_t, row.allowance or nothing)
            rub, _ = tariff.price(row.code, tonnes)
            if rub is None:
                return None
            total += rub.total
    return total
