"""Emissions against load: a panel for each pollutant, as their scales differ a millionfold."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext

from calculations.method import cycles
from calculations.method.load_curve import curve_modes, load_curve
from calculations.method.plant import EmissionTestData
from calculations.method.readings import mass_rate
from calculations.method.reference import CycleData

from ..wording.emission_tests import POLLUTANT_NAMES, UNIT_NAMES, mode_label
from ..wording.figures import operand
from .document import Circle, Drawing, Label, Line, Point, Shape

_WIDTH_MM, _HEIGHT_MM = 82, 56
_LEFT_MM, _RIGHT_MM, _TOP_MM, _BOTTOM_MM = 14, 77, 8, 45
_MOST_STEPS = 5
_INK, _GRID = "#0f5c4d", "#d0d6d9"


def load_chart(
    test: EmissionTestData, cycle: CycleData | None, pollutants: Sequence[str]
) -> Drawing:
    """Panels side by side; two fill the width of a page."""
    shapes = [
        shape
        for index, pollutant in enumerate(pollutants)
        for shape in _panel(test, cycle, pollutant, index * _WIDTH_MM)
    ]
    names = ", ".join(str(POLLUTANT_NAMES[pollutant]) for pollutant in pollutants)
    caption = gettext("%(pollutants)s against load") % {"pollutants": names}
    return Drawing(_WIDTH_MM * len(pollutants), _HEIGHT_MM, shapes, caption)


def chart_legend(test: EmissionTestData, cycle: CycleData | None) -> str:
    legend = gettext("Dots are the tested modes. The line is the load curve of the inventory.")
    if len(curve_modes(test, cycle)) == len(test.modes):
        return legend
    return legend + " " + gettext("Hollow dots are at intermediate speed and are not on it.")


def _panel(
    test: EmissionTestData, cycle: CycleData | None, pollutant: str, offset_mm: float
) -> Iterator[Shape]:
    read = [mode for mode in test.modes if pollutant in mode.values]
    rates = [mass_rate(test, mode, pollutant).value for mode in read]
    powers, levels = _ticks(max(mode.power_kw for mode in test.modes)), _ticks(max(rates))
    left, right = offset_mm + _LEFT_MM, offset_mm + _RIGHT_MM

    def place(power_kw: Decimal, g_h: Decimal) -> Point:
        return (
            left + (right - left) * float(power_kw / powers[-1]),
            _BOTTOM_MM - (_BOTTOM_MM - _TOP_MM) * float(g_h / levels[-1]),
        )

    yield Label(
        (left, _TOP_MM - 3), f"{POLLUTANT_NAMES[pollutant]}, {UNIT_NAMES['g/h']}", bold=True
    )
    yield Label(((left + right) / 2, _HEIGHT_MM - 2), mode_label("power_kw"), 8, "center")
    for level in levels:
        _, y = place(Decimal(0), level)
        yield Line([(left, y), (right, y)], 0.15, _GRID)
        yield Label((left - 1.5, y + 1), operand(level), 8, "right")
    for power_kw in powers:
        x, _ = place(power_kw, Decimal(0))
        yield Line([(x, _TOP_MM), (x, _BOTTOM_MM)], 0.15, _GRID)
        yield Label((x, _BOTTOM_MM + 4), operand(power_kw), 8, "center")
    yield Line([(left, _TOP_MM), (left, _BOTTOM_MM), (right, _BOTTOM_MM)])

    if not cycles.modes_lacking(test, pollutant):
        points = load_curve(test, cycle, pollutant).points
        if len(points) > 1:
            yield Line([place(point.power_kw, point.g_h.value) for point in points], 0.45, _INK)
    on_curve = curve_modes(test, cycle)
    for mode, g_h in zip(read, rates, strict=True):
        yield Circle(place(mode.power_kw, g_h), 0.9, _INK, _INK if mode in on_curve else "#ffffff")


def _ticks(highest: Decimal) -> list[Decimal]:
    """From zero to `highest` or just past it, in steps of 1, 2 or 5 times a power of ten."""
    highest = highest or Decimal(1)
    steps = (Decimal(digit).scaleb(highest.adjusted() - 1) for digit in (2, 5, 10, 20))
    step = next(step for step in steps if step * _MOST_STEPS >= highest)
    return [step * count for count in range(_MOST_STEPS + 1) if step * (count - 1) < highest]
