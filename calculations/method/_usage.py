"""How much of each permitted amount is used, and where the year is heading."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from ._charges import Bands, Charge, above, charges
from ._declaration import SiteFee, all_or_none
from ._months import masses_on_course, months_entered
from .totals import ZERO, known_sum


@dataclass(frozen=True)
class Usage:
    source: str  # empty for a site-wide amount, and for engines with no stack
    code: str
    is_site_wide: bool
    norm_t: Decimal
    temporary_t: Decimal | None
    used_t: Decimal
    on_course_t: Decimal
    extra_rub: Decimal | None  # what passing the norm adds to the year's fee

    @property
    def used_pct(self) -> Decimal | None:
        return self.used_t / self.norm_t * 100 if self.norm_t else None

    @property
    def is_passed(self) -> bool:
        return bool(above(self.used_t, self.norm_t))

    @property
    def will_pass(self) -> bool:
        return bool(above(self.on_course_t, self.norm_t))


def is_under_way(site: SiteFee) -> bool:
    """Some engine's fuel is entered by month, and not yet for all of its months."""
    return any(
        (entered := months_entered(engine)) and set(engine.service.months) - entered
        for engine in site.result.engines
    )


def usage(site: SiteFee) -> list[Usage]:
    if not site.permits.by_code:
        return []
    now = ahead = _by_permit(site.rows)
    if is_under_way(site):
        masses = masses_on_course(site.result)
        ahead = _by_permit(charges(site.result, site.tariff, site.permits, masses))
    found = []
    for (is_site_wide, source, code), rows in now.items():
        permit = rows[0].allowance.permit if rows[0].allowance else None
        later = ahead[is_site_wide, source, code]
        found.append(
            Usage(
                source=source,
                code=code,
                is_site_wide=is_site_wide,
                norm_t=permit.t_yr if permit else ZERO,
                temporary_t=permit.temporary_t_yr if permit else None,
                used_t=known_sum(row.mass_t for row in rows) or ZERO,
                on_course_t=known_sum(row.mass_t for row in later) or ZERO,
                extra_rub=all_or_none(_extra_rub(site, row) for row in later),
            )
        )
    return found


def _by_permit(rows: Iterable[Charge]) -> dict[tuple[bool, str, str], list[Charge]]:
    groups = defaultdict(list)
    for row in rows:
        if row.allowance and row.mass_t is not None:
            shared = row.allowance.is_shared
            groups[shared, "" if shared else row.source.number, row.code].append(row)
    return groups


def _extra_rub(site: SiteFee, row: Charge) -> Decimal | None:
    if row.tonnes and not (row.tonnes.temporary or row.tonnes.excess):
        return ZERO
    within, _ = site.tariff.price(row.code, Bands(row.mass_t or ZERO, ZERO, ZERO))
    return row.rub.total - within.total if row.rub and within else None
