"""When an issued inventory must be corrected (unverified)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from .plant import number_order
from .printing import rounded


@dataclass(frozen=True)
class Footprint:
    """What the rules compare of one year's results."""

    engines: frozenset[str]
    g_s: Mapping[str, Mapping[str, Decimal]]  # by stationary source, then substance
    t_yr: Mapping[str, Decimal]  # of the site, by substance


@dataclass(frozen=True)
class Ground:
    """One reason for a correction."""

    rule: str
    source: str = ""
    substance: str = ""
    issued: Decimal | None = None
    today: Decimal | None = None

    @property
    def rise_pct(self) -> Decimal | None:
        return change_pct(self.issued, self.today)


def change_pct(before: Decimal | None, after: Decimal | None) -> Decimal | None:
    """None where either is unknown, or the first is zero."""
    return (after / before - 1) * 100 if before and after is not None else None


def grounds_for_correction(
    issued: Footprint, today: Footprint, coefficients: Mapping[str, Decimal]
) -> Iterator[Ground]:
    for kind, before, now in (
        ("engine", issued.engines, today.engines),
        ("source", issued.g_s.keys(), today.g_s.keys()),
    ):
        for change, numbers in (("added", now - before), ("removed", before - now)):
            yield from (Ground(f"{kind}-{change}", n) for n in sorted(numbers, key=number_order))
    for source in sorted(issued.g_s.keys() & today.g_s.keys()):
        yield from _source_grounds(
            source, issued.g_s[source], today.g_s[source], coefficients["correction_g_s_pct"]
        )
    for code in sorted(issued.t_yr.keys() & today.t_yr.keys()):
        if _rose(issued.t_yr[code], today.t_yr[code], coefficients["correction_t_yr_pct"]):
            yield Ground("t-yr-rose", "", code, issued.t_yr[code], today.t_yr[code])


def _source_grounds(
    source: str, issued: Mapping[str, Decimal], today: Mapping[str, Decimal], limit_pct: Decimal
) -> Iterator[Ground]:
    if not today:  # the year's figures are not entered yet, which is not a removal
        return
    for code in sorted(issued.keys() | today.keys()):
        if code not in issued:
            yield Ground("substance-added", source, code)
        elif code not in today:
            yield Ground("substance-removed", source, code)
        elif _rose(issued[code], today[code], limit_pct):
            yield Ground("g-s-rose", source, code, issued[code], today[code])


def _rose(before: Decimal, after: Decimal, limit_pct: Decimal) -> bool:
    rise = change_pct(before, after)
    # Issued results are kept to 17 digits, and a rise of exactly the limit must not pass it.
    return after > 0 if rise is None else rounded(rise, 9) > limit_pct
