"""What static/js/dispersion.js draws: the site, and the isolines once their grid is calculated."""

from __future__ import annotations

import math
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.urls import reverse
from django.views.decorators.http import require_POST

from calculations import dispersion
from calculations.method.geometry import outlines
from calculations.method.surroundings import corners_of

from ..access import get_record, signed_in
from ..exchange._dispersion_json import checked_grid, ready
from ..exchange.refusal import RefusedError
from ..frozen import FrozenInputs
from ..jobs._isolines import grid_jobs, request_grid, shares_of
from ..models import Site
from ..models.site_map import SHAPE_KINDS
from ..wording import _dispersion as words
from ..wording._isolines import contours, grid_text
from ._site_map import _plan
from .pages import chosen_year

_STARTS_BY_ITSELF = 1_000_000  # sources × points, which is some seconds


def map_state(assessment: dispersion.Assessment, site: Site) -> dict[str, Any]:
    case, plant = assessment.case, assessment.case.result.plant
    worst = {each.check.key: each for each in assessment.verdicts}
    nearness = {key: each.total / (each.allowed or 1) for key, each in worst.items()}
    drawn = {shape.kind for shape in plant.map.shapes} if plant.map else set()
    state: dict[str, Any] = {
        "shapes": [{"kind": each.kind, "points": each.points} for each in outlines(plant.map)],
        "key": [(kind, name) for kind, name in SHAPE_KINDS if kind in drawn],
        "near": dispersion.neighbourhood(case),
        "plan": _plan(plant),
        "sources": [
            {"number": each.number, "kind": each.kind, "corners": corners_of(each)}
            for each in case.sources
        ],
        "points": [{"number": r.number, "place": r.place} for r in case.receptors if r.entered],
        "checks": [
            {
                "key": check.key,
                "name": words.check_name(check, case),
                "worst": each and {"number": each.receptor.number, "place": each.receptor.place},
            }
            for check in sorted(case.checks, key=lambda check: -nearness.get(check.key, 0))
            for each in [worst.get(check.key)]
        ],
    }
    try:
        grid = checked_grid(case)
    except RefusedError as error:
        return state | {"refusal": str(error)}
    is_quick = math.prod(grid.shape) * len(case.sources) <= _STARTS_BY_ITSELF
    return state | {
        "bounds": [(grid.x0_m, grid.y0_m), (grid.x1_m, grid.y1_m)],
        "grid": grid_text(grid),
        "start": is_quick or grid_jobs(site.pk, case, grid).exclude(state="failed").exists(),
    }


@require_POST
def isolines(request: HttpRequest, pk: int) -> JsonResponse:
    """The lines of every check, or else where to follow the job that is making their grid."""
    user = signed_in(request)
    site = get_record(user, Site, pk)
    year = chosen_year(request, site)
    inputs = FrozenInputs.of(site, year=year)
    try:
        case = ready(dispersion.prepare(inputs.calculate(year)))
        grid = checked_grid(case)
        job = request_grid(user, site, inputs, case, grid)
    except RefusedError as error:
        return JsonResponse({"refusal": " ".join(error.messages)})
    if job.state != "done":
        return JsonResponse({"status": reverse("job-status", args=[job.pk])})
    assessment = dispersion.assess(case)
    lines = {
        check.key: [
            {
                "label": each.label,
                "colour": each.colour,
                "limit": each.is_limit,
                **vars(each.isoline),
            }
            for each in contours(assessment, index, grid, own)
        ]
        for index, (check, own) in enumerate(zip(case.checks, shares_of(job), strict=True))
    }
    return JsonResponse({"isolines": lines})
