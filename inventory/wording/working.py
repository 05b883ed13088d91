"""An engine's working in words and formulas. Pages and reports only lay this out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method.load_curve import Point
from calculations.method.plant import EmissionTestData, EngineData
from calculations.method.results import EngineResult, PollutantMethod, SiteResult
from calculations.method.substances import splits
from calculations.method.tested import TestedEmission

from . import figures
from ._months import months_in_a_sentence
from .emission_working import method_steps
from .figures import equation, exact, formula, operand
from .groups import group_explanation
from .names import field_label, measure_name

METHODS = {"measurement": _("measurement"), "maker": _("maker's data"), "tables": _("tables")}
_INPUTS = (
    *("model", "stack", "rated_power_kw", "operating_power_kw", "speed_rpm", "cylinders"),
    *("specific_fuel_g_kwh", "run_group"),
)
_ANNUAL_BASES = {
    "load-hours": _("W is from the hours by load."),
    "cycle-fuel": _("W is from the cycle's weighted g/kg and the year's fuel."),
    "cycle-hours": _("W is from the cycle's weighted g/h and the year's hours."),
    "tables": _("W is from the tables, as the test gives no annual mass."),
}


@dataclass(frozen=True)
class SubstanceWorking:
    code: str
    pollutant: str
    factors: str  # the tables, factors and divisor, or the test, that the formulas start from
    peak_formula: str  # gives `Emission.g_s`
    annual_formula: str  # gives `Emission.t_yr`; empty with no fuel record


def engine_inputs(engine: EngineData) -> list[tuple[str, str]]:
    """Labels and values of what is known of the engine."""
    values = {name: getattr(engine, name) for name in _INPUTS}
    inputs = [
        (capfirst(field_label(EngineData, name)), value if isinstance(value, str) else exact(value))
        for name, value in values.items()
        if value not in (None, "")
    ]
    dates: dict[str, Sequence[date | None]] = {
        capfirst(field_label(EngineData, "commissioned")): [engine.commissioned],
        capfirst(field_label(EngineData, "retired")): [engine.retired],
        gettext("Major overhauls"): sorted(engine.overhauls),
    }
    return inputs + [
        (label, ", ".join(map(figures.day, days))) for label, days in dates.items() if any(days)
    ]


def engine_steps(result: EngineResult, site: SiteResult) -> list[str]:
    """Sentences on all that the engine's formulas share: group, fuel, reductions and flow."""
    return [
        group_explanation(result.group, site.reference.edition, result.engine.group_reason),
        *_fuel_steps(result),
        *_hours_steps(result),
        *_reduction_steps(result, site),
        *method_steps(result),
        _flow_step(result),
    ]


def substance_working(result: EngineResult, code: str, site: SiteResult) -> SubstanceWorking:
    pollutant = site.reference.substances[code].pollutant
    formulas = result.formulas[code]
    return SubstanceWorking(
        code,
        pollutant,
        _factors(result.methods[pollutant]),
        figures.g_s_formula(formulas.g_s),
        figures.t_yr_formula(formulas.t_yr) if formulas.t_yr else "",
    )


def pollutant_steps(result: EngineResult, pollutant: str) -> list[str]:
    """Sentences on which test was chosen and how it gave g/h; none where the tables were used."""
    tested = result.methods[pollutant].tested
    if tested is None:
        return []
    steps = [f"{pollutant}: {emission_test_title(tested.test)}. {why_chosen(tested.test)}"]
    for label, points in (
        (gettext("Tested modes, g/h:"), tested.curve.points),
        (gettext("Modes at other speeds, for M alone, g/h:"), tested.off_curve),
        (gettext("From the load curve, g/h:"), untested_loads(tested)),
    ):
        if points:
            rates = (f"m({exact(point.power_kw)}) = {equation(point.g_h)}" for point in points)
            steps.append(f"{label} {'; '.join(rates)}.")
    return [*steps, *rate_steps(result, pollutant)]


