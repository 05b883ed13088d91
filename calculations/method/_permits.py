"""What each source may emit in a year."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from .plant import PermitData
from .totals import ZERO, known_sum


class Allowance(NamedTuple):
    """One source's tonnes of one substance."""

    norm_t: Decimal  # НДВ
    temporary_t: Decimal | None  # ВРВ: the whole amount, not the part above the norm
    permit: PermitData | None  # None where only other sources have one

    @property
    def allowed_t(self) -> Decimal:
        return self.norm_t if self.temporary_t is None else self.temporary_t

    @property
    def is_shared(self) -> bool:
        return self.permit is not None and not self.permit.source


_NOTHING = Allowance(ZERO, None, None)


def allowed_t(permit: PermitData) -> Decimal:
    return permit.t_yr if permit.temporary_t_yr is None else permit.temporary_t_yr


class Permits:
    """Those in force in a year. A substance's permits by source set its site-wide one aside."""

    def __init__(self, permits: Iterable[PermitData], year: int):
        begun = sorted((p for p in permits if p.from_year <= year), key=lambda p: p.from_year)
        latest = {(permit.substance, permit.source): permit for permit in begun}
        found: dict[str, dict[str, PermitData]] = defaultdict(dict)
        for (code, source), permit in sorted(latest.items()):
            if (permit.until_year or year) >= year:
                found[code][source] = permit
        for of_substance in found.values():
            if len(of_substance) > 1:
                of_substance.pop("", None)
        self.by_code = dict(found)
        self.expired_codes = sorted({code for code, _ in latest} - found.keys())

    def __iter__(self) -> Iterator[PermitData]:
        return (permit for found in self.by_code.values() for permit in found.values())

    def of_site(self, code: str) -> PermitData | None:
        """The site-wide permit, or those by source added up."""
        found = list(self.by_code.get(code, {}).values())
        if len(found) < 2:
            return next(iter(found), None)
        has_temporary = any(permit.temporary_t_yr is not None for permit in found)
        return PermitData(
            substance=code,
            from_year=max(permit.from_year for permit in found),
            t_yr=sum((permit.t_yr for permit in found), ZERO),
            temporary_t_yr=sum(map(allowed_t, found), ZERO) if has_temporary else None,
        )

    def allowances(
        self, code: str, masses: Sequence[tuple[str, Decimal | None]]
    ) -> list[Allowance | None]:
        """For each source's number and mass. None where the substance has no permit at all.

        A site-wide amount is shared in proportion to the masses. Where the permits are by source,
        a source without one is permitted nothing (both ours).
        """
        found = self.by_code.get(code)
        if found is None:
            return [None] * len(masses)
        if shared := found.get(""):
            whole = known_sum(mass for _, mass in masses)
            if not whole:
                return [_part(shared, Decimal(1), Decimal(len(masses))) for _ in masses]
            return [_part(shared, mass or ZERO, whole) for _, mass in masses]
        own = (found.get(number) for number, _ in masses)
        return [Allowance(p.t_yr, p.temporary_t_yr, p) if p else _NOTHING for p in own]


def _part(permit: PermitData, part: Decimal, whole: Decimal) -> Allowance:
    if part == whole:
        return Allowance(permit.t_yr, permit.temporary_t_yr, permit)
    temporary_t = None if permit.temporary_t_yr is None else permit.temporary_t_yr * part / whole
    return Allowance(permit.t_yr * part / whole, temporary_t, permit)
