"""Rules for outlets, regimes and seasons."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext

from calculations.method._seasons import months_of
from calculations.method.plant import OtherSourceData, SiteData, StackData, YearData
from calculations.method.reference import Reference
from calculations.method.service import tonnes

from .problem import Problem


def outlet_problems(source: StackData | OtherSourceData, reference: Reference) -> Iterator[Problem]:
    if (source.mouth_length_m is None) != (source.mouth_width_m is None):
        empty = "mouth_length_m" if source.mouth_length_m is None else "mouth_width_m"
        yield Problem(empty, gettext("A rectangular outlet needs both its length and its width."))
    elif source.mouth_length_m and source.diameter_m:
        yield Problem(
            "diameter_m", gettext("A rectangular outlet has no diameter. Clear one or the other.")
        )
    if source.tilt_deg not in (None, 0, 180) and source.azimuth_deg is None:
        yield Problem("azimuth_deg", gettext("An outlet that is not vertical needs its direction."))


def regime_problems(record: YearData) -> Iterator[Problem]:
    if not record.regimes:
        return
    names: set[str] = set()
    for index, regime in enumerate(record.regimes):
        if regime.name.casefold() in names:
            twice = gettext("“%(key)s” is given twice.") % {"key": regime.name}
            yield Problem(f"regimes.{index}.name", twice)
        names.add(regime.name.casefold())
    if record.hours is None or sum(each.hours for each in record.regimes) > record.hours:
        yield Problem(
            "hours",
            gettext(
                "The year's hours must be entered, and must include those of the engine's further "
                "regimes."
            ),
        )
    fuel_t = sum((each.fuel_t or 0 for each in record.regimes), Decimal(0))
    has_tonnes = record.fuel_unit != "l" or record.density_kg_l is not None
    if has_tonnes and fuel_t > tonnes(record.fuel, record).value:
        yield Problem(
            "fuel", gettext("The year's fuel must include that of the engine's further regimes.")
        )


def season_problems(site: SiteData, reference: Reference) -> Iterator[Problem]:
    taken: set[int] = set()
    for index, season in enumerate(site.seasons):
        if taken & months_of(season):
            yield Problem(
                f"seasons.{index}.from_month", gettext("A month cannot be in two seasons.")
            )
        taken |= months_of(season)