def why_chosen(test: EmissionTestData) -> str:
    if test.kind == "measurement":
        return gettext(
            "A measurement comes before the maker's data and the tables; the latest that applies "
            "is used."
        )
    return gettext("With no measurement, the maker's data come before the tables.")


def untested_loads(tested: TestedEmission) -> list[Point]:
    """The working loads whose g/h is read from the curve."""
    tested_powers = {point.power_kw for point in tested.curve.points}
    return [point for point in tested.duty if point.power_kw not in tested_powers]


def rate_steps(result: EngineResult, pollutant: str) -> Iterator[str]:
    """How the g/h of a tested pollutant give its M and W."""
    method = result.methods[pollutant]
    assert method.tested is not None
    power = exact(method.tested.peak.power_kw)
    peak = gettext("M is taken at %(power)s kW.") % {"power": power}
    yield f"{peak} {_ANNUAL_BASES[method.annual_basis]}" if result.fuel else peak
    if method.left_at_test:
        yield gettext("The test was taken after cleaning, so it is first divided by (1 − η).")


def method_name(method: PollutantMethod, result: EngineResult) -> str:
    name = str(METHODS[method.source])
    if method.tested and result.fuel and method.annual_basis == "tables":
        return gettext("%(method)s; t/yr by the tables") % {"method": name}
    return name


def split_steps(code: str, site: SiteResult) -> list[str]:
    """A sentence on the last multiplier of 0301 and 0304; none for other substances."""
    split = next(split for split in splits(site.plant.site, site.reference) if split.code == code)
    if split.share is None:
        return []
    sentence = gettext("This substance is taken as %(share)s of the NOx.")
    return [sentence % {"share": exact(split.share)}]


def emission_test_title(test: EmissionTestData) -> str:
    return f"{METHODS[test.kind]}, {_document_of(test)}"


def _factors(method: PollutantMethod) -> str:
    factors, tested = method.factors, method.tested
    used = {}
    if not tested:
        used["e"] = factors.g_kwh
    if method.annual_basis == "tables":
        used["q"] = factors.g_kg
    parts = [str(METHODS[method.source])] if tested else []
    in_table = gettext("%(symbol)s = %(factor)s (table %(table)s)")
    parts += (
        in_table % {"symbol": symbol, "factor": operand(factor), "table": table}
        for symbol, by_table in used.items()
        for table, factor in by_table.items()
    )
    if used and factors.divisor:
        parts.append(gettext("divisor %(divisor)s") % {"divisor": exact(factors.divisor)})
    return "; ".join(parts)


def _fuel_steps(result: EngineResult) -> Iterator[str]:
    fuel, service = result.fuel, result.service
    if fuel is None:
        yield gettext("No fuel is recorded for the year, so there is no annual mass.")
    else:
        total = gettext("Fuel in the year: G = %(fuel)s t.") % {"fuel": equation(fuel.total_t)}
        yield " ".join([total, *_fuel_as_recorded(result), *_fuel_by_month(result)])
    if not service.is_split:
        if service.days_after_overhaul:
            yield gettext("After a major overhaul: tables 2 and 4 apply.")
        return
    yield gettext(
        "Days in service before the major overhaul: %(before)s; after it: %(after)s. Taken in the "
        "calculation: M takes the larger factor of tables 1 and 2, and W takes tables 3 and 4, "
        "each with its own fuel."
    ) % {"before": service.days_before_overhaul, "after": service.days_after_overhaul}
    if fuel:
        before, after = map(equation, fuel.parts_t)
        split = gettext("Fuel before the overhaul: %(before)s t; after it: %(after)s t.")
        estimate = gettext("The split is estimated from the days in service.")
        text = split % {"before": before, "after": after}
        yield f"{text} {estimate}" if fuel.split_estimated else text


def _fuel_as_recorded(result: EngineResult) -> Iterator[str]:
    record = result.record
    if record and record.fuel_unit == "kg":
        yield gettext("The records give %(fuel)s kg.") % {"fuel": exact(record.fuel)}
    elif record and record.fuel_unit == "l":
        facts = {"fuel": exact(record.fuel), "density": exact(record.density_kg_l)}
        yield gettext("The records give %(fuel)s l with a density of %(density)s kg/l.") % facts


