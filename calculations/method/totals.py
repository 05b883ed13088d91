"""Sums over sources. Within a run group only the N largest peaks add up (ours)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from decimal import Decimal

from ._together import running_together
from .results import Balance, Emission

__all__ = [
    "ZERO",
    "Part",
    "annual_total",
    "balance_sum",
    "balances",
    "known_sum",
    "running_together",
    "total",
    "without_noise",
]

ZERO = Decimal(0)

# A source's run group (empty for none) and its emissions by substance code.
Part = tuple[str, Mapping[str, Emission]]


def total(parts: Sequence[Part], at_once: Mapping[str, int]) -> dict[str, Emission]:
    if len(parts) == 1:
        return dict(parts[0][1])
    by_code: dict[str, list[tuple[str, Emission]]] = defaultdict(list)
    for run_group, substances in parts:
        for code, emission in substances.items():
            by_code[code].append((run_group, emission))
    return {code: _total(by_code[code], at_once) for code in sorted(by_code)}


def known_sum(values: Iterable[Decimal | None]) -> Decimal | None:
    """The sum of what is known; None, not zero, when nothing is."""
    known = [value for value in values if value is not None]
    return sum(known, ZERO) if known else None


def annual_total(emissions: Mapping[str, Emission]) -> Decimal | None:
    """t/yr of all the substances together."""
    return known_sum(emission.t_yr for emission in emissions.values())


def _total(emissions: list[tuple[str, Emission]], at_once: Mapping[str, int]) -> Emission:
    def peak(rates: Iterable[tuple[str, Decimal]]) -> Decimal:
        return sum(running_together(rates, at_once, lambda rate: rate), ZERO)

    return Emission(
        g_s=peak((group, e.g_s) for group, e in emissions),
        generated_g_s=peak((group, e.generated_g_s) for group, e in emissions),
        t_yr=known_sum(e.t_yr for _, e in emissions),
        generated_t_yr=known_sum(e.generated_t_yr for _, e in emissions),
        to_cleaning_t_yr=known_sum(e.to_cleaning_t_yr for _, e in emissions),
    )


def balances(
    totals: Mapping[str, Emission], unorganised: Mapping[str, Emission]
) -> dict[str, Balance]:
    """Table 3.7. Exhaust devices destroy what they capture, so nothing is recovered."""
    rows = {}
    for code, mass in totals.items():
        if mass.t_yr is None or mass.generated_t_yr is None or mass.to_cleaning_t_yr is None:
            continue
        whole = mass.generated_t_yr
        uncleaned = without_noise(whole - mass.to_cleaning_t_yr, whole)
        captured = whole - mass.t_yr
        unorganised_t = unorganised[code].t_yr if code in unorganised else None
        rows[code] = Balance(
            generated=whole,
            uncleaned=uncleaned,
            uncleaned_organised=without_noise(uncleaned - (unorganised_t or ZERO), whole),
            to_cleaning=mass.to_cleaning_t_yr,
            captured=captured,
            recovered=ZERO,
            emitted_after_cleaning=mass.to_cleaning_t_yr - captured,
            emitted=mass.t_yr,
        )
    return rows


def without_noise(difference: Decimal, whole: Decimal) -> Decimal:
    """Two equal sums can differ in the 28th digit, which would print as a tiny mass."""
    return difference if abs(difference) > whole.scaleb(-22) else ZERO


def balance_sum(rows: Iterable[Balance]) -> Balance:
    """A closing row of table 3.7."""
    listed = list(rows)
    return Balance(*(sum((getattr(row, f.name) for row in listed), ZERO) for f in fields(Balance)))
