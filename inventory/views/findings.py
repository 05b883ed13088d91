"""Findings for a page, each with a link to the field that settles it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse

from calculations.method import plant
from calculations.method.findings import Finding

from ..forms.site_grids import EngineGridForm, StackGridForm
from ..wording._alike import gathered, likeness, place_of_all
from ..wording.findings import finding_message

_MOST_DOUBTS = 5
_EDIT_ROUTES: dict[type, str] = {
    plant.OrganisationData: "organisation-edit",
    plant.SiteData: "site-edit",
    plant.StackData: "stack-edit",
    plant.EngineData: "engine-edit",
    plant.YearData: "fuel-edit",
    plant.EmissionTestData: "test-edit",
    plant.AbatementData: "abatement-edit",
    plant.OtherSourceData: "other-source-edit",
}


@dataclass(frozen=True)
class ShownFinding:
    level: str
    code: str
    place: str
    message: str
    url: str


def shown_findings(
    request: HttpRequest, findings: Iterable[Finding], site_id: int, year: int
) -> list[ShownFinding]:
    query = urlencode({"year": year, "next": f"{request.path}?year={year}"})
    shown = []
    for alike in gathered(findings, likeness):
        first, place = alike[0], place_of_all(alike)
        if alike[1:] and (route := _grid_route(first)):
            pk: int | None = site_id
            field = _cell(first)
        else:
            route, pk, field = _target(first, site_id)
        url = f"{reverse(route, args=[pk])}?{query}#id_{field}"
        shown.append(ShownFinding(first.level, first.code, place, finding_message(first), url))
    return shown


def doubts(
    request: HttpRequest, findings: Iterable[Finding], site_id: int, year: int
) -> dict[str, Any]:
    """For templates/doubts.html, above figures that the findings bear on."""
    shown = shown_findings(request, (f for f in findings if f.bears_on_figures), site_id, year)
    return {"doubts": shown[:_MOST_DOUBTS], "more_doubts": len(shown[_MOST_DOUBTS:])}


def _grid_route(finding: Finding) -> str:
    if finding.code == "missing-fuel":
        return "fuel-grid"
    if isinstance(finding.record, plant.EngineData):
        return "engine-grid" if finding.field_name in EngineGridForm.columns else ""
    if isinstance(finding.record, plant.StackData):
        return "stack-grid" if finding.field_name in StackGridForm.columns else ""
    return ""


def _cell(finding: Finding) -> str:
    assert finding.record
    return f"{finding.record.id}.{'fuel' if finding.code == 'missing-fuel' else finding.field_name}"


def _target(finding: Finding, site_id: int) -> tuple[str, int | None, str]:
    record = finding.record
    assert record is not None, "a stored site always has its organisation"
    if finding.code == "missing-fuel":
        return "fuel-grid", site_id, _cell(finding)
    if finding.code in ("fuel-part-year", "period-outside-service") and finding.engine:
        return "fuel-grid", site_id, f"{finding.engine.id}.fuel"
    if finding.code == "no-sources":
        return "engine-add", site_id, "name"
    if finding.field_name == "emissions":
        return "other-source-emissions", record.id, finding.field_name
    return _EDIT_ROUTES[type(record)], record.id, finding.field_name
