"""Tonnes in each season of a seasonal site (order 871, clause 19; how they divide is ours)."""

import calendar
from collections import defaultdict
from decimal import Decimal

from .plant import Period, SeasonData
from .results import SiteResult, Unit

_YEAR = range(1, 13)


def months_of(season: SeasonData) -> set[int]:
    """A winter may run over the new year."""
    if season.from_month <= season.to_month:
        return set(range(season.from_month, season.to_month + 1))
    return set(_YEAR) - set(range(season.to_month + 1, season.from_month))


def seasonal_tonnes(site: SiteResult) -> dict[str, list[Decimal]]:
    """By substance with a known mass: the tonnes of each season, then those of no season."""
    seasons = [months_of(season) for season in site.plant.site.seasons]
    working = set().union(*seasons)
    parts = [*seasons, set(_YEAR) - working]
    tonnes: dict[str, list[Decimal]] = defaultdict(lambda: [Decimal(0)] * len(parts))
    for _, unit in site.units:
        by_month = _monthly_shares(unit, working, site.year)
        for index, months in enumerate(parts):
            share = sum((by_month[month] for month in months), Decimal(0))
            for code, mass in unit.substances.items():
                if mass.t_yr is not None:
                    tonnes[code][index] += mass.t_yr * share
    return dict(sorted(tonnes.items()))


def _monthly_shares(unit: Unit, working: set[int], year: int) -> dict[int, Decimal]:
    """By fuel where it is kept by month. Within a period, by the days of its working months."""
    record = unit.engine.record if unit.engine else None
    served = set(unit.engine.service.months if unit.engine else _YEAR)
    whole_year = (Period(from_month=1, to_month=12, fuel=Decimal(1)),)
    periods = record.periods if record and record.periods and record.fuel else whole_year
    fuel = sum(period.fuel for period in periods)
    shares: dict[int, Decimal] = defaultdict(Decimal)
    for period in periods:
        own = set(range(period.from_month, period.to_month + 1))
        months = own & served & working or own & served or own
        days = {month: calendar.monthrange(year, month)[1] for month in months}
        for month, count in days.items():
            shares[month] += period.fuel / fuel * count / sum(days.values())
    return shares
