"""Copies of stored records, and what passes from one engine to another."""

import datetime
from typing import Any, TypeVar

from calculations.method.plant import YearData
from calculations.snapshot import load_reference

from ..models import Engine, FuelRecord
from ..models.base import Owned
from ..records import freeze, stored_values
from .editing import edited

R = TypeVar("R", bound=Owned)


def copy_of(record: R, **changes: Any) -> R:
    """An unsaved record with the same values."""
    fields = (f for f in record._meta.concrete_fields if not f.primary_key and not f.unique)
    copy = type(record)(**{field.attname: getattr(record, field.attname) for field in fields})
    if hasattr(copy, "earlier"):  # a copy has no past
        changes = {"earlier": [], **changes}
    for name, value in changes.items():
        setattr(copy, name, value)
    return copy


def copy_what_the_maker_gave(original: Engine, copy: Engine) -> None:
    """Data sheets and built-in devices describe the model. All else belongs to one engine."""
    for sheet in original.tests.filter(kind="maker"):
        copy_of(sheet, engine=copy).save()
    for device in original.abatement.filter(built_in=True):
        copy_of(device, engine=copy, inventory_number="").save()


def hand_over(old: Engine, new: Engine, day: datetime.date) -> bool:
    """Retires `old` on the eve of `day`, and gives `new` the fuel recorded from then on.

    Returns whether some fuel of that year spans the day, and so has stayed with `old`.
    """
    old.retired = day - datetime.timedelta(1)
    old.save()
    spans = False
    for record in old.years.filter(year__gte=day.year):
        starts = [datetime.date(record.year, int(p["from_month"]), 1) for p in record.periods]
        later = [p for p, start in zip(record.periods, starts, strict=True) if start >= day]
        if min(starts, default=datetime.date(record.year, 1, 1)) >= day:
            copy_of(record, engine=new).save()
            record.delete()
            continue
        earlier = [period for period in record.periods if period not in later]
        spans = not earlier or any(p["to_month"] >= day.month and p["fuel"] for p in earlier)
        if later:
            # What was entered for the year as a whole stays where it was.
            _with_periods(copy_of(record, engine=new), later, hours=None, load_hours=[])
            _with_periods(record, earlier)
    return spans


def _with_periods(part: FuelRecord, periods: list[Any], **changes: Any) -> None:
    raw = {"periods": periods, "fuel_before_overhaul": None, **changes}
    record, problems = edited(YearData, freeze(part), raw, load_reference())
    assert record, problems
    for name, value in stored_values(record).items():
        setattr(part, name, value)
    part.save()
