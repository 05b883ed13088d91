"""Checks on a source, whatever gives off its emissions."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from .findings import Finding
from .plant import EngineData, OtherSourceData, Record, StackData
from .reference import Reference
from .results import Source
from .service import hours_in

STACK_REQUISITES = ("height_m", "diameter_m", "x_m", "y_m")
_SOURCE_REQUISITES = {
    "organised": ("method", *STACK_REQUISITES, "flow_m3_s", "temp_c"),
    "unorganised": ("method", "height_m", "x_m", "y_m"),
    "mobile": ("method",),
}
_KNOWN_OF_A_TANK = ("method", "flow_m3_s")


def source_findings(source: Source, reference: Reference, year: int) -> Iterator[Finding]:
    yield from entry_findings(source, year)
    yield from velocity_findings(source.record, source.velocity_m_s, reference)
    if isinstance(source.record, OtherSourceData):
        record = source.record
        # Each of several units under one number may have had its hours at another time.
        hours = min((record.hours or 0) * record.count or hours_in(year), hours_in(year))
        masses = {e.substance: (e.g_s, e.t_yr) for e in record.emissions if e.year == year}
        ratio = reference.coefficients["entered_peak_ratio"]
        if facts := above_peak(masses, Decimal(hours), ratio):
            yield Finding("annual-above-peak", record, "emissions", facts=facts)


def entry_findings(source: Source, year: int) -> Iterator[Finding]:
    """What has yet to be entered."""
    record = source.record
    if isinstance(record, OtherSourceData) and record.tank:
        names = _SOURCE_REQUISITES[source.kind]
        yield from missing(record, [name for name in names if name not in _KNOWN_OF_A_TANK])
        return
    if not source.substances:
        yield Finding("missing-source-figures", record, "emissions", facts={"year": year})
    is_stack = isinstance(record, StackData)
    yield from missing(record, STACK_REQUISITES if is_stack else _SOURCE_REQUISITES[source.kind])


def idle_source_findings(source: OtherSourceData, year: int) -> Iterator[Finding]:
    """Figures for a year outside the source's own would drop out of the totals unseen."""
    pumped = source.tank.record_for(year) if source.tank else None
    is_filled = pumped and (pumped.autumn_winter_t or pumped.spring_summer_t)
    if is_filled or any(each.year == year and each.t_yr for each in source.emissions):
        field_name = "until_year" if (source.until_year or year) < year else "from_year"
        facts = {"year": year, "since": source.from_year, "until": source.until_year}
        yield Finding("figures-outside-service", source, field_name, facts=facts)


def missing(record: Record, names: Sequence[str]) -> Iterator[Finding]:
    if getattr(record, "mouth_length_m", None):
        names = [name for name in names if name != "diameter_m"]
    empty = tuple(name for name in names if getattr(record, name) in (None, ""))
    if empty:
        engine = record if isinstance(record, EngineData) else None
        yield Finding("missing-requisite", record, empty[0], engine, {"fields": empty})


def velocity_findings(
    record: StackData | OtherSourceData, velocity_m_s: Decimal | None, reference: Reference
) -> Iterator[Finding]:
    highest = reference.coefficients["highest_velocity_m_s"]
    # A vent or a breather valve may be as slow as it likes; an engine's exhaust may not.
    lowest = reference.coefficients["lowest_velocity_m_s"] if isinstance(record, StackData) else 0
    if velocity_m_s is not None and not lowest <= velocity_m_s <= highest:
        facts = {"velocity": velocity_m_s, "lowest": lowest, "highest": highest}
        size = "mouth_length_m" if record.mouth_length_m else "diameter_m"
        yield Finding("velocity-implausible", record, size, facts=facts)


def above_peak(
    masses: Mapping[str, tuple[Decimal, Decimal]], hours: Decimal, ratio: Decimal
) -> dict[str, Decimal | str]:
    """Facts of the first (g/s, t/yr) whose mass is over `ratio` times what its rate can give."""
    for code, (g_s, t_yr) in sorted(masses.items()):
        most_t = g_s * hours * 3600 / 1_000_000
        if t_yr > most_t * ratio:
            return {"substance": code, "t_yr": t_yr, "g_s": g_s, "hours": hours, "most_t": most_t}
    return {}
