"""When an issued inventory must be corrected (order 871, clauses 45, 46 and 49)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from .plant import number_order
from .printing import rounded


@dataclass(frozen=True)
class Footprint:
    """What the rules compare of one year's results."""

    engines: frozenset[str]
    g_s: Mapping[str, Mapping[str, Decimal]]  # by stationary source, then substance
    t_yr: Mapping[str, Decimal]  # of the site, by substance
    # By "engine" or "source", its number and a field's name. What is unknown is left out.
    traits: Mapping[tuple[str, str, str], object] = field(default_factory=dict)
    permitted_t_yr: Mapping[str, Decimal] = field(default_factory=dict)
    permitted_g_s: Mapping[tuple[str, str], Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class Ground:
    """One reason for a correction."""

    rule: str
    source: str = ""
    substance: str = ""
    issued: Decimal | None = None
    today: Decimal | None = None
    trait: str = ""  # what changed, and from what to what
    values: tuple[object, ...] = field(default=(), compare=False)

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
    for key, value in today.traits.items():
        if issued.traits.get(key, value) != value:
            yield Ground(
                f"{key[0]}-changed", key[1], trait=key[2], values=(issued.traits[key], value)
            )
    for source in sorted(issued.g_s.keys() & today.g_s.keys()):
        yield from _source_grounds(
            source, issued.g_s[source], today.g_s[source], coefficients["correction_g_s_pct"]
        )
    for (source, code), permitted in today.permitted_g_s.items():
        was, is_now = (each.g_s.get(source, {}).get(code) for each in (issued, today))
        limit_pct = coefficients["correction_g_s_pct"]
        if was is None or is_now is None or _rose(was, is_now, limit_pct):  # named above
            continue
        if _differs(was, is_now) and _rose(permitted, is_now, limit_pct):
            yield Ground("g-s-above-permit", source, code, permitted, is_now)
    for code in sorted(issued.t_yr.keys() & today.t_yr.keys()):
        before_t, now_t = issued.t_yr[code], today.t_yr[code]
        limit_pct, permitted_t = coefficients["correction_t_yr_pct"], today.permitted_t_yr.get(code)
        if permitted_t is None:  # the inventory's own figure stands in for the norm (ours)
            if _rose(before_t, now_t, limit_pct):
                yield Ground("t-yr-rose", "", code, before_t, now_t)
        # Clause 46 is about a mass that has changed, not about one that the inventory states.
        elif _differs(before_t, now_t) and _rose(permitted_t, now_t, limit_pct):
            yield Ground("t-yr-above-permit", "", code, permitted_t, now_t)


def deadline(arose: date) -> date:
    """A year from the day on which the circumstance arose (clause 49)."""
    is_leap_day = (arose.month, arose.day) == (2, 29)
    return date(arose.year + 1, arose.month, 28 if is_leap_day else arose.day)


def _differs(before: Decimal, after: Decimal) -> bool:
    return _rose(before, after, Decimal(0)) or _rose(after, before, Decimal(0))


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
