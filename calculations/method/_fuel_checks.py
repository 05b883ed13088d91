"""Whether an engine's fuel, hours and power can all be true at once (ours)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from . import cycles
from ._source_checks import above_peak
from .findings import Finding
from .plant import EngineData, Period, YearData
from .reference import Reference
from .results import EngineResult
from .totals import ZERO

_GRAMS_PER_TONNE = 1_000_000


def span(engine: EngineData) -> dict[str, date | None]:
    return {"since": engine.commissioned, "until": engine.retired}


def specific_fuel_g_kwh(engine: EngineData, coefficients: Mapping[str, Decimal]) -> Decimal:
    return engine.specific_fuel_g_kwh or coefficients["usual_fuel_g_kwh"]


def expected_fuel_g_h(
    engine: EngineData, power_kw: Decimal, coefficients: Mapping[str, Decimal]
) -> Decimal:
    """A straight line from the flow at idle to that at rated power."""
    idle = coefficients["idle_fuel_pct"] / 100
    fuelled_kw = idle * engine.rated_power_kw + (1 - idle) * power_kw
    return specific_fuel_g_kwh(engine, coefficients) * fuelled_kw


def within_ratio(value: Decimal, expected: Decimal, ratio: Decimal) -> bool:
    return value <= expected * ratio and expected <= value * ratio


def fuel_findings(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    engine = result.engine
    if result.record is None or result.fuel is None:
        yield Finding("missing-fuel", engine, "fuel", engine, {"year": year})
        return
    checks = _Year(result, reference, result.record, result.fuel.total_t.value)
    if result.fuel.split_estimated and result.record.fuel:
        yield checks.finding("overhaul-split-estimated", "fuel_before_overhaul")
    if result.record.fuel_before_overhaul is not None and not result.service.is_split:
        yield checks.finding("overhaul-split-unused", "fuel_before_overhaul")
    yield from checks.periods()
    yield from checks.time()
    yield from checks.short_runs()
    # One slip shows in several of these, and the first names it best.
    loads = list(checks.loads())
    yield from loads
    yield from list(checks.fuel()) or ([] if loads else list(checks.work()) or checks.peaks())


@dataclass(frozen=True)
class _Year:
    result: EngineResult
    reference: Reference
    record: YearData
    fuel_t: Decimal

    def finding(self, code: str, field_name: str, **facts: Any) -> Finding:
        return Finding(code, self.record, field_name, self.result.engine, facts)

    @property
    def hours_at_load(self) -> Decimal:
        return sum((load.hours for load in self.record.load_hours), ZERO)

    @property
    def hours(self) -> Decimal | None:
        if self.record.hours is None and self.record.load_hours:
            return self.hours_at_load
        return self.record.hours

    @property
    def most_hours(self) -> Decimal:
        return Decimal(self.result.service.days * 24) if self.hours is None else self.hours

    @property
    def most_t_h(self) -> Decimal:
        engine, coefficients = self.result.engine, self.reference.coefficients
        g_h = coefficients["implausible_fuel_g_kwh"] * engine.power_kw
        if engine.specific_fuel_g_kwh:
            usual_g_h = expected_fuel_g_h(engine, engine.power_kw, coefficients)
            g_h = usual_g_h * coefficients["most_fuel_ratio"]
        return g_h / _GRAMS_PER_TONNE

    def periods(self) -> Iterator[Finding]:
        periods, in_service = self.record.periods, set(self.result.service.months)
        if periods and (lacking := in_service - _months(periods)):
            yield self.finding(
                "fuel-part-year", "fuel", year=self.record.year, months=_named(lacking)
            )
        if outside := [each for each in periods if each.fuel and not _months([each]) & in_service]:
            months, dates = _named(_months(outside)), span(self.result.engine)
            yield self.finding("period-outside-service", "fuel", months=months, **dates)

    def time(self) -> Iterator[Finding]:
        record, days = self.record, self.result.service.days
        a_day = Decimal(24) if record.hours_per_day is None else record.hours_per_day
        # Hours a day are often a rounded mean.
        most = days * min(a_day * self.reference.coefficients["entered_peak_ratio"], Decimal(24))
        if self.hours is not None and self.hours > most:
            yield self.finding(
                "hours-implausible", "hours", hours=self.hours, days=days, a_day=a_day
            )
        used = any(method.annual_basis == "load-hours" for method in self.result.methods.values())
        if used and self.hours != self.hours_at_load:
            facts = {"at_load": self.hours_at_load, "hours": self.hours}
            yield self.finding("load-hours-mismatch", "load_hours", **facts)

    def short_runs(self) -> Iterator[Finding]:
        engine = self.result.engine
        if not (self.result.short_run and engine.longest_run_min):
            return
        hours = self.fuel_t / self.most_t_h if self.hours is None else self.hours
        a_day = max(hours / self.result.service.days, self.record.hours_per_day or ZERO)
        starts = a_day * 60 / engine.longest_run_min
        if starts > self.reference.coefficients["most_starts_a_day"]:
            facts: dict[str, Any] = {
                "minutes": engine.longest_run_min,
                "a_day": a_day,
                "starts": round(starts),
            }
            yield Finding("short-runs-implausible", engine, "longest_run_min", engine, facts)

    def loads(self) -> Iterator[Finding]:
        engine = self.result.engine
        load_kw = max(
            (each.power_kw for each in self.record.load_hours if each.hours), default=ZERO
        )
        rated_kw, operating_kw = engine.rated_power_kw, engine.power_kw
        if load_kw > rated_kw * self.reference.coefficients["overload_ratio"]:
            yield self.finding("load-above-rated", "load_hours", load_kw=load_kw, power_kw=rated_kw)
        elif operating_kw < min(load_kw, rated_kw):
            facts = {"load_kw": load_kw, "power_kw": operating_kw}
            yield self.finding("load-above-operating", "load_hours", **facts)

    def fuel(self) -> Iterator[Finding]:
        engine, coefficients = self.result.engine, self.reference.coefficients
        facts = {"fuel_t": self.fuel_t, "hours": self.most_hours}
        if self.fuel_t > (most_t := self.most_t_h * self.most_hours):
            yield self.finding(
                "fuel-implausible", "fuel", **facts, power_kw=engine.power_kw, most_t=most_t
            )
        elif not self.fuel_t and (hours := self.hours or self.hours_at_load):
            yield self.finding("hours-without-fuel", "fuel", hours=hours)
        elif self.hours:
            full_g_h = specific_fuel_g_kwh(engine, coefficients) * engine.power_kw
            least_t = (
                full_g_h * coefficients["least_fuel_pct"] / 100 * self.hours / _GRAMS_PER_TONNE
            )
            if self.fuel_t < least_t:
                yield self.finding("fuel-too-little", "fuel", **facts, least_t=least_t)

    def work(self) -> Iterator[Finding]:
        """A test's t/yr from hours never meet the year's fuel, unless here."""
        coefficients = self.reference.coefficients
        for hours, mean_kw in sorted(set(self._duties())):
            g_h = expected_fuel_g_h(self.result.engine, mean_kw, coefficients)
            expected_t = g_h * hours / _GRAMS_PER_TONNE
            if not within_ratio(self.fuel_t, expected_t, coefficients["work_fuel_ratio"]):
                facts = {"hours": hours, "mean_kw": mean_kw, "expected_t": expected_t}
                yield self.finding("work-against-fuel", "load_hours", **facts, fuel_t=self.fuel_t)

    def _duties(self) -> Iterator[tuple[Decimal, Decimal]]:
        """The hours and the mean power behind each annual mass that comes from hours."""
        for method in self.result.methods.values():
            if method.annual_basis == "load-hours":
                hours = self.hours_at_load
                kwh = sum((each.power_kw * each.hours for each in self.record.load_hours), ZERO)
                yield hours, kwh / hours if hours else ZERO
            elif method.tested and method.annual_basis == "cycle-hours":
                test = method.tested.test
                cycle = self.reference.cycles[test.cycle]
                yield self.most_hours, cycles.weighted_sum(test, cycle, lambda m: m.power_kw).value

    def peaks(self) -> Iterator[Finding]:
        masses = {
            code: (self.result.running_g_s(code), mass.t_yr or ZERO)
            for code, mass in self.result.substances.items()
        }
        ratio = self.reference.coefficients["engine_peak_ratio"]
        if facts := above_peak(masses, self.most_hours, ratio):
            yield self.finding("annual-above-peak", "fuel", **facts)


def _months(periods: Iterable[Period]) -> set[int]:
    return {month for each in periods for month in range(each.from_month, each.to_month + 1)}


def _named(months: set[int]) -> tuple[str, ...]:
    """Runs of months, such as "1–3" and "7"."""
    firsts = sorted(month for month in months if month - 1 not in months)
    lasts = sorted(month for month in months if month + 1 not in months)
    return tuple(str(a) if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
