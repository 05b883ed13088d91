"""How tests and abatement gave their figures, in words and in numbers for a calculator."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method import cycles
from calculations.method.plant import EmissionTestData, ModeData
from calculations.method.readings import (
    AT_5_PCT_O2,
    KW_PER_BHP,
    MASS_PER_VOLUME_UNITS,
    MOLAR_MASS,
    VOLUME_UNITS,
    mass_rate,
)
from calculations.method.reference import Reference
from calculations.method.results import EngineResult

from .emission_tests import result
from .figures import equation, exact, formula

# By the code of the finding that goes with each.
_WHY_PASSED_OVER = {
    "test-light-load": _("its highest load is too far below the operating power"),
    "test-fuel-changed": _("it was taken under a fuel measure that was not in use in the year"),
    "test-without-device": _("it was taken behind a device that is not on record for the year"),
    "test-device-unconfirmed": _("no protocol confirms the device that it was taken behind"),
    "test-device-changed": _(
        "it was taken behind a device that did not work for the whole year, and whose efficiency "
        "is not confirmed"
    ),
}


def working_lines(test: EmissionTestData, reference: Reference) -> Iterator[str]:
    yield from conversion_formulas([test])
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


def conversion_formulas(tests: Iterable[EmissionTestData]) -> Iterator[str]:
    """From a reading to g/h, with every constant named. Only what the tests' units call for."""
    readings = [
        (pollutant, test.unit(mode, pollutant), mode)
        for test in tests
        for mode in test.modes
        for pollutant in mode.values
    ]
    units = {unit for _, unit, _ in readings}
    for unit, text in (
        ("g/kWh", gettext("A reading in g/kWh is multiplied by the mode's power in kW.")),
        (
            "g/bhp-h",
            gettext(
                "A reading in g/bhp·h is multiplied by the mode's power in kW and divided by "
                "%(factor)s kW per bhp."
            )
            % {"factor": exact(KW_PER_BHP)},
        ),
        ("g/s", gettext("A reading in g/s is multiplied by 3600 s/h.")),
        ("lb/h", gettext("A reading in lb/h is multiplied by 453.59237 g/lb.")),
    ):
        if unit in units:
            yield text
    if gases := {pollutant for pollutant, unit, _ in readings if unit in VOLUME_UNITS}:
        masses = (f"{gas} {exact(mass)}" for gas, mass in MOLAR_MASS.items() if gas in gases)
        yield gettext(
            "A share by volume gives m = 0.446 · μ · C · V. Here C is in per cent (ppm / 10000), "
            "μ is the molar mass in g/mol (%(masses)s), and 0.446 is the number of moles in one "
            "per cent of a normal cubic metre."
        ) % {"masses": "; ".join(masses)}
    if units & {*MASS_PER_VOLUME_UNITS, AT_5_PCT_O2}:
        yield gettext("A concentration C in mg/Nm³ gives m = C · V / 1000.")
    yield from _flow_formulas({flow_basis(mode, unit) for _, unit, mode in readings}, units)


def flow_basis(mode: ModeData, unit: str) -> str:
    """What gives the flow for a reading: "measured", "air", "oxygen", or "" if it needs none."""
    if unit == AT_5_PCT_O2:
        return "oxygen"
    if unit not in (*VOLUME_UNITS, *MASS_PER_VOLUME_UNITS):
        return ""
    if mode.exhaust_nm3_h is not None:
        return "measured"
    return "oxygen" if mode.air_kg_h is None else "air"


def _flow_formulas(bases: set[str], units: set[str]) -> Iterator[str]:
    if any(bases):
        yield gettext(
            "V is the mode's exhaust flow in m³/h at 273 K and 101.3 kPa, dry or wet as the "
            "reading is. B is the mode's fuel flow in kg/h."
        )
    if "measured" in bases:
        yield gettext(
            "A measured flow is that of wet gas. For dry gas 1.52 · B is taken from it, with "
            "1.52 m³ the water vapour from 1 kg of fuel."
        )
    if "air" in bases:
        yield gettext(
            "From the air flow A in kg/h (ГОСТ Р 51249-99), V = A / 1.293 − 0.77 · B for dry gas "
            "and A / 1.293 + 0.75 · B for wet gas. The density of air is 1.293 kg/m³; 0.77 and "
            "0.75 m³/kg are the changes of volume as the fuel burns."
        )
    if "oxygen" in bases:
        yield gettext(
            "From the oxygen content O2 in per cent, V = 10.33 · B · 21 / (21 − O2) for dry gas, "
            "and 1.52 · B more for wet gas. Air has 21 per cent of oxygen; 1 kg of fuel burnt with "
            "no excess air gives 10.33 m³ of dry gas and 1.52 m³ of water vapour."
        )
    if AT_5_PCT_O2 in units:
        yield gettext("For a concentration stated at 5 per cent of oxygen, O2 = 5.")


def method_steps(result: EngineResult) -> Iterator[str]:
    """Why a tested engine still uses the tables, and which rules are not the standard's."""
    from_tables = [pollutant for pollutant, method in result.methods.items() if not method.tested]
    yield from _passed_over_steps(result)
    untested = [p for p in from_tables if not result.methods[p].passed_over]
    if result.engine.tests and untested:
        yield gettext(
            "For %(pollutants)s the tables are used: no measurement or maker's data dated in or "
            "before the year has a reading in every mode."
        ) % {"pollutants": ", ".join(untested)}
    if len(from_tables) < len(result.methods):
        yield gettext(
            "Taken in the calculation: g/h is linear between the tested modes, and M is its "
            "largest value up to the highest working load, at any tested speed."
        )
    if any(method.left_by_fuel_measures for method in result.methods.values()):
        yield gettext(
            "A fuel measure multiplies an emission from the tables by (1 − η), and does not "
            "reduce a test result."
        )
    if any(method.left_by_built_in for method in result.methods.values()):
        yield gettext(
            "A device built into the engine multiplies the emission by (1 − η), and is not a gas "
            "cleaning unit (order No. 871, clause 20)."
        )
    if any(method.left_by_devices for method in result.methods.values()):
        yield gettext("Each stage of gas cleaning multiplies the emission by (1 − η).")


def _passed_over_steps(result: EngineResult) -> Iterator[str]:
    pollutants: dict[tuple[str, str], list[str]] = {}
    for pollutant, method in result.methods.items():
        for test, reason in method.passed_over:
            pollutants.setdefault((test.document, reason), []).append(pollutant)
    for (document, reason), names in pollutants.items():
        yield gettext("“%(document)s” is not used for %(pollutants)s: %(reason)s.") % {
            "document": document,
            "pollutants": ", ".join(names),
            "reason": _WHY_PASSED_OVER[reason],
        }
