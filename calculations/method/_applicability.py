"""Whether a test still describes the engine in a year (ours).

A test shows the engine as it was when tested: at those loads, on that fuel, behind those devices.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from . import cycles
from .plant import AbatementData, EmissionTestData, EngineData
from .reference import Reference, TechnologyData
from .service import applies_in


class PassedOver(NamedTuple):
    test: EmissionTestData
    reason: str  # the code of a finding


@dataclass(frozen=True)
class Conditions:
    """An engine in a year, against which its tests are held."""

    engine: EngineData
    reference: Reference
    year: int
    cleaning_coverage: Decimal

    def choose(self, pollutant: str) -> tuple[EmissionTestData | None, tuple[PassedOver, ...]]:
        """The test to use, and those that come before it but no longer apply."""
        passed_over: list[PassedOver] = []
        for test in by_precedence(self.engine, self.year):
            if cycles.modes_lacking(test, pollutant):
                continue
            if not (reason := self._obstacle(test, pollutant)):
                return test, tuple(passed_over)
            passed_over.append(PassedOver(test, reason))
        return None, tuple(passed_over)

    def gas_measurements(self) -> Iterator[EmissionTestData]:
        """Those whose flow and temperature are the engine's at work, the newest first."""
        for test in by_precedence(self.engine, self.year):
            if test.kind != "measurement" or self._is_light(test):
                continue
            # A device may cool or dilute the gas, and nothing says by how much.
            behind = self.devices_behind(test)
            if not test.after_cleaning or all(applies_in(each, self.year) for each in behind):
                yield test

    def devices_behind(self, test: EmissionTestData) -> list[AbatementData]:
        """A data sheet may be older than the devices that it describes: the first ones fitted."""
        if not test.after_cleaning:
            return []
        tested = self._in_place("device", test.date.year)
        if tested or test.kind == "measurement":
            return tested
        starts = (each.from_year or 0 for each in self._of_kind("device"))
        first = min((year for year in starts if year > test.date.year), default=self.year)
        fitted = self._in_place("device", first)
        return fitted if all(applies_in(each, self.year) for each in fitted) else []

    def _obstacle(self, test: EmissionTestData, pollutant: str) -> str:
        if self._is_light(test):
            return "test-light-load"
        if test.kind == "measurement" and not self._same_fuel(test):
            return "test-fuel-changed"
        if not test.after_cleaning:
            return ""
        behind = self.devices_behind(test)
        if not behind:
            return "test-without-device"
        acting = [each for each in behind if _acts_on(each, pollutant, self.reference.technologies)]
        if test.kind == "maker" and not all(d.protocol or d.built_in for d in acting or behind):
            return "test-device-unconfirmed"
        for device in acting:
            always_on = device.built_in or self.cleaning_coverage == 1
            can_be_undone = device.protocol and pollutant in device.efficiency_pct
            if not (can_be_undone or (always_on and applies_in(device, self.year))):
                return "test-device-changed"
        return ""

    def _is_light(self, test: EmissionTestData) -> bool:
        """Order 871, clause 8, asks for full load."""
        least_pct = self.reference.coefficients["least_test_load_pct"]
        return max(mode.power_kw for mode in test.modes) * 100 < self.engine.power_kw * least_pct

    def _same_fuel(self, test: EmissionTestData) -> bool:
        def measures(year: int) -> list[tuple[str, Mapping[str, Decimal]]]:
            return [(each.technology, each.efficiency_pct) for each in self._in_place("fuel", year)]

        return all(measure in measures(self.year) for measure in measures(test.date.year))

    def _of_kind(self, kind: str) -> list[AbatementData]:
        technologies = self.reference.technologies
        return [
            each for each in self.engine.abatement if technologies[each.technology].kind == kind
        ]

    def _in_place(self, kind: str, year: int) -> list[AbatementData]:
        return [each for each in self._of_kind(kind) if applies_in(each, year)]


def by_precedence(engine: EngineData, year: int) -> Sequence[EmissionTestData]:
    """4.4.3: measurements before the maker's data, the newest first, then the last entered."""
    dated = [test for test in reversed(engine.tests) if test.date.year <= year]
    return sorted(dated, key=lambda test: (test.kind == "measurement", test.date), reverse=True)


def _acts_on(
    device: AbatementData, pollutant: str, technologies: Mapping[str, TechnologyData]
) -> bool:
    """Annex A counts too: a catalyst lowers CH whether or not its protocol says so."""
    ranges = technologies[device.technology].ranges_pct
    return pollutant in {*device.efficiency_pct, *device.design_efficiency_pct, *ranges}
