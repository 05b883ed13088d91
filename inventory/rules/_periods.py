"""Rules for a year's fuel by month."""

import calendar
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext

from calculations.method.plant import YearData

from ..models.engines import PERIODS
from ..wording.figures import exact
from .fields import clean_fields
from .problem import Problem


def with_period_sums(raw: Mapping[str, Any]) -> tuple[Mapping[str, Any], list[Problem]]:
    """A year's raw values, with the fuel and hours that were left out summed from its periods."""
    values, problems = clean_fields({"periods": PERIODS}, {"periods": raw.get("periods")})
    periods = values.get("periods", ())
    sums = {
        name: sum(period[name] for period in periods)
        for name in ("fuel", "hours")
        if periods and raw.get(name) in (None, "") and all(name in period for period in periods)
    }
    return {**raw, **sums}, problems


def period_problems(record: YearData) -> Iterator[Problem]:
    if not record.periods:
        return
    taken: set[int] = set()
    for index, period in enumerate(record.periods):
        months = set(range(period.from_month, period.to_month + 1))
        most_hours = 24 * sum(calendar.monthrange(record.year, month)[1] for month in months)
        if not months:
            message = gettext("The last month cannot be before the first.")
            yield Problem(f"periods.{index}.to_month", message)
        elif twice := months & taken:
            message = gettext("Month %(month)s is given twice.") % {"month": min(twice)}
            yield Problem(f"periods.{index}.from_month", message)
        elif (period.hours or 0) > most_hours:
            message = gettext("These months have only %(hours)s hours.") % {"hours": most_hours}
            yield Problem(f"periods.{index}.hours", message)
        taken |= months
    differs = gettext("The months add up to %(sum)s. Correct them, or leave this empty.")
    fuel = sum((period.fuel for period in record.periods), Decimal(0))
    if fuel != record.fuel:
        yield Problem("fuel", differs % {"sum": exact(fuel)})
    known = [period.hours for period in record.periods if period.hours is not None]
    hours, whole = sum(known, Decimal(0)), len(known) == len(record.periods)
    if record.hours is not None and (hours > record.hours or (whole and hours != record.hours)):
        yield Problem("hours", differs % {"sum": exact(hours)})
