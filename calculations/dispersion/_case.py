"""A year's inventory made ready for dispersion, or the reasons why it is not."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from ..method._source_checks import missing
from ..method.findings import Finding
from ..method.plant import ClimateData, OtherSourceData
from ..method.results import SiteResult, Source
from ..method.site import calculate
from ._bounds import FEWEST_SPEEDS, MOST_SPEEDS
from ._checks import (
    Check,
    Weights,
    annual_limit,
    annual_unknown,
    checks_of,
    is_dust,
    once_limit,
    settling,
)
from ._findings import Notice
from ._model import Air, Emitter, Model
from ._plume import HIGHEST_VELOCITY_M_S, Outlet, Plume, plume
from ._points import Receptor, receptors

SEASONS = ("summer", "winter")

# The inventory's own findings that leave an engine's plume or a source's emissions unknown.
_BLOCKING = ("missing-stack", "missing-flow", "missing-climate-zone")


@dataclass(frozen=True)
class Case:
    """With `errors`, nothing can be calculated and only the findings are of use."""

    result: SiteResult  # with physical flows
    sources: tuple[Source, ...]  # the stationary ones that emit something
    checks: tuple[Check, ...]
    findings: tuple[Finding | Notice, ...]  # errors first
    speeds: int | None = None
    # A trial's: by how much every source emits less, by `pollutant`. Only the shares have it.
    cuts_pct: Mapping[str, Decimal] = field(default_factory=dict)

    @property
    def errors(self) -> tuple[Finding | Notice, ...]:
        return tuple(finding for finding in self.findings if finding.level == "error")

    @property
    def doubts(self) -> list[Finding]:
        """The inventory's findings about the figures that the calculation starts from."""
        return [finding for finding in self.result.findings if finding.bears_on_figures]

    @property
    def climate(self) -> ClimateData:
        assert self.result.plant.climate
        return self.result.plant.climate

    def coefficient(self, name: str) -> float:
        return float(self.result.reference.coefficients[f"dispersion_{name}"])

    def settling(self, code: str) -> float:
        return settling(self.result.reference.substances[code], self.result.reference)

    def pollutant(self, code: str) -> str:
        """What a substance is cleaned as: "NOx" for both its oxides. Else its own code."""
        return self.result.reference.substances[code].pollutant or code

    def plumes(self, source: Source) -> dict[str, Plume]:
        """By season."""
        air, outlet = self.model.air, _outlet(source)
        temps = zip(SEASONS, (air.temps_c[0], air.temps_c[-1]), strict=True)
        return {season: plume(outlet, temp_c, air.a, air.terrain) for season, temp_c in temps}

    @cached_property
    def model(self) -> Model:
        if self.errors:
            raise ValueError(f"the dispersion cannot be calculated: {self.errors[0].code}")
        climate = self.climate
        air = Air(
            float(climate.a),
            float(climate.terrain),
            tuple(dict.fromkeys((float(climate.summer_c), float(climate.winter_c)))),
            max(float(climate.wind_max_m_s), self.coefficient("lowest_wind_max_m_s")),
            tuple(map(float, climate.wind_rose_pct)),
        )
        emitters = sorted(self._emitters(), key=lambda emitter: emitter.settling)
        left = {
            code: 1 - self.cuts_pct.get(self.pollutant(code), Decimal(0)) / 100
            for code in self.result.totals
        }
        weights = Weights(self.result, self.sources, emitters, self.checks, left)
        return Model(air, tuple(emitters), tuple(weights.line_ups()), weights.annual(), self.speeds)

    @cached_property
    def receptors(self) -> list[Receptor]:
        ends = (end for each in self.model.emitters for end in (each.start, each.end))
        return receptors(self.result.plant, list(dict.fromkeys(ends)))

    def _emitters(self) -> Iterator[Emitter]:
        for index, source in enumerate(self.sources):
            start = end = _float(source.x_m), _float(source.y_m)
            if source.x2_m is not None and source.y2_m is not None:
                end = float(source.x2_m), float(source.y2_m)
            for f in sorted({self.settling(code) for code in source.substances}):
                yield Emitter(index, _outlet(source), start, end, float(source.width_m or 0), f)