def _fuel_by_month(result: EngineResult) -> Iterator[str]:
    """Only where the months divide the fuel at an overhaul."""
    record = result.record
    if record and record.periods and result.service.is_split:
        periods = (
            f"{months_in_a_sentence(p.from_month, p.to_month)} {exact(p.fuel)}"
            for p in record.periods
        )
        yield gettext("By month: %(periods)s.") % {"periods": "; ".join(periods)}


def _hours_steps(result: EngineResult) -> Iterator[str]:
    """Only the hours that a formula uses."""
    record, bases = result.record, {method.annual_basis for method in result.methods.values()}
    if record and "load-hours" in bases:
        at_load = gettext("%(hours)s h at %(power)s kW")
        loads = (
            at_load % {"hours": exact(load.hours), "power": exact(load.power_kw)}
            for load in record.load_hours
        )
        yield gettext("Running time T by load: %(loads)s.") % {"loads": "; ".join(loads)}
    if record and "cycle-hours" in bases:
        yield gettext("Running time in the year: T = %(hours)s h.") % {"hours": exact(record.hours)}


def _reduction_steps(result: EngineResult, site: SiteResult) -> Iterator[str]:
    engine = result.engine
    if engine.foreign_reduction:
        yield gettext(
            "Table factors are divided as for a foreign engine (clause 4.3.3). Basis: %(basis)s."
        ) % {"basis": engine.foreign_basis or gettext("not given")}
    if result.short_run:
        yield gettext(
            "No run is longer than %(minutes)s min, so M is multiplied by %(share)s (order No. "
            "871, clause 41)."
        ) % {"minutes": exact(engine.longest_run_min), "share": formula(result.short_run)}
    for measure in (*result.credit.fuel_measures, *result.credit.built_in, *result.credit.devices):
        efficiencies = (f"{p} {exact(pct)} %" for p, pct in measure.efficiency_pct.items())
        yield gettext("%(name)s: efficiency η for %(efficiencies)s; protocol %(protocol)s.") % {
            "name": measure_name(measure, site.reference),
            "efficiencies": ", ".join(efficiencies),
            "protocol": measure.protocol,
        }
    if result.credit.devices and result.cleaning_coverage < 1:
        yield gettext(
            "The devices worked for k = %(share)s of the running time, so M is not reduced."
        ) % {"share": exact(result.cleaning_coverage)}


def _flow_step(result: EngineResult) -> str:
    exhaust = result.exhaust
    if exhaust is None:
        return gettext("The exhaust flow is unknown.")
    worked = exhaust.estimate or exhaust.conversion
    facts = {
        "flow": equation(worked) if worked else exact(exhaust.gas.flow_m3_s),
        "temp": exact(exhaust.gas.temp_c),
    }
    if exhaust.estimate:
        text = gettext("Estimated exhaust flow: Q = %(flow)s m³/s at %(temp)s °C.")
    elif exhaust.flow_test:
        text = gettext("Measured exhaust flow: Q = %(flow)s m³/s at %(temp)s °C.")
    else:
        text = gettext("Documented exhaust flow: Q = %(flow)s m³/s at %(temp)s °C.")
    sentences = [text % facts]
    if exhaust.flow_test:
        source = gettext("The flow is from %(test)s.")
        sentences.append(source % {"test": _document_of(exhaust.flow_test)})
    if exhaust.temp_test and exhaust.temp_test is not exhaust.flow_test:
        source = gettext("The temperature is from %(test)s.")
        sentences.append(source % {"test": _document_of(exhaust.temp_test)})
    if exhaust.temp_assumed:
        sentences.append(gettext("The temperature is assumed, as none is documented."))
    return " ".join(sentences)


def _document_of(test: EmissionTestData) -> str:
    return f"{test.document} ({figures.day(test.date)})"
