import re

from django.utils.translation import gettext_lazy as _

from ..models import Organisation
from .base import RecordForm, Section, fields_of

SECTIONS = [
    Section("", ["name", "short_name"]),
    Section(
        _("Requisites"),
        ["inn kpp ogrn", "okpo okved", "address", "head_position head_name"],
        hint=_("They are printed in the report. A draft can be made without them."),
    ),
    Section(
        _("Legal form, or a sole trader's details"),
        ["legal_form location", "identity_document"],
        hint=_(
            "The legal form is read from the name where it can be. A sole trader is known by an "
            "OGRN of 15 digits: give the place of residence as the address, and the identity "
            "document here."
        ),
        folded=True,
    ),
]


class OrganisationForm(RecordForm):
    sections = SECTIONS

    class Meta:
        model = Organisation
        fields = fields_of(SECTIONS)

    def clean_okved(self) -> str:
        """A Russian number pad types 86,10 for 86.10."""
        code: str = self.cleaned_data["okved"]
        return code.replace(",", ".") if re.fullmatch(r"\d\d(,\d\d?){1,2}", code) else code