def prepare(result: SiteResult, speeds: int | None = None) -> Case:
    """With `speeds`, exactly that many are tried at every degree, in place of the search."""
    if speeds is not None and not FEWEST_SPEEDS <= speeds <= MOST_SPEEDS:
        raise ValueError(f"from {FEWEST_SPEEDS} to {MOST_SPEEDS} speeds can be tried")
    plant = result.plant
    findings: list[Finding | Notice] = []
    if plant.site.flow_convention != "physical":
        if any(each.exhaust and each.exhaust.estimate for each in result.engines):
            findings.append(Notice("flow-physical", plant.site, "flow_convention"))
        site = replace(plant.site, flow_convention="physical", earlier=())
        result = calculate(replace(plant, site=site), result.reference, result.year)
    sources = [
        source
        for source in result.stationary_sources
        if any(mass.g_s or mass.t_yr for mass in source.substances.values())
    ]
    checks = checks_of(result)
    findings += (*_of_the_site(result), *_unknown_emissions(result))
    for source in sources:
        findings += _of_a_source(source)
    if not checks and all(finding.level != "error" for finding in findings):
        findings.append(Notice("nothing-emitted", plant.site, facts={"year": str(result.year)}))
    findings.sort(key=lambda finding: finding.level != "error")
    return Case(result, tuple(sources), tuple(checks), tuple(findings), speeds)


def _of_the_site(result: SiteResult) -> Iterator[Notice]:
    plant, reference = result.plant, result.reference
    lowest = reference.coefficients["dispersion_lowest_wind_max_m_s"]
    if plant.climate is None:
        yield Notice("missing-climate", plant.site, "a")
    elif plant.climate.wind_max_m_s < lowest:
        yield Notice("wind-raised", plant.climate, "wind_max_m_s", {"lowest": lowest})
    emitted = [
        reference.substances[c] for c, mass in result.totals.items() if mass.g_s or mass.t_yr
    ]
    unknown = annual_unknown(result)
    listed = {
        "no-limit": [each.code for each in emitted if not (once_limit(each) or annual_limit(each))],
        "annual-unknown": [s.code for s in emitted if s.code in unknown and annual_limit(s)],
        "dust-as-gas": [s.code for s in emitted if is_dust(s) and settling(s, reference) == 1],
        "mobile-left-out": [source.number for source in result.sources if source.kind == "mobile"],
    }
    for code, names in listed.items():
        if names:
            yield Notice(code, plant.site, facts={"names": ", ".join(names)})


def _unknown_emissions(result: SiteResult) -> Iterator[Finding]:
    blank = {id(source.record) for source in result.stationary_sources if not source.substances}
    for finding in result.errors:
        if finding.code in _BLOCKING or (finding.leaves_a_gap and id(finding.record) in blank):
            yield finding


def _of_a_source(source: Source) -> Iterator[Finding | Notice]:
    record = source.record
    if not source.number:
        return
    needed = ["height_m", "x_m", "y_m"]
    if source.kind == "organised":
        needed += [] if _sides(source) else ["diameter_m"]
        if isinstance(record, OtherSourceData):
            needed += ["temp_c"] if source.flow_m3_s is not None else ["flow_m3_s", "temp_c"]
    yield from missing(record, needed)
    velocity = source.velocity_m_s if source.kind == "organised" else None
    if velocity is not None and velocity > HIGHEST_VELOCITY_M_S:
        facts: dict[str, Decimal | float] = {"velocity": velocity, "highest": HIGHEST_VELOCITY_M_S}
        field_name = "mouth_length_m" if _sides(source) else "diameter_m"
        yield Notice("velocity-beyond-method", record, field_name, facts)
    elif velocity and source.tilt_deg:
        yield Notice("outlet-tilted", record, "tilt_deg")


def _sides(source: Source) -> Sequence[float]:
    length, width = source.mouth_length_m, source.mouth_width_m
    return (float(length), float(width)) if length and width else ()


def _outlet(source: Source) -> Outlet:
    height_m = _float(source.height_m)
    if source.kind != "organised":
        return Outlet(height_m)
    flow_m3_s = _float(source.flow_m3_s)
    if sides := _sides(source):
        # Formulas (32) and (33): the round mouth that acts alike at the same velocity.
        diameter_m = 2 * sides[0] * sides[1] / sum(sides)
        flow_m3_s = math.pi * diameter_m**2 / 4 * _float(source.velocity_m_s)
    else:
        diameter_m = _float(source.diameter_m)
    upward_m_s = max(_float(source.vertical_velocity_m_s), 0)
    return Outlet(height_m, diameter_m, flow_m3_s, upward_m_s, _float(source.temp_c))


def _float(value: Decimal | None) -> float:
    assert value is not None, "a missing value is a finding"
    return float(value)
