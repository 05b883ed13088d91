"""A site's inputs, frozen for one calculation.

Field names are the keys of the site file and the fields of the models. Issued reports keep these
objects as JSON, so a new field needs a default and no field may be renamed.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ._dated import as_in
from ._records.base import Record
from ._records.engines import (
    AbatementData,
    EmissionTestData,
    EngineData,
    LoadHours,
    ModeData,
    Period,
    RegimeData,
    RunGroupData,
    YearData,
)
from ._records.paperwork import (
    AcceptanceData,
    AttachmentData,
    CostData,
    MeasureData,
    PermitData,
    ReportDetailsData,
    YearlyDetailsData,
)
from ._records.site import OrganisationData, SeasonData, SiteData
from ._records.sources import OtherSourceData, SourceEmissionData, StackData, TankData, TankYearData
from ._records.surroundings import (
    BackgroundData,
    ClimateData,
    MapData,
    MapShapeData,
    ReceptorData,
    SitePlanData,
)

__all__ = [
    "AbatementData",
    "AcceptanceData",
    "AttachmentData",
    "BackgroundData",
    "ClimateData",
    "CostData",
    "EmissionTestData",
    "EngineData",
    "LoadHours",
    "MapData",
    "MapShapeData",
    "MeasureData",
    "ModeData",
    "OrganisationData",
    "OtherSourceData",
    "Period",
    "PermitData",
    "Plant",
    "ReceptorData",
    "Record",
    "RegimeData",
    "ReportDetailsData",
    "RunGroupData",
    "SeasonData",
    "SiteData",
    "SitePlanData",
    "SourceEmissionData",
    "StackData",
    "TankData",
    "TankYearData",
    "YearData",
    "YearlyDetailsData",
    "number_order",
]


@dataclass(frozen=True, kw_only=True)
class Plant:
    """One site with everything in it."""

    organisation: OrganisationData | None = None
    site: SiteData
    stacks: tuple[StackData, ...] = ()
    run_groups: tuple[RunGroupData, ...] = ()
    engines: tuple[EngineData, ...] = ()
    other_sources: tuple[OtherSourceData, ...] = ()
    reports: tuple[ReportDetailsData, ...] = ()
    permits: tuple[PermitData, ...] = ()
    attachments: tuple[AttachmentData, ...] = ()
    plan: SitePlanData | None = None
    map: MapData | None = None
    # For the dispersion alone.
    climate: ClimateData | None = None
    receptors: tuple[ReceptorData, ...] = ()
    background: tuple[BackgroundData, ...] = ()
    yearly: tuple[YearlyDetailsData, ...] = ()

    def details_for(self, year: int) -> ReportDetailsData:
        return next((r for r in self.reports if r.year == year), ReportDetailsData(year=year))

    def yearly_details(self, year: int) -> YearlyDetailsData:
        return next((r for r in self.yearly if r.year == year), YearlyDetailsData(year=year))

    def as_in(self, year: int) -> "Plant":
        """With the values that held in the year."""
        return self.with_dated_records(lambda record: as_in(record, year))

    def with_dated_records(self, change: Callable[[Any], Any]) -> "Plant":
        """With each record that can have earlier values passed through `change`."""
        lists: dict[str, Any] = {
            name: tuple(map(change, getattr(self, name)))
            for name in ("stacks", "run_groups", "engines", "other_sources")
        }
        lists["other_sources"] = tuple(
            replace(source, tank=change(source.tank)) if source.tank else source
            for source in lists["other_sources"]
        )
        return replace(self, site=change(self.site), **lists)

    def dated_records(self) -> list[Any]:
        sources = (*self.stacks, *self.other_sources, *self._tanks())
        return [self.site, *self.run_groups, *self.engines, *sources]

    def years_with_data(self) -> set[int]:
        years = {record.year for engine in self.engines for record in engine.years}
        years |= {record.year for source in self.other_sources for record in source.emissions}
        return years | {record.year for tank in self._tanks() for record in tank.years}

    def _tanks(self) -> list[TankData]:
        return [source.tank for source in self.other_sources if source.tank]


def number_order(number: str) -> tuple[list[str], str]:
    """A sort key that puts "2" before "10" and "ДГ-2" before "ДГ-10"."""
    parts = re.split(r"([0-9]+)", number.casefold())
    return [part.zfill(40) if index % 2 else part for index, part in enumerate(parts)], number
