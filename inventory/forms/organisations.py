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
]


class OrganisationForm(RecordForm):
    sections = SECTIONS

    class Meta:
        model = Organisation
        fields = fields_of(SECTIONS)
