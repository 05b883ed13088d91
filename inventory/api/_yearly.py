"""Permits, payments, and the yearly forms of a site or of a whole organisation."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from ninja import Router, Status

from calculations.method.plant import PermitData, YearlyDetailsData
from calculations.snapshot import load_reference

from .._yearly.filed import filings
from .._yearly.overview import Overview
from .._yearly.papers import papers_of
from .._yearly.sites import load_site, load_sites
from ..access import get_record, lock, signed_in
from ..downloads import download
from ..exchange._permits import replace_permits, save_details
from ..exchange._yearly_json import plain, plain_values, yearly_json
from ..exchange.editing import edited, raw_values
from ..exchange.json_input import ambiguous_numbers
from ..exchange.refusal import RefusedError
from ..exchange.site_file import _Reader
from ..forms._yearly import FilingForm
from ..jobs._yearly_requests import (
    filed_name,
    find_declaration,
    request_declaration,
    request_everything,
    request_filing,
)
from ..models import FiledForm, Organisation, Role, Site
from ..records import own_fields, stored_values
from ..rules import Problem
from ..rules.fields import unknown_key
from ..rules.plant import plant_problems
from ..snapshot import load_plant
from .errors import ApiError
from .plant import Year
from .results import _ANSWERS, _FILES, _file_of
from .schemas import REFUSALS, Progress, _object, request_body
from .writing import body_of

router = Router(tags=["Yearly forms"])

_JSON: dict[Any, Any] = {200: dict[str, Any], **REFUSALS}
_FILE: dict[str, Any] = {"response": _ANSWERS, "openapi_extra": {"responses": {200: _FILES}}}


def _body(properties: dict[str, Any], example: dict[str, Any]) -> dict[str, Any]:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    content = {"application/json": {"schema": schema, "example": example}}
    return {"requestBody": {"required": True, "content": content}}


_PERMITS_BODY = _body(
    {"permits": {"type": "array", "items": _object(own_fields(PermitData))}},
    {"permits": [{"source": "0001", "substance": "0301", "from_year": 2025, "t_yr": 0.5}]},
)
_FILING_BODY = _body(
    {
        "keys": {"type": "array", "items": {"type": "string"}},
        "filed_on": {"type": "string", "format": "date"},
        "reason": {"type": "string"},
    },
    {"keys": ["fee:71:1:0123456789abcdef"], "filed_on": "2026-03-02"},
)


@router.get("/sites/{int:pk}/yearly/{int:year}", response=_JSON)
def read_yearly(request: HttpRequest, pk: int, year: Year) -> Any:
    """The same JSON as `yearly --json`."""
    site = get_record(signed_in(request), Site, pk)
    return yearly_json(load_site(site, year, with_previous=True))


@router.get("/sites/{int:pk}/permits/all", response=_JSON)
def read_permits(request: HttpRequest, pk: int) -> Any:
    plant = load_plant(get_record(signed_in(request), Site, pk))
    return {"permits": [raw_values(permit) for permit in plant.permits]}


@router.put("/sites/{int:pk}/permits/all", response=_JSON, openapi_extra=_PERMITS_BODY)
def put_permits(request: HttpRequest, pk: int) -> Any:
    """Replaces them all. The list is that of the site file."""
    user = signed_in(request)
    site, body = get_record(user, Site, pk, Role.ENGINEER), body_of(request)
    reader = _Reader(load_reference())
    reader.report("", *_key_problems(body, "permits"))
    permits = tuple(
        reader.record(PermitData, raw, f"permits.{index}")
        for index, raw in enumerate(reader.items(body.get("permits"), "permits"))
    )
    with transaction.atomic():
        lock(site)
        found = (
            () if reader.problems else plant_problems(replace(load_plant(site), permits=permits))
        )
        if problems := [*reader.problems, *(p for p in found if p.field.startswith("permits"))]:
            raise ApiError(422, problems)
        replace_permits(site, permits, user, "api")
    return read_permits(request, pk)


def _key_problems(body: dict[str, Any], required: str, *optional: str) -> Iterator[Problem]:
    known = [required, *optional]
    yield from (unknown_key(key, known) for key in body if key not in known)
    if not isinstance(body.get(required), list):
        yield Problem(required, gettext("Expected a list in square brackets."))


@router.get("/sites/{int:pk}/yearly/{int:year}/details", response=_JSON)
def read_details(request: HttpRequest, pk: int, year: Year) -> Any:
    """The advances paid, the costs to deduct and the measures of form 2-TP."""
    return raw_values(load_plant(get_record(signed_in(request), Site, pk)).yearly_details(year))


@router.patch(
    "/sites/{int:pk}/yearly/{int:year}/details",
    response=_JSON,
    openapi_extra=request_body(YearlyDetailsData, {"advance_1_rub": 26.7}),
)
def update_details(request: HttpRequest, pk: int, year: Year) -> Any:
    """A key left out keeps its value; null empties it."""
    user = signed_in(request)
    site, body = get_record(user, Site, pk, Role.ENGINEER), body_of(request)
    with transaction.atomic():
        lock(site)
        old = load_plant(site).yearly_details(year)
        new, problems = edited(YearlyDetailsData, old, body, load_reference())
        if new and new.year != year:
            problems.append(Problem("year", gettext("This is not the year in the address.")))
        if problems := problems or list(ambiguous_numbers(own_fields(YearlyDetailsData), body)):
            raise ApiError(422, problems)
        assert new is not None
        save_details(site, year, stored_values(new), user, "api")
    return raw_values(new)


@router.get("/organisations/{int:pk}/yearly/{int:year}", response=_JSON)
def read_organisation_year(request: HttpRequest, pk: int, year: Year) -> Any:
    """Each site's fee, each declaration's rows, and which forms are required, ready and filed."""
    sites = load_sites(get_record(signed_in(request), Organisation, pk).sites.all(), year)
    overview = Overview(sites, filings(pk, year, papers_of(sites)), year)
    return {
        "year": year,
        "fee_rub": plain(overview.fee_rub),
        "sites": [
            {
                "id": each.site.result.plant.site.id,
                "name": each.site.result.plant.site.name,
                "complete": each.site.complete,
                "fee_rub": plain(each.fee_rub),
                "form_2tp_required": each.needs_2tp,
            }
            for each in overview.sites.values()
        ],
        "declarations": {f.paper.subject: plain_values(rows) for f, rows in overview.declarations},
        "forms": [
            {
                "key": each.key,
                "kind": each.paper.kind,
                "site_ids": [site.result.plant.site.id for site in each.paper.sites.values()],
                "required": each.paper.required,
                "due": each.due,
                "missing": each.paper.lacking(),
                "filed_id": each.filed and each.filed.pk,
                "filed_on": each.filed and each.filed.filed_on,
                "needs_amending": each.differs,
            }
            for each in overview.filings
        ],
    }


@router.get("/organisations/{int:pk}/yearly/{int:year}/forms", **_FILE)
def fetch_everything(
    request: HttpRequest,
    response: HttpResponse,
    pk: int,
    year: Year,
    language: Literal["ru", "en"] = "ru",
) -> Any:
    """A ZIP of all the forms. While it is being made the answer is 202."""
    user = signed_in(request)
    record = get_record(user, Organisation, pk)
    if not record.sites.exists():
        raise ApiError(409, gettext("The organisation has no sites yet."))
    return _file_of(lambda: request_everything(user, record, year, language), response)


@router.get("/organisations/{int:pk}/yearly/{int:year}/declarations/{slug:region}", **_FILE)
def fetch_declaration(
    request: HttpRequest,
    response: HttpResponse,
    pk: int,
    year: Year,
    region: str,
    format: Literal["pdf", "docx", "xlsx"] = "pdf",
    language: Literal["ru", "en"] = "ru",
) -> Any:
    """The fee declaration of a region. While it is being made the answer is 202."""
    user = signed_in(request)
    record = get_record(user, Organisation, pk)
    if not (paper := find_declaration(record, year, region)):
        raise ApiError(
            404, gettext("No site of this region owes a fee for %(year)s.") % {"year": year}
        )
    return _file_of(lambda: request_declaration(user, record, paper, format, language), response)


@router.post(
    "/organisations/{int:pk}/yearly/{int:year}/filed",
    response={202: Progress, **REFUSALS},
    openapi_extra=_FILING_BODY,
)
def mark_as_filed(request: HttpRequest, pk: int, year: Year) -> Any:
    """Freezes forms by their `key`. The same request again tells how far that has come."""
    user = signed_in(request)
    record, body = get_record(user, Organisation, pk, Role.ENGINEER), body_of(request)
    problems = list(_key_problems(body, "keys", "filed_on", "reason"))
    day = body.get("filed_on") or timezone.localdate().isoformat()
    form = FilingForm({"filed_on": str(day), "reason": body.get("reason")})
    problems += (Problem(name, str(errors[0])) for name, errors in form.errors.items())
    if problems or not body["keys"]:
        raise ApiError(422, problems or [Problem("keys", gettext("This field is required."))])
    keys = {str(key) for key in body["keys"]}
    try:
        return Status(202, request_filing(user, record, year, keys=keys, **form.cleaned_data))
    except RefusedError as error:
        raise ApiError(409, error.messages[0]) from None


@router.get("/filed-forms/{int:pk}/pdf", response=REFUSALS, openapi_extra=_FILE["openapi_extra"])
def fetch_filed(request: HttpRequest, pk: int) -> Any:
    """The PDF that was kept when the form was marked as filed."""
    filed = get_record(signed_in(request), FiledForm, pk)
    return download(filed.checked_pdf(), filed_name(filed, "pdf", "ru"))
