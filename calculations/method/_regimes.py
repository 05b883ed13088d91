"""A source's figures in each regime (order 871, clauses 8 and 10; how they divide is ours).

The main regime keeps the engine's peak, and has the hours and the fuel that the others leave.
So no total depends on the regimes.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from ._sources import stack_source
from .exhaust import Gas
from .plant import RegimeData, StackData
from .results import Emission, EngineResult, SiteResult, Source, Unit
from .service import hours_in
from .terms import Term, added, term
from .tested import emission_from_test

MAIN = 1


@dataclass(frozen=True)
class EngineRegime:
    code: int  # the same for regimes of one name throughout the site
    name: str  # empty for the main one
    power_kw: Decimal
    longest_run_min: Decimal | None
    hours: Decimal | None
    fuel_share: Term
    g_s: Mapping[str, Term]  # by substance; empty for the main regime
    result: EngineResult  # with this regime's substances and gas


class Regimes:
    def __init__(self, site: SiteResult):
        self._site = site
        self._codes: dict[str, int] = {}
        self._of_engine = {each.engine.number: self._divide(each) for each in site.engines}

    def of_engine(self, engine: EngineResult) -> list[EngineRegime]:
        """The main one first."""
        return self._of_engine[engine.engine.number]

    def of_source(self, source: Source) -> list[tuple[int, Source]]:
        """Each regime's code, and the source with only the engines that have it."""
        regimes = [regime for engine in source.engines for regime in self.of_engine(engine)]
        if len(regimes) == len(source.engines):
            return [(MAIN, source)]
        assert isinstance(source.record, StackData)
        at_once = {group.name: group.running_at_once for group in self._site.plant.run_groups}
        engines: dict[int, list[EngineResult]] = {}
        for regime in sorted(regimes, key=lambda regime: regime.code):
            engines.setdefault(regime.code, []).append(regime.result)
        return [(code, stack_source(source.record, own, at_once)) for code, own in engines.items()]

    def _divide(self, each: EngineResult) -> list[EngineRegime]:
        engine, record = each.engine, each.record
        hours = record.hours if record else None
        main = EngineRegime(
            MAIN, "", engine.power_kw, engine.longest_run_min, hours, term(1), {}, each
        )
        if not (record and record.regimes and each.fuel and hours is not None):
            return [main]
        hours -= sum(regime.hours for regime in record.regimes)
        shares = list(_fuel_shares(record.regimes, engine.power_kw, hours, each.fuel.total_t.value))
        left = term(1) - added(share.settled() for share in shares)
        if abs(left.value) < Decimal("1E-20"):  # the noise of divisions
            left = Term(Decimal(0), left.operator, left.operands)
        masses = {code: _part(mass, 1, left.value) for code, mass in each.substances.items()}
        return [
            replace(main, hours=hours, fuel_share=left, result=replace(each, substances=masses)),
            *(self._further(each, *pair) for pair in zip(record.regimes, shares, strict=True)),
        ]

    def _further(self, each: EngineResult, regime: RegimeData, share: Term) -> EngineRegime:
        engine, coefficients = each.engine, self._site.reference.coefficients
        power_kw = min(regime.power_kw, engine.power_kw)
        limits = (regime.longest_run_min, engine.longest_run_min)
        run_min = min((limit for limit in limits if limit is not None), default=None)
        is_short = run_min is not None and run_min < coefficients["averaging_min"]
        short_run = term(run_min) / coefficients["averaging_min"] if run_min and is_short else None
        g_s, masses = {}, {}
        for code, mass in each.substances.items():
            peak = self._at_load(each, code, power_kw)
            if run_min and short_run:
                whole_min = engine.longest_run_min if each.short_run else None
                peak = peak * run_min / (whole_min or coefficients["averaging_min"])
            g_s[code] = peak
            masses[code] = _part(mass, peak.value / mass.g_s if mass.g_s else 1, share.value)
        exhaust = each.exhaust
        if exhaust:
            flow_m3_s = exhaust.gas.flow_m3_s * power_kw / engine.power_kw
            exhaust = replace(exhaust, gas=Gas(flow_m3_s, exhaust.gas.temp_c))
        result = replace(each, substances=masses, short_run=short_run, exhaust=exhaust)
        number = self._codes.setdefault(regime.name.casefold(), MAIN + 1 + len(self._codes))
        return EngineRegime(
            number, regime.name, power_kw, run_min, regime.hours, share, g_s, result
        )

    def _at_load(self, each: EngineResult, code: str, power_kw: Decimal) -> Term:
        """By the tables M is in proportion to power; by a test, to the largest g/h up to it."""
        reference, peak = self._site.reference, term(each.substances[code].g_s)
        pollutant = reference.substances[code].pollutant
        tested = each.methods[pollutant].tested
        if tested is None:
            return peak * power_kw / each.engine.power_kw
        test, repeat_pct = tested.test, reference.coefficients["repeat_sample_pct"]
        cycle, whole_g_h = reference.cycles.get(test.cycle), tested.peak.g_h.value
        own = emission_from_test(test, cycle, pollutant, power_kw, None, None, repeat_pct)
        return peak * min(own.peak.g_h.value, whole_g_h) / whole_g_h if whole_g_h else peak


def running_time(unit: Unit, year: int) -> tuple[Decimal | None, Decimal | None]:
    """Hours a day and in the year, summed over the units under one number (clause 39).

    A tank with no hours of its own breathes all year, as its formula takes it to.
    """
    a_day, hours = unit.hours_per_day, unit.hours
    if unit.tank and hours is None:
        a_day, hours = a_day or Decimal(24), Decimal(hours_in(year))
    return a_day and a_day * unit.count, hours and hours * unit.count


def _fuel_shares(
    regimes: Sequence[RegimeData], power_kw: Decimal, main_hours: Decimal, fuel_t: Decimal
) -> Iterator[Term]:
    """As entered. Fuel that is not entered by regime is divided by the work done, P·T."""
    entered = [regime.fuel_t for regime in regimes if regime.fuel_t is not None]
    works = [term(min(each.power_kw, power_kw)) * each.hours for each in regimes]
    open_works = (work for work, each in zip(works, regimes, strict=True) if each.fuel_t is None)
    whole = added([term(power_kw) * main_hours, *open_works])
    for regime, work in zip(regimes, works, strict=True):
        if not fuel_t:
            yield term(0)
        elif regime.fuel_t is not None:
            yield term(regime.fuel_t) / fuel_t
        elif entered:
            yield (term(1) - added(entered) / fuel_t) * work / whole if whole.value else term(0)
        else:
            yield work / whole if whole.value else term(0)


def _part(mass: Emission, of_peak: Decimal | int, of_year: Decimal) -> Emission:
    annual = (mass.t_yr, mass.generated_t_yr, mass.to_cleaning_t_yr)
    t_yr, generated, cleaned = (None if each is None else each * of_year for each in annual)
    return Emission(mass.g_s * of_peak, mass.generated_g_s * of_peak, t_yr, generated, cleaned)
