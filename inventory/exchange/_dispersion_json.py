"""The dispersion for programs. See docs/dispersion.md."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext

from calculations import dispersion
from calculations.method.findings import Finding
from calculations.method.results import Source

from ..rules._dispersion import grid_too_large
from ..wording._dispersion import caveat, key_of, message_of, refusals
from .refusal import RefusedError


def ready(case: dispersion.Case) -> dispersion.Case:
    """Or `RefusedError`, with all that stops the calculation."""
    if case.errors:
        raise RefusedError(refusals(case))
    return case


def checked_grid(case: dispersion.Case, text: str | None = None) -> dispersion.Grid:
    """That of "X0,Y0,X1,Y1,STEP", or else the site's own. May raise `RefusedError`."""
    try:
        if text is None:
            grid = dispersion.grid_of(case)
        else:
            x0, y0, x1, y1, step = map(float, text.split(","))
            grid = dispersion.Grid(x0, y0, x1, y1, step)
        dispersion.check_size(case, grid)
    except ValueError as error:
        if isinstance(error, dispersion.GridError) and error.nodes:
            raise RefusedError(grid_too_large(error.nodes, error.most)) from None
        raise RefusedError(
            gettext(
                "A grid is X0,Y0,X1,Y1,STEP in metres, from its south-west corner to its "
                "north-east one, with a step above 0."
            )
        ) from None
    return grid


def dispersion_document(assessment: dispersion.Assessment, *, advice: bool) -> dict[str, Any]:
    case = assessment.case
    receptors: list[dict[str, Any]] = [
        {"number": each.number, "kind": each.kind, "x_m": each.place[0], "y_m": each.place[1]}
        | {"shares": {}, "annual_shares": {}}
        for each in case.receptors
    ]
    for index, check in enumerate(case.checks):
        readings = assessment.readings(index, range(len(receptors)), most_sources=1)
        for receptor, reading in zip(receptors, readings, strict=True):
            receptor["annual_shares" if check.annual else "shares"][check.code] = _shares(reading)
    return {
        "year": case.result.year,
        "note": caveat(),
        "passes": assessment.passes,
        "verdicts": [_verdict(assessment, each, advice) for each in assessment.verdicts],
        "sources": [_source(case, source) for source in case.sources],
        "receptors": receptors,
        "findings": list(map(_finding, assessment.findings)),
        "inventory_findings": list(map(_finding, case.doubts)),
    }


def _finding(each: Finding | dispersion.Notice) -> dict[str, str]:
    where, message = key_of(each), message_of(each)
    return {"level": each.level, "code": each.code, "where": where, "message": message}


def grid_document(case: dispersion.Case, grid: dispersion.Grid, shares: Any) -> dict[str, Any]:
    found = {"x_m": grid.x_m.tolist(), "y_m": grid.y_m.tolist(), "own": {}, "annual_own": {}}
    for check, rows in zip(case.checks, shares, strict=True):
        found["annual_own" if check.annual else "own"][check.code] = rows.tolist()
    return found


def _shares(reading: dispersion.Reading) -> dict[str, Any]:
    wind = reading.wind
    source, percent = reading.sources[0] if reading.sources else (None, None)
    found = {
        "own": reading.own,
        "total": reading.total,
        "top_source": source and source.number,
        "top_pct": percent,
    }
    if reading.check.annual:
        return found
    return found | {
        "wind_deg": wind and wind.from_deg,
        "wind_m_s": wind and wind.speed_m_s,
        "season": wind and wind.season,
    }


def _verdict(
    assessment: dispersion.Assessment, reading: dispersion.Reading, advice: bool
) -> dict[str, Any]:
    check = reading.check
    found = {
        "code": check.code,
        "annual": check.annual,
        "receptor": reading.receptor.number,
        "allowed": reading.allowed,
        "passes": None if reading.allowed is None else reading.passes,
        **_shares(reading),
    }
    if advice and not reading.passes:
        remedy = dispersion.remedy(assessment, assessment.checks.index(check))
        totals, name = assessment.case.result.totals, "t_yr" if check.annual else "g_s"
        found["advice"] = {
            "factor": remedy.factor,
            f"largest_{name}": {
                code: float(getattr(totals[code], name)) * remedy.factor
                for code in check.limits_mg_m3
            },
            "together": _raising(remedy.together),
            "alone": _raising(remedy.alone),
        }
    return found


def _raising(raising: dispersion.Raising | None) -> dict[str, Any] | None:
    if raising is None:
        return None
    return {"height_m": float(raising.height_m), "sources": [s.number for s in raising.sources]}


def _source(case: dispersion.Case, source: Source) -> dict[str, Any]:
    settling = {code: case.settling(code) for code in source.substances}
    g_s: dict[str, Decimal] = {code: mass.g_s for code, mass in source.substances.items()}
    found: dict[str, Any] = {"number": source.number}
    for season, plume in case.plumes(source).items():
        found[season] = {
            "xm_m": plume.xm_m(min(settling.values())),
            "um_m_s": plume.um_m_s,
            "cm_mg_m3": {c: plume.cm_mg_m3(float(g_s[c]), f) for c, f in settling.items()},
            "xm_by_substance_m": {code: plume.xm_m(f) for code, f in settling.items()},
        }
    return found
