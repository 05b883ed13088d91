from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.models import Edition

from ..access import permitted
from ..models import Organisation, Role, RunGroup, Site, Stack
from .base import RecordForm, Section, SectionedForm, fields_of
from .other_sources import _UNUSUAL_OUTLET, _SourceForm, free_number

_NO_CODE = "не присвоен"  # what the Russian report says of a site that is not yet registered

SECTIONS = [
    Section("", ["name", "code category oktmo", "address", "town"]),
    Section(
        _("Text of section 1 of the report"),
        ["activity", "surroundings", "protection_zone", "responsible"],
    ),
    Section(_("Who prepares the report"), ["preparers", "developer"]),
    Section(
        _("Calculation settings"),
        ["edition", "no2_share flow_convention", "climate_zone", "protected_territory"],
        folded=True,
    ),
    Section(_("Numbering of sources"), ["freed_numbers", "numbering_scheme"], folded=True),
]
STACK_SECTIONS = [
    Section("", ["number name", "height_m diameter_m"]),
    Section(
        _("Position on the map"),
        ["x_m y_m"],
        hint=_("In metres from any origin, the same for the whole site."),
    ),
    _UNUSUAL_OUTLET,
]


def usable_editions() -> list[Edition]:
    return [edition for edition in Edition.objects.all() if not edition.empty_cells]


def next_stack_number(site: Site, beside: str = "") -> str:
    return free_number(site, "organised", beside)


class NewSiteForm(SectionedForm, forms.Form):
    """Only a name and whose it is, so that the first figures are one more form away."""

    name = Site._meta.get_field("name").formfield()
    organisation = forms.ModelChoiceField(
        Organisation.objects.none(),
        label=_("Organisation"),
        required=False,
        empty_label=_("A new organisation"),
    )
    organisation_name = forms.CharField(
        label=_("Name of the new organisation"), max_length=500, required=False
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        organisations = permitted(user, Organisation, Role.ENGINEER).order_by("name")
        choice = self.fields["organisation"]
        assert isinstance(choice, forms.ModelChoiceField)
        choice.queryset = organisations
        self.fields["name"].widget.attrs["autofocus"] = True
        if not organisations:
            del self.fields["organisation"]
            self.fields["organisation_name"].required = True
            self.fields["organisation_name"].label = gettext("Organisation")
            return
        self.fields["organisation_name"].widget.attrs["data-only-without"] = "id_organisation"
        if len(organisations) == 1:
            self.initial.setdefault("organisation", organisations[0].pk)

    def clean_name(self) -> str:
        return str(Site._meta.get_field("name").clean(self.cleaned_data["name"], None))

    def clean_organisation_name(self) -> str:
        if self.cleaned_data.get("organisation") or "organisation" in self.errors:
            return ""
        if not self.cleaned_data["organisation_name"]:
            raise ValidationError(gettext("Choose an organisation, or name a new one."))
        field = Organisation._meta.get_field("name")
        return str(field.clean(self.cleaned_data["organisation_name"], None))

    def clean(self) -> None:
        """The browser's Back button brings this form back filled in, with its site already made."""
        organisation, name = self.cleaned_data.get("organisation"), self.cleaned_data.get("name")
        if organisation and (site := organisation.sites.filter(name=name).first()):
            text = gettext("The organisation already has this site. Give another name, or open it:")
            link = format_html('{} <a href="{}">{}</a>', text, site.get_absolute_url(), name)
            self.add_error("name", link)


class SiteForm(RecordForm):
    sections = SECTIONS

    class Meta:
        model = Site
        fields = fields_of(SECTIONS)
        help_texts = {
            "code": _(
                "For example 71-0189-000001-П. Before the first inventory there is none: write "
                "«нет»."
            ),
            "category": _(
                "As in the state register; before registration, the expected one. It decides the "
                "fee and the yearly forms."
            ),
            "oktmo": _("Needed for the fee declaration."),
            "activity": _("What the site does, and what its engines are for."),
            "protection_zone": _("Its size and the decision that set it, or that there is none."),
        }

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        return _NO_CODE if code.casefold() in ("нет", "отсутствует", "none", "-", "—") else code

    def set_up(self) -> None:
        field = self.fields["edition"]
        assert isinstance(field, forms.ModelChoiceField)
        editions = usable_editions()
        default = next((edition.name for edition in editions if edition.is_default), "")
        field.empty_label = gettext("The default, now %(name)s") % {"name": default}
        field.queryset = Edition.objects.filter(pk__in=[edition.pk for edition in editions])


class StackForm(_SourceForm):
    sections = STACK_SECTIONS

    class Meta:
        model = Stack
        fields = fields_of(STACK_SECTIONS)

    def set_up(self) -> None:
        self.explain_number("organised")

    def clean_number(self) -> str:
        return self.number_not_among("other_sources")


class RunGroupForm(RecordForm):
    class Meta:
        model = RunGroup
        fields = ["name", "running_at_once"]
