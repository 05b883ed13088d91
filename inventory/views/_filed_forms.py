"""Marking a year's forms as filed, and the page of a form that is."""

import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext, pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.method.form_2tp import DECIMALS
from calculations.numbers import decimal_separator

from .._document_kinds import DOCUMENT_KINDS
from .._yearly.filed import Filing, changes, filings
from .._yearly.papers import papers_of
from .._yearly.sites import Sites, frozen_inputs, load_sites
from ..access import get_record, signed_in
from ..differences import Difference, _yearly_differences
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..forms._yearly import FilingForm
from ..frozen import FrozenInputs
from ..jobs._yearly_requests import filed_name, request_copy, request_filing
from ..models import FiledForm, Organisation, Role
from ..reports._fee_summary import ROW_NAMES
from ..reports._working import roubles
from ..reports.document import Cell, fixed_cell, g_s_cell, t_yr_cell
from ..wording.figures import MISSING
from ._organisation_year import asked_document, follow
from .home import year_for
from .pages import render_page, year_choices

_PER_PAGE = 50
# How each form prints a column.
_CELLS: dict[str, Mapping[str, Callable[[Decimal | None], Cell]]] = {
    "fee": dict.fromkeys("345678", t_yr_cell) | dict.fromkeys(("", "15", "16", "17"), roubles),
    "pek": dict.fromkeys("78", g_s_cell),
    "dvos": {"5": g_s_cell} | dict.fromkeys("678", t_yr_cell),
}


def mark(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    record = get_record(user, Organisation, pk, Role.ENGINEER if posted else Role.VIEWER)
    year = year_for(request, record.sites.all())
    form, keys = FilingForm(request.POST if posted else None), request.POST.getlist("form")
    if form.is_valid():
        try:
            if not keys:
                raise RefusedError(gettext("Tick at least one form."))
            return redirect(request_filing(user, record, year, keys=keys, **form.cleaned_data))
        except RefusedError as error:
            form.add_error(None, str(error))
    kind, subject = request.GET.get("kind"), request.GET.get("subject")
    papers = [
        paper
        for paper in papers_of(load_sites(record.sites.all(), year))
        if kind in (None, paper.kind) and subject in (None, paper.subject)
    ]

    def row(filing: Filing) -> dict[str, Any]:
        # The ДВОС is not filed every year, so it is ticked only when asked for.
        is_offered = (filing.is_owed and (filing.due or filing.differs or kind)) or subject
        return {
            "filing": filing,
            "lacking": [] if filing.is_settled else filing.paper.lacking(),
            "ticked": filing.key in keys if posted else is_offered,
        }

    found = filings(pk, year, papers)
    shown = [f for f in found if f.filed or f.paper.required is not False or subject]
    if not any(each.differs for each in shown):
        del form.fields["reason"]
    current = {each.filed.pk for each in found if each.filed}
    earlier = (
        [] if kind or subject else record.filed_forms.filter(year=year).exclude(pk__in=current)
    )
    context = {
        "organisation": record,
        "year": year,
        "years": year_choices(year),
        "form": form,
        "rows": (rows := [row(each) for each in shown]),
        "can_mark": any(not (each["lacking"] or each["filing"].is_settled) for each in rows),
        "earlier": earlier,
    }
    return render_page(request, "organisations/filing.html", record, context)


def filed_form(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    filed = get_record(user, FiledForm, pk)
    if request.method == "POST":
        asked = asked_document(request, DOCUMENT_KINDS["filed-copy"].formats)
        return follow(request, lambda: request_copy(user, filed, *asked), filed.get_absolute_url())
    same = {"year": filed.year, "kind": filed.kind, "subject": filed.subject}
    versions = list(filed.organisation.filed_forms.filter(**same))
    sites = filed.organisation.sites.all()
    today = load_sites(
        sites if filed.kind == "fee" else sites.filter(uid=filed.subject), filed.year
    )
    papers = (p for p in papers_of(today) if (p.kind, p.subject) == (filed.kind, filed.subject))
    paper = next(papers, None)
    changed = list(changes(filed.figures, paper.spelled())) if paper else []
    then = frozen_inputs(zlib.decompress(filed.inputs.content).decode()) if changed else {}
    names = {uid: each.plant.site.name for uid, each in then.items()}
    names |= {uid: each.result.plant.site.name for uid, each in today.items()}
    # A change at a site whose own figures stand is no cause.
    moved = then.keys() & {key[0] for key, _, _ in changed} or then.keys()
    then = {uid: inputs for uid, inputs in then.items() if uid in moved}
    page = Paginator(changed, _PER_PAGE).get_page(request.GET.get("figures"))
    context = {
        "organisation": filed.organisation,
        "filed": filed,
        "year": filed.year,
        "versions": versions,
        "is_latest": versions[0] == filed,
        "is_gone": paper is None,
        "changed": page,
        "changes": [
            (_place(key, names), *_as_printed(filed.kind, key[-2], key[-1], texts))
            for key, *texts in page
        ],
        "causes": Paginator(list(_causes(then, today, filed.year)), _PER_PAGE).get_page(
            request.GET.get("causes")
        ),
    }
    return render_page(request, "organisations/filed.html", filed.organisation, context)


def _tonnes(value: Decimal | None) -> Cell:
    return fixed_cell(value, DECIMALS)


def _as_printed(kind: str, row: str, column: str, texts: Sequence[str]) -> list[str]:
    """To the form's own digits, unless that would hide the difference."""
    is_tonnes = kind == "2tp" and row[0] in "125"  # its other sections also count, and hold roubles
    if cell := _tonnes if is_tonnes else _CELLS.get(kind, {}).get(column):
        printed = [cell(Decimal(text) if text else None).text for text in texts]
        if len(set(printed)) > 1:
            return printed
    return [text.replace(".", decimal_separator()) or MISSING for text in texts]


def _causes(then: Mapping[str, FrozenInputs], today: Sites, year: int) -> Iterator[Difference]:
    for uid in filter(today.__contains__, then):
        result = today[uid].result
        new = FrozenInputs(result.plant, result.reference)
        for each in _yearly_differences(then[uid], new, year):
            yield replace(each, place=f"{result.plant.site.name}. {each.place}")


def _place(key: tuple[str, ...], names: Mapping[str, str]) -> str:
    uid, source, code, row, column = key
    parts = [
        names.get(uid, ""),
        source and f"{pgettext('yearly forms', 'Source') if uid else gettext('OKTMO')} {source}",
        code,
        row and gettext("row %(row)s") % {"row": row.partition(".")[0]},
        pgettext("of a form", "column %(column)s") % {"column": column}
        if column
        else str(ROW_NAMES[row]),
    ]
    return ", ".join(filter(None, parts))


@require_safe
@never_cache
def filed_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    filed = get_record(signed_in(request), FiledForm, pk)
    return download(filed.checked_pdf(), filed_name(filed, "pdf", "ru"))
