"""The fee of each source and substance, by articles 16.1 to 16.3 of law 7-ФЗ."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ._permits import Allowance, Permits
from .printing import rounded
from .reference import FeeRateData
from .results import SiteResult, Source
from .terms import Term, term
from .totals import ZERO, without_noise

KOPECK_DECIMALS = 2
EXEMPT_CATEGORY = "IV"
HAZARDOUS_CLASSES = (1, 2)
_EXCESS_COEFFICIENTS = {
    "I": "fee_excess_category_1_2",
    "II": "fee_excess_category_1_2",
    "III": "fee_excess_category_3",
}

# Tonnes by substance for each stationary source, in the order of `stationary_sources`.
Masses = Sequence[Mapping[str, Decimal | None]]


class Bands(NamedTuple):
    """Tonnes or roubles: columns 6 to 8, or 15 to 17, of the declaration's section 1."""

    within: Decimal
    temporary: Decimal
    excess: Decimal

    @property
    def total(self) -> Decimal:
        return self.within + self.temporary + self.excess


NO_BANDS = Bands(ZERO, ZERO, ZERO)


def band_sum(bands: Iterable[Bands | None]) -> Bands | None:
    """Of those that are known; None when none is."""
    known = [each for each in bands if each is not None]
    return Bands(*(sum(column, ZERO) for column in zip(*known, strict=True))) if known else None


class Tariff:
    """The rates and coefficients of one site in one year."""

    def __init__(self, result: SiteResult, year: int):
        site, organisation = result.plant.site, result.plant.organisation
        coefficients = result.reference.coefficients
        self.substances = result.reference.substances
        self.rates = {rate.code: rate for rate in result.reference.fee_rates if rate.year == year}
        self.category = site.category
        # 16.1(1). A plant that says nothing of other sites is taken as the only one.
        self.exempt = self.category == EXEMPT_CATEGORY and (
            organisation is None or organisation.only_category_iv is not False
        )
        self.within = coefficients["fee_within_norm"]
        self.temporary = coefficients["fee_temporary"]
        key = _EXCESS_COEFFICIENTS.get(self.category)
        self.excess = coefficients[key] if key else None
        self.category_4 = None
        if self.category == EXEMPT_CATEGORY:
            self.within = self.category_4 = ZERO if self.exempt else coefficients["fee_category_4"]
        in_territory = site.protected_territory
        self.territory = coefficients["fee_protected_territory"] if in_territory else None

    @property
    def multipliers(self) -> tuple[Decimal, Decimal, Decimal | None]:
        return self.within, self.temporary, self.excess

    def is_never_excess(self, code: str) -> bool:
        """At category III by 16.3(8); a category IV site has no norms to pass (unverified)."""
        if self.category == "III":
            return self.substances[code].hazard_class not in HAZARDOUS_CLASSES
        return self.category == EXEMPT_CATEGORY

    def split(self, code: str, mass_t: Decimal, allowance: Allowance | None) -> Bands:
        """With no permit on record, the whole mass counts as within the norm (ours)."""
        if allowance is None or self.is_never_excess(code):
            return Bands(mass_t, ZERO, ZERO)
        over_norm, excess = above(mass_t, allowance.norm_t), above(mass_t, allowance.allowed_t)
        return Bands(allowance.norm_t if over_norm else mass_t, over_norm - excess, excess)

    def price(self, code: str, tonnes: Bands) -> tuple[Bands | None, str]:
        """Roubles, each rounded to kopecks (ours); or None, and what is lacking."""
        if self.exempt or not any(tonnes):
            return NO_BANDS, ""
        rate = self.rates.get(code)
        if rate is None:
            return None, "no-rate"
        if self.excess is None and (tonnes.temporary or tonnes.excess):
            return None, "no-category"
        a_tonne = rate.rub_per_t * (self.territory or 1) * rate.index
        amounts = [
            rounded(mass_t * multiplier * a_tonne, KOPECK_DECIMALS)
            if mass_t and multiplier
            else ZERO
            for mass_t, multiplier in zip(tonnes, self.multipliers, strict=True)
        ]
        return Bands(*amounts), ""

    def formula(self, rate: FeeRateData, mass_t: Decimal, multiplier: Decimal) -> Term:
        """What `price` rounds, in the order of the form's columns, less any coefficient of 1."""
        formula = term(mass_t) * rate.rub_per_t
        for factor in (multiplier, self.territory):
            if factor is not None and factor != 1:
                formula *= factor
        return formula * rate.index


class Charge(NamedTuple):
    """A row of the declaration's section 1."""

    source: Source
    code: str
    mass_t: Decimal | None
    allowance: Allowance | None
    tonnes: Bands | None
    rub: Bands | None
    lacking: str  # why `rub` is None: "no-mass", "no-rate" or "no-category"


def above(mass_t: Decimal, limit_t: Decimal) -> Decimal:
    return without_noise(mass_t - limit_t, mass_t) if mass_t > limit_t else ZERO


def masses_of(result: SiteResult) -> Masses:
    return [
        {code: emission.t_yr for code, emission in source.substances.items()}
        for source in result.stationary_sources
    ]


def allowances_of(
    result: SiteResult, permits: Permits, masses: Masses
) -> Iterator[tuple[Source, str, Decimal | None, Allowance | None]]:
    """Each source's substances in order of code, with their mass and what is allowed."""
    sources = list(zip(result.stationary_sources, masses, strict=True))
    by_code = defaultdict(list)
    for source, of_source in sources:
        for code, mass_t in of_source.items():
            by_code[code].append((source.number, mass_t))
    allowed = {code: iter(permits.allowances(code, each)) for code, each in by_code.items()}
    for source, of_source in sources:
        for code in sorted(of_source):
            yield source, code, of_source[code], next(allowed[code])


def charges(
    result: SiteResult, tariff: Tariff, permits: Permits, masses: Masses | None = None
) -> list[Charge]:
    """The base is each source that was used and each substance: 16.2(3)."""
    masses = masses_of(result) if masses is None else masses
    idle = {
        id(source)
        for source, of_source in zip(result.stationary_sources, masses, strict=True)
        if all(mass_t == 0 for mass_t in of_source.values())
    }
    rows = []
    for source, code, mass_t, allowance in allowances_of(result, permits, masses):
        if mass_t is None:
            rows.append(Charge(source, code, None, allowance, None, None, "no-mass"))
        elif id(source) not in idle:
            tonnes = tariff.split(code, mass_t, allowance)
            rows.append(
                Charge(source, code, mass_t, allowance, tonnes, *tariff.price(code, tonnes))
            )
    return rows


def whole_rub(rows: Sequence[Charge]) -> Decimal | None:
    """None unless every row is priced."""
    priced = [row.rub.total for row in rows if row.rub]
    return sum(priced, ZERO) if len(priced) == len(rows) else None
