"""How isolines look, on the screen and on paper alike."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext

from calculations import dispersion

from ._dispersion import number

# One hue that darkens with the share, so that the order survives grey print and colour blindness.
_LIGHTEST, _DARKEST = (0x5A, 0xA2, 0xCF), (0x08, 0x30, 0x6B)
_LIMIT_COLOUR = "#c43c00"


@dataclass(frozen=True)
class Contour:
    isoline: dispersion.Isoline
    label: str
    colour: str
    is_limit: bool


def contours(
    assessment: dispersion.Assessment, check: int, grid: dispersion.Grid, own: Any
) -> list[Contour]:
    """Of the share with its background, so that the limit's line agrees with the verdict."""
    case, background = assessment.case, assessment.backgrounds[check]
    limits = {1.0, *assessment.allowed[assessment.judged].tolist()}
    marked = limits if background else {*limits, case.coefficient("influence_share")}
    found = dispersion.isolines(grid, own + background, tuple(marked))
    shown = []
    for index, isoline in enumerate(found):
        label, depth = number(isoline.level), index / max(len(found) - 1, 1)
        rgb = (round(a + (b - a) * depth) for a, b in zip(_LIGHTEST, _DARKEST, strict=True))
        if isoline.level in limits:
            text = gettext("%(share)s of the limit") if isoline.level != 1 else gettext("the limit")
            shown.append(
                Contour(isoline, text % {"share": label}, _LIMIT_COLOUR, isoline.level == 1)
            )
        else:
            shown.append(Contour(isoline, label, "#{:02x}{:02x}{:02x}".format(*rgb), False))
    return shown


def grid_text(grid: dispersion.Grid) -> str:
    rows, columns = grid.shape
    text = gettext("The grid has %(columns)s × %(rows)s points, %(step)s m apart.")
    return text % {"columns": columns, "rows": rows, "step": number(grid.step_m, 6)}
