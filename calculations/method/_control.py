"""Table 2.2 of the ПЭК report (order 173) and section IV of the ДВОС (order 117)."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ._charges import HAZARDOUS_CLASSES, above, allowances_of, masses_of
from ._declaration import SiteFee
from ._permits import Allowance
from .printing import G_S_DECIMALS, needs_exponent, rounded, significant
from .results import SiteResult, Source
from .totals import ZERO

PEK_CATEGORIES = ("I", "II", "III")
DVOS_CATEGORY = "II"
_ONLY_HAZARDOUS_ARE_NORMED = ("I", "III")  # order 581


class Controlled(NamedTuple):
    """A row of table 2.2."""

    source: Source
    code: str
    allowance: Allowance | None
    norm_g_s: Decimal | None
    g_s: Decimal
    sampled_on: date | None  # of the measurement that gave `g_s`; None if it was calculated
    lacks_norm: bool  # though the site's category calls for one

    @property
    def ratio(self) -> Decimal | None:
        return self.g_s / self.norm_g_s if self.norm_g_s else None

    @property
    def is_exceeded(self) -> bool | None:
        """A norm is often the printed figure of an inventory, so printed figures are compared."""
        if self.norm_g_s is None:
            return None
        printed = significant(self.g_s, 3)
        if not needs_exponent(self.g_s, G_S_DECIMALS):
            printed = rounded(self.g_s, G_S_DECIMALS)
        return min(printed, self.g_s) > self.norm_g_s


class Declared(NamedTuple):
    """A row of section IV."""

    source: Source
    code: str
    mass_t: Decimal | None  # the year's own
    allowance: Allowance | None
    norm_g_s: Decimal | None
    g_s: Decimal
    total_t: Decimal | None
    within_t: Decimal | None
    excess_t: Decimal | None


def _norm_g_s(
    result: SiteResult, source: Source, code: str, allowance: Allowance | None
) -> Decimal | None:
    """A site-wide rate is shared in proportion to the sources' own (ours)."""
    if allowance is None:
        return None
    if allowance.permit is None:
        return ZERO
    g_s, own, whole = allowance.permit.g_s, source.substances[code].g_s, result.totals[code].g_s
    if g_s is None or not allowance.is_shared or own == whole:
        return g_s
    return g_s * own / whole


def _sampled_on(result: SiteResult, source: Source, code: str) -> date | None:
    pollutant = result.reference.substances[code].pollutant
    tested = (engine.methods[pollutant].tested for engine in source.engines)
    days = [each.test.date for each in tested if each and each.test.kind == "measurement"]
    return max(days, default=None)


def controlled(site: SiteFee) -> Iterator[Controlled]:
    """The sources that were used in the year."""
    result, category = site.result, site.tariff.category
    for row in site.rows:
        source, code = row.source, row.code
        norm_g_s = _norm_g_s(result, source, code, row.allowance)
        is_normed = category != "IV" and (
            category not in _ONLY_HAZARDOUS_ARE_NORMED
            or result.reference.substances[code].hazard_class in HAZARDOUS_CLASSES
        )
        yield Controlled(
            source,
            code,
            row.allowance,
            norm_g_s,
            source.substances[code].g_s,
            _sampled_on(result, source, code),
            lacks_norm=is_normed and norm_g_s is None,
        )


def declared(site: SiteFee) -> Iterator[Declared]:
    """From the calculated norms (order 117, annex 2, clause 23), and never below the year's own
    figures (ours). With no norm, those figures stand in for it."""
    result = site.result
    for source, code, mass_t, allowance in allowances_of(result, site.permits, masses_of(result)):
        norm_g_s = _norm_g_s(result, source, code, allowance)
        g_s = max(source.substances[code].g_s, norm_g_s or ZERO)
        tonnes: tuple[Decimal | None, Decimal | None, Decimal | None] = (None, None, None)
        if mass_t is not None and allowance:
            total_t = max(mass_t, allowance.allowed_t)
            tonnes = total_t, allowance.norm_t, above(total_t, allowance.norm_t)
        elif mass_t is not None:
            tonnes = mass_t, mass_t, ZERO
        yield Declared(source, code, mass_t, allowance, norm_g_s, g_s, *tonnes)
