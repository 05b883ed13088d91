"""One engine's year: each pollutant's method, then abatement, short runs and the NOx split."""

from decimal import Decimal

from . import averages
from ._applicability import Conditions
from .abatement import Credit, credit_for, share_left
from .exhaust import engine_exhaust
from .groups import choose_group
from .plant import EngineData, SiteData, YearData
from .reference import POLLUTANTS, Reference
from .results import Emission, EngineResult, Formulas, PollutantMethod
from .service import Fuel, fuel_in, service_in
from .substances import Split, splits
from .terms import Term, term
from .tested import emission_from_test


def calculate_engine(
    engine: EngineData, site: SiteData, reference: Reference, year: int
) -> EngineResult:
    edition = reference.edition
    group = choose_group(
        edition, engine.rated_power_kw, engine.speed_rpm, engine.cylinders, engine.group
    )
    service = service_in(engine, year)
    record = engine.record_for(year)
    fuel = fuel_in(record, service) if record else None
    credit = credit_for(engine, year, reference.technologies)
    short_run = _short_run(engine, reference.coefficients["averaging_min"])
    coverage = _cleaning_coverage(record)
    conditions = Conditions(engine, reference, year, coverage)

    methods = {}
    for pollutant in POLLUTANTS:
        factors = averages.table_factors(
            edition, group.group, pollutant, service, engine.foreign_reduction
        )
        methods[pollutant] = _method(conditions, pollutant, factors, credit, fuel)

    formulas, substances = {}, {}
    for split in splits(site, reference):
        method = methods[split.pollutant]
        formulas[split.code] = _formulas(method, split, engine.power_kw, fuel, short_run, coverage)
        substances[split.code] = _emission(formulas[split.code], method, coverage)

    return EngineResult(
        engine=engine,
        group=group,
        service=service,
        record=record,
        fuel=fuel,
        short_run=short_run,
        credit=credit,
        cleaning_coverage=coverage,
        exhaust=engine_exhaust(
            engine,
            site.flow_convention,
            reference.coefficients,
            tuple(conditions.gas_measurements()),
        ),
        methods=methods,
        formulas=formulas,
        substances=substances,
    )


def _short_run(engine: EngineData, averaging_min: Decimal) -> Term | None:
    """M is a 20-minute average (section 1), so shorter runs lower it by t/20 (unverified)."""
    if engine.longest_run_min is None or engine.longest_run_min >= averaging_min:
        return None
    return term(engine.longest_run_min) / averaging_min


def _cleaning_coverage(record: YearData | None) -> Decimal:
    if record is None or record.cleaning_coverage_pct is None:
        return Decimal(1)
    return record.cleaning_coverage_pct / 100


def _method(
    conditions: Conditions,
    pollutant: str,
    factors: averages.TableFactors,
    credit: Credit,
    fuel: Fuel | None,
) -> PollutantMethod:
    engine, reference = conditions.engine, conditions.reference
    test, passed_over = conditions.choose(pollutant) if engine.tests else (None, ())
    tested = left_at_test = None
    if test:
        tested = emission_from_test(
            test,
            reference.cycles.get(test.cycle),
            pollutant,
            engine.power_kw,
            engine.record_for(conditions.year),
            fuel,
            reference.coefficients["repeat_sample_pct"],
        )
        confirmed = tuple(device for device in conditions.devices_behind(test) if device.protocol)
        left_at_test = share_left(confirmed, pollutant)
    return PollutantMethod(
        factors,
        tested,
        left_by_fuel_measures=share_left(credit.fuel_measures, pollutant),
        left_by_devices=share_left(credit.devices, pollutant),
        left_at_test=left_at_test,
        left_by_built_in=share_left(credit.built_in, pollutant),
        passed_over=passed_over,
    )


def _generated(
    method: PollutantMethod, power_kw: Decimal, fuel: Fuel | None
) -> tuple[Term, Term | None]:
    """M and W of the pollutant as it leaves the engine."""

    def from_tables(mass: Term) -> Term:
        return _times(_times(mass, method.left_by_fuel_measures), method.left_by_built_in)

    def from_test(mass: Term) -> Term:
        # A test taken behind the devices already holds their effect, which is credited below.
        uncleaned = mass / method.left_at_test if method.left_at_test else mass
        return _times(uncleaned, method.left_by_built_in)

    tested = method.tested
    if tested:
        peak = from_test(tested.peak_g_s)
    else:
        peak = from_tables(averages.peak_g_s(method.factors, power_kw))
    if tested and tested.annual_t:
        return peak, from_test(tested.annual_t)
    return peak, from_tables(averages.annual_t(method.factors, fuel)) if fuel else None


def _formulas(
    method: PollutantMethod,
    split: Split,
    power_kw: Decimal,
    fuel: Fuel | None,
    short_run: Term | None,
    coverage: Decimal,
) -> Formulas:
    peak, annual = _generated(method, power_kw, fuel)
    peak = _times(_times(peak, short_run), split.share)
    annual = annual and _times(annual, split.share)
    left = method.left_by_devices
    if left is None:
        return Formulas(peak, peak, annual, annual)
    if coverage == 1:
        return Formulas(peak * left, peak, annual and annual * left, annual)
    # The devices were off for part of the year, so the peak is the uncleaned one.
    left_over_year = term(1) - (term(1) - left) * coverage
    return Formulas(peak, peak, annual and annual * left_over_year, annual)


def _emission(formulas: Formulas, method: PollutantMethod, coverage: Decimal) -> Emission:
    g_s, generated_g_s = formulas.g_s.value, formulas.generated_g_s.value
    if formulas.t_yr is None or formulas.generated_t_yr is None:
        return Emission(g_s, generated_g_s, None, None, None)
    generated = formulas.generated_t_yr.value
    to_cleaning = generated * coverage if method.left_by_devices else Decimal(0)
    return Emission(g_s, generated_g_s, formulas.t_yr.value, generated, to_cleaning)


def _times(mass: Term, factor: Term | Decimal | None) -> Term:
    return mass if factor is None else mass * factor
