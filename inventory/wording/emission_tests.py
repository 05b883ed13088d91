"""Units, cycles, targets and warnings of a test in words."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Field
from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from calculations.method import cycles
from calculations.method.plant import EmissionTestData, EngineData
from calculations.method.printing import rounded, significant
from calculations.method.reference import CycleData, CycleModeData, Reference, TechnologyData
from calculations.method.targets import Deviation, Span, Target, deviations, mode_targets
from calculations.numbers import in_russian

from ..models.emission_tests import MODES
from .figures import MISSING, exact, operand

UNIT_NAMES = {
    "g/kWh": _("g/kWh"),
    "g/bhp-h": _("g/bhp·h"),
    "g/h": _("g/h"),
    "g/s": _("g/s"),
    "lb/h": _("lb/h"),
    "ppm-dry": _("ppm dry"),
    "ppm-wet": _("ppm wet"),
    "pct-dry": _("vol.% dry"),
    "pct-wet": _("vol.% wet"),
    "mg/Nm3-dry": _("mg/Nm³ dry"),
    "mg/Nm3-wet": _("mg/Nm³ wet"),
    "mg/Nm3-5%O2": _("mg/Nm³ at 5% O2"),
}
POLLUTANT_NAMES = {
    "CO": "CO",
    "NOx": "NOx",
    "CH": "CH",
    "C": _("C (soot)"),
    "SO2": "SO2",
    "CH2O": "CH2O",
    "BaP": _("BaP"),
}
_DEVIATIONS = {
    "short": _("lasted %(actual)s min, less than the %(wanted)s min required"),
    "speed": _("%(actual)s rpm is far from the target of %(wanted)s rpm"),
    "power": _("%(actual)s kW is far from the target of %(wanted)s kW"),
}
_RESULT_DIGITS = 5


def result(value: Decimal | None) -> str:
    """A test's figures span ten orders of magnitude, so they keep digits, not decimal places."""
    return MISSING if value is None else operand(significant(value, _RESULT_DIGITS))


def cycle_use(cycle: CycleData) -> str:
    return cycle.use_ru if in_russian() else cycle.use_en or cycle.use_ru


def cycle_title(cycle: CycleData) -> str:
    return f"{cycle.code} — {cycle_use(cycle)}"


def mode_label(name: str) -> str:
    """The heading of a key of a mode, or of a pollutant's readings."""
    field = MODES.columns.get(name)
    return (
        capfirst(str(field.verbose_name))
        if isinstance(field, Field)
        else str(POLLUTANT_NAMES[name])
    )


def technology_name(technology: TechnologyData) -> str:
    return technology.name_ru if in_russian() else technology.name_en or technology.name_ru


def range_text(lowest_pct: Decimal, highest_pct: Decimal) -> str:
    if not lowest_pct:
        return gettext("up to %(highest)s") % {"highest": exact(highest_pct)}
    return f"{exact(lowest_pct)}–{exact(highest_pct)}"


def speed_name(mode: CycleModeData) -> str:
    if mode.speed == "share":
        return gettext("%(share)s %% of rated") % {"share": exact(mode.speed_pct)}
    return {
        "rated": pgettext("speed of a mode", "rated"),
        "intermediate": pgettext("speed of a mode", "intermediate"),
        "idle": pgettext("speed of a mode", "idle"),
    }[mode.speed]


def load_name(mode: CycleModeData) -> str:
    by_power = mode.load_of == "power"
    text = gettext("%(share)s %% power") if by_power else gettext("%(share)s %% torque")
    return text % {"share": exact(mode.load_pct)}


def target_speed(target: Target) -> str:
    if target.speed_rpm is None:
        return speed_name(target.mode)
    return gettext("%(speed)s rpm") % {"speed": _span(target.speed_rpm, 0)}


def target_load(target: Target) -> str:
    if not target.power_kw:
        return load_name(target.mode)
    power = exact(rounded(target.power_kw, 1))
    return gettext("%(load)s, %(power)s kW") % {"load": load_name(target.mode), "power": power}


def deviation_text(deviation: Deviation) -> str:
    wanted = _span(deviation.wanted, 0 if deviation.kind == "speed" else 1)
    return _DEVIATIONS[deviation.kind] % {"actual": exact(deviation.actual), "wanted": wanted}


def _span(span: Span, decimals: int) -> str:
    ends = (exact(rounded(end, decimals)) for end in (span.lowest, span.highest))
    return "–".join(dict.fromkeys(ends))


def mode_warnings(
    engine: EngineData, test: EmissionTestData, reference: Reference
) -> Iterator[str]:
    cycle = reference.cycles.get(test.cycle)
    if cycle is None:
        return
    if not cycles.follows(test, cycle):
        yield gettext(
            "Cycle %(cycle)s was edited and has other modes than this test, "
            "so there is no weighted result."
        ) % {"cycle": cycle.code}
        return
    targets = mode_targets(
        cycle, engine, test.peak_torque_rpm, test.off_full_load_curve, test.modes
    )
    for number, mode in cycles.numbered(test):
        if found := list(deviations(mode, targets[number], cycle, engine)):
            yield gettext("Mode %(mode)s: %(warnings)s.") % {
                "mode": number,
                "warnings": "; ".join(map(deviation_text, found)),
            }


def missing_readings(test: EmissionTestData) -> Iterator[str]:
    for pollutant in cycles.pollutants_read(test):
        if lacking := cycles.modes_lacking(test, pollutant):
            yield gettext(
                "%(pollutant)s has no reading in these modes: %(modes)s. It has no weighted "
                "result, and the inventory does not take it from this test."
            ) % {"pollutant": pollutant, "modes": ", ".join(map(str, lacking))}


def no_result_reason(test: EmissionTestData) -> str:
    if not test.cycle:
        return gettext(
            "The test follows no cycle, so it has no weighted result. It gives g/s, and with "
            "the year's hours by load it gives t/yr."
        )
    return gettext("There is no weighted result: that needs a pollutant's reading in every mode.")
