"""Findings for a page, each with a link to the field that settles it."""

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse

from calculations.method import plant
from calculations.method.findings import Finding

from ..wording.findings import finding_message, finding_place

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
    for finding in findings:
        route, pk, field = _target(finding, site_id)
        url = f"{reverse(route, args=[pk])}?{query}#id_{field}"
        place, message = finding_place(finding), finding_message(finding)
        shown.append(ShownFinding(finding.level, finding.code, place, message, url))
    return shown


def _target(finding: Finding, site_id: int) -> tuple[str, int | None, str]:
    record = finding.record
    assert record is not None, "a stored site always has its organisation"
    if finding.code == "missing-fuel":
        return "fuel-grid", site_id, f"{record.id}.fuel"
    if finding.code == "no-sources":
        return "engine-add", site_id, "name"
    if finding.code == "missing-source-figures":
        return "other-source-emissions", record.id, finding.field_name
    return _EDIT_ROUTES[type(record)], record.id, finding.field_name
