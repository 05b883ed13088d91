"""Rules for the climate, the background and the calculation points."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext

from calculations.dispersion._bounds import MOST_NODES
from calculations.method.plant import BackgroundData, ClimateData
from calculations.method.reference import Reference

from .problem import Problem


def climate_problems(climate: ClimateData, reference: Reference) -> Iterator[Problem]:
    if climate.grid_reach_m and climate.grid_step_m:
        nodes = (2 * math.ceil(climate.grid_reach_m / climate.grid_step_m) + 1) ** 2
        if nodes > MOST_NODES:
            yield Problem("grid_step_m", grid_too_large(nodes, MOST_NODES))


def background_problems(background: BackgroundData, reference: Reference) -> Iterator[Problem]:
    if background.substance not in reference.substances:
        message = gettext("There is no substance %(code)s here. Ask an administrator to add it.")
        yield Problem("substance", message % {"code": background.substance})
    if background.mg_m3 is None and background.annual_mg_m3 is None:
        yield Problem("mg_m3", gettext("This field is required."))


def grid_too_large(nodes: int, most: int) -> str:
    return gettext(
        "The grid has %(nodes)s points, and at most %(most)s can be calculated. Take a longer "
        "step or a smaller area."
    ) % {"nodes": nodes, "most": most}
