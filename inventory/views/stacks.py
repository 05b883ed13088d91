"""Stacks and run groups."""

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations.method.plant import number_order

from ..access import get_record, signed_in
from ..forms._engine_ticks import GroupWithEnginesForm
from ..forms.other_sources import _x_is_north
from ..forms.sites import StackForm, next_stack_number
from ..models import Role, RunGroup, Site, Stack
from ..wording._site_map import coordinate_columns
from .editing import copy_of, delete_record, edit_record
from .lists import listing
from .pages import render_page


@require_safe
def stacks(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    found = listing(
        request,
        site.stacks.annotate(engine_count=Count("engines")),
        str,
        {
            "number": lambda stack: number_order(stack.number),
            "name": lambda stack: number_order(stack.name),
            "height": lambda stack: stack.height_m or 0,
            "diameter": lambda stack: stack.diameter_m or 0,
            "engines": lambda stack: stack.engine_count,
        },
    )
    run_groups = site.run_groups.annotate(engine_count=Count("engines")).order_by("pk")
    axes = coordinate_columns(_x_is_north(site))
    rows = [(stack, [getattr(stack, name) for name in axes]) for stack in found.page]
    context = {"listing": found, "axes": axes.values(), "rows": rows, "run_groups": run_groups}
    return render_page(request, "sites/stacks.html", site, context)


def add_stack(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    stack = Stack(site=site, number=next_stack_number(site))
    return edit_record(request, StackForm, stack, gettext("New stack"))


def edit_stack(request: HttpRequest, pk: int) -> HttpResponse:
    stack = get_record(signed_in(request), Stack, pk, Role.ENGINEER)
    title = gettext("Stack %(number)s") % {"number": stack.number}
    return edit_record(request, StackForm, stack, title)


def copy_stack(request: HttpRequest, pk: int) -> HttpResponse:
    stack = get_record(signed_in(request), Stack, pk, Role.ENGINEER)
    copy = copy_of(stack, number=next_stack_number(stack.site, stack.number), x_m=None, y_m=None)
    return edit_record(request, StackForm, copy, gettext("New stack"))


def delete_stack(request: HttpRequest, pk: int) -> HttpResponse:
    stack = get_record(signed_in(request), Stack, pk, Role.ENGINEER)
    return _delete_link(request, stack, gettext("These engines will have no stack: %(numbers)s."))


def add_run_group(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    return _run_group_form(request, RunGroup(site=site), gettext("New run group"))


def edit_run_group(request: HttpRequest, pk: int) -> HttpResponse:
    group = get_record(signed_in(request), RunGroup, pk, Role.ENGINEER)
    return _run_group_form(request, group, gettext("Run group"))


def copy_run_group(request: HttpRequest, pk: int) -> HttpResponse:
    group = get_record(signed_in(request), RunGroup, pk, Role.ENGINEER)
    copy = copy_of(group, name=gettext("%(name)s (copy)") % {"name": group.name})
    return _run_group_form(request, copy, gettext("New run group"))


def _run_group_form(request: HttpRequest, group: RunGroup, title: str) -> HttpResponse:
    template = "sites/run_group_form.html"
    return edit_record(request, GroupWithEnginesForm, group, title, template=template)


def delete_run_group(request: HttpRequest, pk: int) -> HttpResponse:
    group = get_record(signed_in(request), RunGroup, pk, Role.ENGINEER)
    return _delete_link(
        request, group, gettext("These engines will count as running all at once: %(numbers)s.")
    )


def _delete_link(request: HttpRequest, link: Stack | RunGroup, consequence: str) -> HttpResponse:
    numbers = sorted(link.engines.values_list("number", flat=True), key=number_order)
    told = [consequence % {"numbers": ", ".join(numbers)}] if numbers else []
    if numbers or link.site.engines.exclude(earlier=[]).exists():
        told.append(
            gettext(
                "This applies to earlier years too. To keep them, leave it in place and edit its "
                "engines as a change from a given year."
            )
        )
    return delete_record(request, link, consequences=told, back=link.get_absolute_url())
