from contextlib import nullcontext
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Edition
from ..models.editions import BOUND_NAMES, CONTENT
from .base import ReferenceAdmin, ReferenceForm
from .edition_form import TABLE_NAMES, EditionForm


class _CitationForm(ReferenceForm):
    class Meta:
        model = Edition
        fields = ["list_entry", "listed_title"]
        widgets = dict.fromkeys(fields, forms.Textarea({"rows": 2, "class": "vLargeTextField"}))


@admin.register(Edition)
class EditionAdmin(ReferenceAdmin):
    intro = _(
        "A site is calculated by the edition that it has chosen, or else by the default one. "
        "Edits show in the next calculation. To enter a new edition, copy the nearest one."
    )
    form = EditionForm
    fields = ["name", "title", "mark", "source"]
    list_display = ["name", "state", "is_default", "chosen_by", "mark", "citation"]
    key_names = {**TABLE_NAMES, **BOUND_NAMES}

    @admin.display(description=_("Readiness"))
    def state(self, edition: Edition) -> str:
        if edition.locked:
            return gettext("Locked by an issued report")
        if empty := edition.empty_cells:
            return gettext("Incomplete, empty cells: %(count)s") % {"count": empty}
        return gettext("Ready for use")

    @admin.display(description=_("Sites that have chosen it"))
    def chosen_by(self, edition: Edition) -> int:
        return edition.sites.count()

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """A post to a locked edition reaches the form, which refuses it and keeps the input."""
        read_only = obj is not None and obj.locked and request.method != "POST"
        return super().has_change_permission(request, obj) and not read_only

    def deletion_refusal(self, record: Edition) -> str:
        if record.locked:
            return gettext("It cannot be deleted: an issued report used it.")
        if record.is_default:
            return gettext("It cannot be deleted while it is the default.")
        if record.in_use:
            return gettext("It cannot be deleted while a site uses it.")
        return super().deletion_refusal(record)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """`?copy=<id>` starts the new edition from a stored one."""
        original = self.get_object(request, request.GET["copy"]) if "copy" in request.GET else None
        if original is None:
            return {}
        values = {name: getattr(original, name) for name in CONTENT}
        return values | {"name": gettext("%(name)s (copy)") % {"name": original.name}}

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        # The form's instance holds refused input; the page's notes are about what is stored.
        stored = Edition.objects.filter(pk=kwargs["obj"].pk).first() if kwargs["obj"] else None
        context |= {
            "stored": stored,
            "may_edit_editions": self.has_change_permission(request),
            "show_save_and_add_another": False,
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Edition, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if obj.empty_cells:
            self.message_user(request, _incomplete(obj), messages.WARNING)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.make_default_view)
        own = path("<path:object_id>/make-default/", view, name=self.route("make_default"))
        cite = self.admin_site.admin_view(self.citation_view)
        citation = path("<path:object_id>/citation/", cite, name=self.route("citation"))
        return [own, citation, *super().get_urls()]

    def citation_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """A page of its own, as a locked edition can still be cited."""
        if not self.has_change_permission(request):
            raise PermissionDenied
        posted = request.method == "POST"
        with transaction.atomic() if posted else nullcontext():
            edition = self.get_object(request, unquote(object_id))
            if edition is None:
                raise Http404
            form = _CitationForm(request.POST if posted else None, instance=edition)
            if form.is_valid():
                form.save()
                messages.success(request, gettext("Saved."))
                return redirect(self.url("changelist"))
        page = {
            **self.admin_site.each_context(request),
            "title": gettext("The ministry's list of methods"),
            "subtitle": edition.name,
            "opts": self.opts,
            "record": edition,
            "form": form,
        }
        return TemplateResponse(request, "admin/calculations/edition/citation.html", page)

    @admin.display(description=_("The ministry's list of methods"))
    def citation(self, edition: Edition) -> str:
        text = edition.list_entry or gettext("Enter the entry")
        return format_html('<a href="{}">{}</a>', self.url("citation", edition.pk), text)

    def make_default_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        with transaction.atomic():
            edition = self.get_object(request, unquote(object_id))
            if edition is None:
                raise Http404
            if edition.empty_cells:
                self.message_user(request, _incomplete(edition), messages.ERROR)
                return redirect(self.url("change", edition.pk))
            if request.method == "POST":
                edition.is_default = True
                edition.save()
                done = gettext("“%(name)s” is now the default edition.") % {"name": edition.name}
                messages.success(request, done)
                return redirect(self.url("changelist"))
        page = {
            **self.admin_site.each_context(request),
            "title": gettext("Make it the default"),
            "subtitle": edition.name,
            "opts": self.opts,
            "record": edition,
        }
        return TemplateResponse(request, "admin/calculations/edition/make_default.html", page)


def _incomplete(edition: Edition) -> str:
    return gettext(
        "“%(name)s” has empty cells (%(count)s). Until they are filled, no site can choose it "
        "and it cannot be the default."
    ) % {"name": edition.name, "count": edition.empty_cells}
