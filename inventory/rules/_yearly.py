"""Rules of permits, and of a year's payments and measures."""

from collections.abc import Container, Iterator

from django.utils.translation import gettext

from calculations.method.plant import MeasureData, PermitData, Plant, YearlyDetailsData
from calculations.method.reference import Reference

from .problem import Problem


def substance_problems(code: str, reference: Reference) -> Iterator[Problem]:
    if code not in reference.substances:
        message = gettext("There is no substance %(code)s here. Ask an administrator to add it.")
        yield Problem("substance", message % {"code": code})


def permit_problems(permit: PermitData, reference: Reference) -> Iterator[Problem]:
    yield from substance_problems(permit.substance, reference)
    if permit.until_year and permit.until_year < permit.from_year:
        yield Problem("until_year", gettext("The last year cannot be before the first."))
    if permit.temporary_t_yr is not None and permit.temporary_t_yr < permit.t_yr:
        yield Problem(
            "temporary_t_yr",
            gettext(
                "The temporary amount is the whole that is allowed, so it cannot be below the norm."
            ),
        )


def source_numbers(plant: Plant) -> set[str]:
    return {each.number for each in plant.stacks} | {each.number for each in plant.other_sources}


def permit_source_problems(permit: PermitData, numbers: Container[str]) -> Iterator[Problem]:
    """A mistyped number would leave the real source with nothing permitted."""
    if permit.source and permit.source not in numbers:
        message = gettext("“%(name)s” is not listed on this site.")
        yield Problem("source", message % {"name": permit.source})


def measure_problems(measure: MeasureData) -> Iterator[Problem]:
    if measure.within_the_year and measure.spent_before_thousand_rub:
        yield Problem(
            "spent_before_thousand_rub",
            gettext("A measure begun in the year has no costs in the year before."),
        )


def details_problems(details: YearlyDetailsData, reference: Reference) -> Iterator[Problem]:
    for index, cost in enumerate(details.costs):
        found = substance_problems(cost.substance, reference)
        yield from (problem.within(f"costs.{index}") for problem in found)
    for index, measure in enumerate(details.measures):
        yield from (problem.within(f"measures.{index}") for problem in measure_problems(measure))
