"""Rules for a maker's data sheet or a measurement."""

from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method.cycles import pollutants_read
from calculations.method.plant import EmissionTestData, ModeData
from calculations.method.readings import AIR_O2_PCT, ReadingError, mass_rate
from calculations.method.reference import CycleData, Reference

from .fields import not_one_of
from .problem import Problem

_READING_ERRORS = {
    "specific-at-idle": _("At zero power a reading cannot be per kWh. Give a mass rate, in g/h."),
    "not-a-gas": _("This pollutant is not a gas, so it has no share by volume. Use mg/Nm³."),
    "over-whole": _("This is more than the whole of the exhaust. Check the unit."),
    "no-flow": _("A concentration needs the exhaust flow, or the fuel flow with air flow or O2."),
    "no-fuel-flow": _("This reading needs the mode's fuel flow."),
    "flow-not-positive": _("The mode's fuel flow is too large for its air or exhaust flow."),
}


def emission_test_problems(test: EmissionTestData, reference: Reference) -> Iterator[Problem]:
    if not any(mode.values for mode in test.modes):
        yield Problem("modes", gettext("Enter at least one mode with a reading."))
    elif not any(mode.power_kw for mode in test.modes):
        yield Problem("modes.0.power_kw", gettext("At least one mode must be under load."))
    if test.cycle in reference.cycles:
        yield from _cycle_problems(test, reference.cycles[test.cycle])
    elif test.cycle:
        yield Problem("cycle", not_one_of(test.cycle, reference.cycles))
    for pollutant in pollutants_read(test):
        if any(pollutant in mode.values and not test.unit(mode, pollutant) for mode in test.modes):
            yield Problem(f"units.{pollutant}", gettext("Choose a unit for this pollutant."))
    for index, mode in enumerate(test.modes):
        yield from (problem.within(f"modes.{index}") for problem in _mode_problems(test, mode))


def _cycle_problems(test: EmissionTestData, cycle: CycleData) -> Iterator[Problem]:
    targets = {target.mode: target for target in cycle.modes}
    seen = set()
    for index, mode in enumerate(test.modes):
        facts = {"cycle": cycle.code, "mode": mode.mode}
        field = f"modes.{index}.mode"
        if mode.mode is None:
            yield Problem(field, gettext("Give the mode's number in cycle %(cycle)s.") % facts)
        elif mode.mode not in targets:
            yield Problem(field, gettext("Cycle %(cycle)s has no mode %(mode)s.") % facts)
        elif mode.mode in seen:
            yield Problem(field, gettext("Mode %(mode)s is given twice.") % facts)
        elif targets[mode.mode].load_pct and not mode.power_kw:
            yield Problem(
                f"modes.{index}.power_kw",
                gettext("Mode %(mode)s is under load, so its power cannot be zero.") % facts,
            )
        seen.add(mode.mode)
    if missing := [str(number) for number in targets if number not in seen]:
        yield Problem(
            "modes",
            gettext("Missing modes of cycle %(cycle)s: %(modes)s.")
            % {"cycle": cycle.code, "modes": ", ".join(missing)},
        )


def _mode_problems(test: EmissionTestData, mode: ModeData) -> Iterator[Problem]:
    if mode.o2_pct is not None and mode.o2_pct >= AIR_O2_PCT:
        yield Problem("o2_pct", gettext("Exhaust holds less than 21 % of oxygen."))
        return
    for pollutant in mode.values:
        try:
            mass_rate(test, mode, pollutant)
        except ReadingError as error:
            if error.reason != "no-unit":  # said once, for the whole test
                yield Problem(f"values.{pollutant}", str(_READING_ERRORS[error.reason]))
