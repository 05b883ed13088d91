"""An estimate of the emission fee for a site's stationary sources."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .plant import PermitData
from .printing import rounded
from .reference import FeeRateData
from .results import SiteResult
from .terms import Term, term
from .totals import ZERO, known_sum, without_noise

KOPECK_DECIMALS = 2
EXEMPT_CATEGORY = "IV"
_EXCESS_COEFFICIENTS = {
    "I": "fee_excess_category_1_2",
    "II": "fee_excess_category_1_2",
    "III": "fee_excess_category_3",
}


@dataclass(frozen=True)
class FeeLine:
    code: str
    mass_t: Decimal | None
    permit: PermitData | None
    excess_t: Decimal | None  # above the permitted mass; None with no permit or no mass
    rate: FeeRateData | None
    formula: Term | None
    rub: Decimal | None
    # Why `rub` is None: "no-mass", "no-rate", or "no-category" to price an excess by.
    lacking: str = ""


@dataclass(frozen=True)
class Fee:
    year: int  # of the rates and the permits; the masses are always the result's own
    lines: tuple[FeeLine, ...]
    total_rub: Decimal | None  # of the lines that are known
    complete: bool
    excess_multiplier: Decimal | None  # None for a site with no category
    territory_multiplier: Decimal | None  # None outside a specially protected territory
    category_multiplier: Decimal | None  # None but at category IV


def estimate_fee(result: SiteResult, year: int | None = None) -> Fee:
    """Tonnes × rate × index (secondary) × the multipliers (unverified), by `year`'s rates."""
    year = year or result.year
    site, coefficients = result.plant.site, result.reference.coefficients
    exempt = site.category == EXEMPT_CATEGORY
    category = coefficients["fee_category_4"] if exempt else None
    territory = coefficients["fee_protected_territory"] if site.protected_territory else None
    excess = Decimal(1) if exempt else None
    if site.category in _EXCESS_COEFFICIENTS:
        excess = coefficients[_EXCESS_COEFFICIENTS[site.category]]
    rates = {rate.code: rate for rate in result.reference.fee_rates if rate.year == year}
    lines = tuple(
        _line(
            code,
            emission.t_yr,
            permit_in_force(result.plant.permits, code, year),
            rates.get(code),
            excess,
            [multiplier for multiplier in (territory, category) if multiplier is not None],
        )
        for code, emission in result.totals.items()
    )
    return Fee(
        year=year,
        lines=lines,
        total_rub=known_sum(line.rub for line in lines),
        complete=result.complete and all(line.rub is not None for line in lines),
        excess_multiplier=excess,
        territory_multiplier=territory,
        category_multiplier=category,
    )


def project_fee(result: SiteResult) -> tuple[Fee, ...]:
    """The same emissions at the rates of each year that has any, from the result's year on."""
    years = {rate.year for rate in result.reference.fee_rates if rate.year >= result.year}
    return tuple(estimate_fee(result, year) for year in sorted(years))


def permit_in_force(permits: Iterable[PermitData], code: str, year: int) -> PermitData | None:
    begun = (p for p in permits if p.substance == code and p.from_year <= year)
    return max(begun, key=lambda permit: permit.from_year, default=None)


def _line(
    code: str,
    mass_t: Decimal | None,
    permit: PermitData | None,
    rate: FeeRateData | None,
    excess_multiplier: Decimal | None,
    multipliers: Sequence[Decimal],
) -> FeeLine:
    if mass_t is None:
        return FeeLine(code, None, permit, None, rate, None, None, "no-mass")
    excess_t = _excess(mass_t, permit.t_yr) if permit else None
    if rate is None:
        if mass_t and all(multipliers):
            return FeeLine(code, mass_t, permit, excess_t, None, None, None, "no-rate")
        return FeeLine(code, mass_t, permit, excess_t, None, None, ZERO)  # whatever the rate
    charged = term(mass_t)
    if permit and excess_t:
        if excess_multiplier is None:
            return FeeLine(code, mass_t, permit, excess_t, rate, None, None, "no-category")
        charged = term(permit.t_yr) + term(excess_t) * excess_multiplier
    formula = charged * rate.rub_per_t * rate.index
    for multiplier in multipliers:
        formula *= multiplier
    rub = rounded(formula.value, KOPECK_DECIMALS)
    return FeeLine(code, mass_t, permit, excess_t, rate, formula, rub)


def _excess(mass_t: Decimal, permitted_t: Decimal) -> Decimal:
    return max(without_noise(mass_t - permitted_t, mass_t), ZERO)
