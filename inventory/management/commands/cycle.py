import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import translation
from django.utils.translation import gettext

from calculations.method import cycles
from calculations.method.plant import EmissionTestData, EngineData, ModeData, Plant, SiteData
from calculations.method.readings import mass_rate, specific_g_kwh
from calculations.method.reference import CycleData, Reference
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from ...exchange.refusal import RefusedError
from ...exchange.site_file import read_test_file
from ...rules.fields import not_one_of
from ...wording import emission_tests as words
from ...wording.figures import exact
from ...wording.findings import finding_message
from ..base import FileCommand

_Cycles = Mapping[str, CycleData]
_OF_THE_TEST_ALONE = ("test-mode-off-load", "test-rate-too-low", "test-rate-too-high")


class Command(FileCommand):
    help = "Print the weighted result of one emission test, given as JSON. Stores nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--as", dest="as_cycle", metavar="CYCLE", help="derive this cycle from a B test"
        )
        parser.add_argument("--json", action="store_true", dest="as_json", help="unrounded")
        parser.add_argument("--language", choices=["ru", "en"], default="en")

    def handle(
        self, file: Path, as_cycle: str | None, as_json: bool, language: str, **options: Any
    ) -> None:
        with translation.override(language):
            reference = load_reference()
            test = given = read_test_file(self.read(file), reference)
            if as_cycle is not None:
                test = _derived(test, as_cycle, reference.cycles)
            for notice in (*words.missing_readings(test), *_doubts(given, reference)):
                self.stderr.write(f"{file}: {notice}")
            if as_json:
                text = json.dumps(_document(test, reference.cycles), ensure_ascii=False, indent=1)
            else:
                text = "\n".join(_lines(test, reference.cycles))
        self.stdout.write(text)


def _doubts(test: EmissionTestData, reference: Reference) -> list[str]:
    """The file names no engine, so the test is checked as that of one rated at its highest mode."""
    if not (power_kw := max(mode.power_kw for mode in test.modes)):
        return []
    engine = EngineData(number="1", rated_power_kw=power_kw, tests=(test,))
    plant = Plant(site=SiteData(name=""), engines=(engine,))
    findings = calculate(plant, reference, test.date.year).findings
    return [finding_message(each) for each in findings if each.code in _OF_THE_TEST_ALONE]


def _derived(test: EmissionTestData, code: str, known: _Cycles) -> EmissionTestData:
    cycle = known.get(code) or known.get(code.upper())
    if cycle is None:
        reason = not_one_of(code, known)
    elif cycle.code == test.cycle:
        return test
    elif cycles.can_derive(test, cycle):
        return cycles.derive(test, cycle)
    elif test.cycle != cycles.UNIVERSAL_CYCLE:
        reason = gettext("Only a test of cycle B gives the results of other cycles.")
    else:
        reason = gettext("Cycle %(cycle)s has modes that B lacks, so it needs its own test.") % {
            "cycle": cycle.code
        }
    raise RefusedError(f"--as: {reason}")


def _document(test: EmissionTestData, known: _Cycles) -> dict[str, Any]:
    weighted = {
        cycle.code: {p: float(e.value) for p, e in cycles.weighted_g_kwh(its_test, cycle).items()}
        for cycle, its_test in cycles.weighted_tests(test, known)
    }
    lacking = {p: cycles.modes_lacking(test, p) for p in cycles.pollutants_read(test)}
    return {
        "cycle": test.cycle or None,
        "g_kwh": weighted.pop(test.cycle, {}),
        "modes": [_mode(test, number, mode) for number, mode in cycles.numbered(test)],
        "derived": weighted,
        "lacking": {pollutant: modes for pollutant, modes in lacking.items() if modes},
    }


def _mode(test: EmissionTestData, number: int, mode: ModeData) -> dict[str, Any]:
    specific = {pollutant: specific_g_kwh(test, mode, pollutant) for pollutant in mode.values}
    return {
        "mode": number,
        "power_kw": float(mode.power_kw),
        "g_h": {p: float(mass_rate(test, mode, p).value) for p in mode.values},
        "g_kwh": {p: None if e is None else float(e) for p, e in specific.items()},
    }


def _lines(test: EmissionTestData, known: _Cycles) -> Iterator[str]:
    pollutants = cycles.pollutants_read(test)

    def line(first: object, second: str, cells: list[str]) -> str:
        return f"{first:<7}{second:>14}" + "".join(f"{cell:>12}" for cell in cells)

    yield gettext("Mass rate by mode, g/h")
    yield line(words.mode_label("mode"), words.mode_label("power_kw"), pollutants)
    for number, mode in cycles.numbered(test):
        rates = (mass_rate(test, mode, p).value if p in mode.values else None for p in pollutants)
        yield line(number, exact(mode.power_kw), [words.result(rate) for rate in rates])
    weighted = cycles.weighted_tests(test, known)
    yield "\n" + (gettext("Weighted result, g/kWh") if weighted else words.no_result_reason(test))
    for cycle, its_test in weighted:
        g_kwh = {p: e.value for p, e in cycles.weighted_g_kwh(its_test, cycle).items()}
        yield line(cycle.code, "", [words.result(g_kwh.get(p)) for p in pollutants])
