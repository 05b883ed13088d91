"""Credit for gas cleaning and fuel measures (ГОСТ Р 56163 4.5; how they combine is ours)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import mul

from .findings import Finding
from .plant import AbatementData, EngineData
from .reference import TechnologyData
from .service import applies_in
from .terms import Term, term


@dataclass(frozen=True)
class Credit:
    """The measures that count in a year: only those that a protocol confirms (4.5.1)."""

    devices: tuple[AbatementData, ...]
    fuel_measures: tuple[AbatementData, ...]
    built_in: tuple[AbatementData, ...] = ()  # devices that are part of the engine


def credit_for(engine: EngineData, year: int, technologies: Mapping[str, TechnologyData]) -> Credit:
    confirmed = [m for m in engine.abatement if m.protocol and applies_in(m, year)]
    devices = [m for m in confirmed if technologies[m.technology].kind == "device"]
    return Credit(
        devices=tuple(m for m in devices if not m.built_in),
        built_in=tuple(m for m in devices if m.built_in),
        fuel_measures=tuple(m for m in confirmed if technologies[m.technology].kind == "fuel"),
    )


def share_left(measures: tuple[AbatementData, ...], pollutant: str) -> Term | None:
    """Π(1 − ηᵢ) of measures in series; None where none of them acts on the pollutant."""
    shares = [
        term(1) - measure.efficiency_pct[pollutant] / 100
        for measure in measures
        if measure.efficiency_pct.get(pollutant)
    ]
    return reduce(mul, shares) if shares else None


def abatement_findings(
    engine: EngineData, year: int, technologies: Mapping[str, TechnologyData]
) -> Iterator[Finding]:
    for measure in engine.abatement:
        if not applies_in(measure, year):
            continue
        if not measure.protocol:
            # A built-in device shows in the engine's own tests, and needs no credit of its own.
            if not (measure.built_in and any(test.after_cleaning for test in engine.tests)):
                yield Finding("abatement-unconfirmed", measure, "protocol", engine)
            continue
        ranges = technologies[measure.technology].ranges_pct
        above = tuple(
            pollutant
            for pollutant, efficiency in measure.efficiency_pct.items()
            if ranges and efficiency > (ranges[pollutant][1] if pollutant in ranges else 0)
        )
        if above:
            field_name = f"efficiency_pct.{above[0]}"
            yield Finding(
                "efficiency-above-range", measure, field_name, engine, {"pollutants": above}
            )
