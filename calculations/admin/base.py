"""What the pages of all reference data share."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import NestedObjects, unquote
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import DEFAULT_DB_ALIAS, transaction
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from ..conflicts import ConflictGuard
from ..fields import LineField
from ..history import value_text
from .history import entries_of

_ENTRIES_ON_A_PAGE = 50
_LONG_LINE = 200


class ReferenceForm(ConflictGuard, forms.ModelForm):
    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        self.set_up()
        if not self.instance._state.adding:
            self.guard_conflicts()

    def set_up(self) -> None:
        """Override to add fields and their initial values."""


def number_column(model: type[Model], name: str) -> Callable[[Model], str]:
    """A list's column for a number. It is stored as text, so the database cannot sort it."""

    def column(record: Model) -> str:
        return value_text(getattr(record, name))

    column.__name__ = f"number_{name}"
    label = next(field.verbose_name for field in model._meta.fields if field.name == name)
    return admin.display(description=label)(column)


class ReferenceAdmin(admin.ModelAdmin):
    form = ReferenceForm
    actions = None
    show_facets = admin.ShowFacets.NEVER
    intro: StrOrPromise = ""  # above the list and the form
    # Words for the keys within a JSON field, for the history.
    key_names: dict[str, StrOrPromise] = {}

    def deletion_refusal(self, record: Any) -> str:
        """Why the record must stay. Sites are not named: an administrator may not see them."""
        collector = NestedObjects(using=DEFAULT_DB_ALIAS)
        collector.collect([record])
        return gettext("It cannot be deleted while a site uses it.") if collector.protected else ""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        allowed = super().has_delete_permission(request, obj)
        return allowed and not (obj and self.deletion_refusal(obj))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """Plant data and site files name a record by its key, so the key never changes."""
        key = self.opts.pk
        fixed = [key.name] if obj and isinstance(key, LineField) else []
        return [*fixed, *super().get_readonly_fields(request, obj)]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if isinstance(db_field, LineField) and (db_field.max_length or 0) >= _LONG_LINE:
            kwargs["widget"] = forms.Textarea({"rows": 2, "class": "vLargeTextField"})
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        if request.method == "POST" and transaction.get_connection().in_atomic_block:
            # Rules span rows, so writers to one table take turns. The tables are small.
            list(self.model.objects.select_for_update().order_by("pk").values_list("pk"))
        return super().get_object(request, object_id, from_field)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        """In Python, because SQLite folds the case of Latin letters only."""
        words = search_term.casefold().split()
        if not words:
            return queryset, False
        rows = queryset.values_list("pk", *self.search_fields)
        texts = {pk: " ".join(map(str, values)).casefold() for pk, *values in rows}
        found = [pk for pk, text in texts.items() if all(word in text for word in words)]
        return queryset.filter(pk__in=found), False

    def route(self, action: str) -> str:
        return f"{self.opts.app_label}_{self.opts.model_name}_{action}"

    def url(self, action: str, *args: object) -> str:
        return reverse(f"admin:{self.route(action)}", args=args)

    def get_urls(self) -> list[URLPattern]:
        changes = self.admin_site.admin_view(self.history_view)
        return [path("changes/", changes, name=self.route("changes")), *super().get_urls()]

    # Django's own titles put a noun into a sentence, which Russian would have to decline.
    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        page = {"title": capfirst(self.opts.verbose_name_plural), "intro": self.intro}
        return super().changelist_view(request, page | (extra_context or {}))

    def message_user(
        self, request: HttpRequest, message: Any, level: Any = messages.INFO, *args: Any, **kw: Any
    ) -> None:
        """In Russian, Django's notes of success take every noun for masculine."""
        if level == messages.SUCCESS:
            deleted = request.path.endswith("/delete/")
            message = gettext("Deleted.") if deleted else gettext("Saved.")
        super().message_user(request, message, level, *args, **kw)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        record = kwargs.get("obj")
        stored = record is not None and not record._state.adding
        context |= {
            "title": capfirst(self.opts.verbose_name),
            "intro": self.intro,
            "deletion_refusal": self.deletion_refusal(record) if stored else "",
        }
        return super().render_change_form(request, context, *args, **kwargs)

    def delete_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        record = self.get_object(request, unquote(object_id))
        if record and self.has_view_permission(request) and (why := self.deletion_refusal(record)):
            self.message_user(request, why, messages.ERROR)
            return redirect(self.url("change", object_id))
        return super().delete_view(request, object_id, extra_context)

    def history_view(
        self, request: HttpRequest, object_id: str | None = None, extra_context: Any = None
    ) -> HttpResponse:
        """Of one record or, with no id, of all, deleted ones included. It offers no way back."""
        if not self.has_view_permission(request):
            raise PermissionDenied
        record = None
        if object_id is not None and not (record := self.get_object(request, unquote(object_id))):
            raise Http404
        row_models = [inline.model for inline in self.inlines]
        entries = entries_of(self.model, row_models, record, self.key_names)
        page = {
            **self.admin_site.each_context(request),
            "title": gettext("History of changes"),
            "subtitle": str(record or capfirst(self.opts.verbose_name_plural)),
            "opts": self.opts,
            "record": record,
            "entries": Paginator(entries, _ENTRIES_ON_A_PAGE).get_page(request.GET.get("page")),
        }
        return TemplateResponse(request, "admin/calculations/history.html", page)
