"""Rules between the fields of one record."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import singledispatch

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations.method import plant
from calculations.method._dated import UNTIL, Dated, as_in, listed
from calculations.method._numbering import kind_of
from calculations.method.reference import Reference
from calculations.method.service import hours_in

from ..models.sites import validate_organised_number
from ._dispersion import background_problems, climate_problems
from ._order_871 import outlet_problems, regime_problems, season_problems
from ._periods import period_problems
from ._site_map import shape_problems
from ._sources import tank_problems
from ._yearly import details_problems, permit_problems, substance_problems
from .emission_tests import emission_test_problems
from .fields import not_one_of
from .problem import Problem


@singledispatch
def record_problems(record: object, reference: Reference) -> Iterator[Problem]:
    """What is wrong with a frozen record whose values are each valid on their own."""
    return iter(())


def _problems_in_any_year(record: object, reference: Reference) -> list[Problem]:
    """The record must have been valid in each earlier state too."""
    problems = list(record_problems(record, reference))
    if problems or not isinstance(record, Dated):
        return problems
    seen = Counter((until, key) for until, key, _ in listed(record.earlier))
    for index, entry in enumerate(record.earlier):
        year = entry[UNTIL]
        twice = gettext("“%(key)s” is given twice.")
        found = [Problem(key, twice % {"key": year}) for key in entry if seen[year, key] > 1]
        until = gettext("In %(year)s and before: %(problem)s")
        found += (
            Problem(each.field, until % {"year": year, "problem": each.message})
            for each in record_problems(as_in(record, year), reference)
        )
        problems += (problem.within(f"earlier.{index}") for problem in found)
    return problems


record_problems.register(plant.EmissionTestData, emission_test_problems)
record_problems.register(plant.PermitData, permit_problems)
record_problems.register(plant.YearlyDetailsData, details_problems)
record_problems.register(plant.TankData, tank_problems)
record_problems.register(plant.StackData, outlet_problems)
record_problems.register(plant.SiteData, season_problems)
record_problems.register(plant.MapShapeData, shape_problems)
record_problems.register(plant.ClimateData, climate_problems)
record_problems.register(plant.BackgroundData, background_problems)


@record_problems.register
def _engine(engine: plant.EngineData, reference: Reference) -> Iterator[Problem]:
    if engine.power_kw > engine.rated_power_kw:
        yield Problem(
            "operating_power_kw", gettext("The operating power cannot exceed the rated power.")
        )
    if engine.commissioned and engine.retired and engine.retired < engine.commissioned:
        yield Problem("retired", gettext("An engine cannot retire before it is commissioned."))


@record_problems.register
def _year(record: plant.YearData, reference: Reference) -> Iterator[Problem]:
    if record.fuel_unit == "l" and record.density_kg_l is None:
        yield Problem("density_kg_l", gettext("Fuel in litres needs a density, such as 0.84 kg/l."))
    if record.fuel_before_overhaul is not None and record.fuel_before_overhaul > record.fuel:
        yield Problem("fuel_before_overhaul", gettext("This is more than the whole year's fuel."))
    yield from period_problems(record)
    yield from regime_problems(record)
    most = hours_in(record.year)
    too_long = gettext("The year %(year)s has only %(hours)s hours.")
    if record.hours is not None and record.hours > most:
        yield Problem("hours", too_long % {"year": record.year, "hours": most})
    hours_so_far = Decimal(0)
    for index, load in enumerate(record.load_hours):
        hours_so_far += load.hours
        if hours_so_far > most:
            yield Problem(
                f"load_hours.{index}.hours", too_long % {"year": record.year, "hours": most}
            )
            break


@record_problems.register
def _abatement(measure: plant.AbatementData, reference: Reference) -> Iterator[Problem]:
    if measure.technology not in reference.technologies:
        yield Problem("technology", not_one_of(measure.technology, reference.technologies))
    elif measure.built_in and reference.technologies[measure.technology].kind != "device":
        yield Problem("built_in", gettext("Only a device can be built in."))
    yield from _years_in_order(measure)
    described = measure.design_efficiency_pct or measure.built_in
    if not measure.efficiency_pct and (measure.protocol or not described):
        yield Problem("efficiency_pct", gettext("Enter the efficiency for at least one pollutant."))
    for name in ("efficiency_pct", "design_efficiency_pct"):
        for pollutant, efficiency in getattr(measure, name).items():
            if (1 - efficiency / 100) <= 0:  # as the calculation will see it
                yield Problem(f"{name}.{pollutant}", gettext("An efficiency must be below 100 %."))


@record_problems.register
def _other_source(source: plant.OtherSourceData, reference: Reference) -> Iterator[Problem]:
    yield from _years_in_order(source)
    yield from outlet_problems(source, reference)
    if source.kind == "organised":
        try:
            validate_organised_number(source.number)
        except ValidationError as error:
            yield Problem("number", error.messages[0])
    elif source.kind == "unorganised" and kind_of(source.number) != source.kind:
        message = gettext(
            "An unorganised source has a number from 6001 to 9999, alone or after the number of "
            "its unit: 1.6001."
        )
        yield Problem("number", message)
    if (source.x2_m is None) != (source.y2_m is None):
        yield Problem(
            "x2_m" if source.x2_m is None else "y2_m", gettext("Enter both coordinates or neither.")
        )


@record_problems.register
def _emission(record: plant.SourceEmissionData, reference: Reference) -> Iterator[Problem]:
    return substance_problems(record.substance, reference)


def _years_in_order(record: plant.AbatementData | plant.OtherSourceData) -> Iterator[Problem]:
    if record.from_year and record.until_year and record.until_year < record.from_year:
        yield Problem("until_year", gettext("The last year cannot be before the first."))
