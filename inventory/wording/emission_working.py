"""How tests and abatement gave their figures, in words and in numbers for a calculator."""

from collections.abc import Iterator

from django.utils.translation import gettext

from calculations.method import cycles
from calculations.method.plant import EmissionTestData
from calculations.method.readings import AT_5_PCT_O2, MASS_PER_VOLUME_UNITS, VOLUME_UNITS, mass_rate
from calculations.method.reference import Reference
from calculations.method.results import EngineResult

from .emission_tests import result
from .figures import equation, formula


def working_lines(test: EmissionTestData, reference: Reference) -> Iterator[str]:
    yield from _conversion_formulas(test)
    for pollutant in cycles.pollutants_read(test):
        for number, mode in cycles.numbered(test):
            if pollutant in mode.values and (rate := mass_rate(test, mode, pollutant)).operator:
                facts = {"pollutant": pollutant, "mode": number, "equation": equation(rate)}
                yield gettext("%(pollutant)s, mode %(mode)s: m = %(equation)s g/h") % facts
    weighted = cycles.weighted_tests(test, reference.cycles)
    if weighted:
        yield gettext(
            "By ГОСТ 30574-98 the weighted result is e = Σ(w·m) / Σ(w·P), with w the mode's "
            "weight, m its g/h and P its power in kW."
        )
    for cycle, its_test in weighted:
        for pollutant, g_kwh in cycles.weighted_g_kwh(its_test, cycle).items():
            yield gettext("%(pollutant)s, cycle %(cycle)s: e = %(formula)s = %(result)s g/kWh") % {
                "pollutant": pollutant,
                "cycle": cycle.code,
                "formula": formula(g_kwh),
                "result": result(g_kwh.value),
            }


def _conversion_formulas(test: EmissionTestData) -> Iterator[str]:
    """Only those that the test's units call for."""
    units = {test.unit(mode, pollutant) for mode in test.modes for pollutant in mode.values}
    by_volume = units & set(VOLUME_UNITS)
    by_mass = units & set(MASS_PER_VOLUME_UNITS)
    if by_volume:
        yield gettext(
            "A share by volume gives m = 0.446·μ·C·V, with μ the molar mass and C in per cent."
        )
    if by_mass or AT_5_PCT_O2 in units:
        yield gettext("A concentration in mg/Nm³ gives m = C·V/1000.")
    if by_volume or by_mass:
        yield gettext(
            "V is the exhaust flow in m³/h at 273 K and 101.3 kPa, dry or wet as the reading is. "
            "It is the measured flow, else that from air and fuel (ГОСТ Р 51249-99), else that "
            "from oxygen and fuel (this program's rule; the standards give none)."
        )
    if AT_5_PCT_O2 in units:
        yield gettext("At 5 % of oxygen V = 10.33·B·21/16, with B the fuel flow in kg/h.")


def method_steps(result: EngineResult) -> Iterator[str]:
    """Why a tested engine still uses the tables, and which rules are not the standard's."""
    from_tables = [pollutant for pollutant, method in result.methods.items() if not method.tested]
    if result.engine.tests and from_tables:
        yield gettext(
            "For %(pollutants)s the tables are used: no measurement or maker's data dated in or "
            "before the year has a reading in every mode."
        ) % {"pollutants": ", ".join(from_tables)}
    if len(from_tables) < len(result.methods):
        yield gettext(
            "The standard gives no formulas for test results, so this program's rule applies: "
            "g/h is linear between the tested modes, and M is its largest value up to the "
            "highest working load."
        )
    if any(m.left_by_devices or m.left_by_fuel_measures for m in result.methods.values()):
        yield gettext(
            "By this program's rule each measure multiplies the emission by (1 − η), and a fuel "
            "measure does not reduce a test result."
        )
