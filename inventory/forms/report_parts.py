"""Forms for what a report holds besides figures: its details and attachments."""

from pathlib import PurePath

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Attachment, ReportDetails
from ..rules import uploads
from ._site_plan import SitePlanForm  # noqa: F401 (importable from here, as released)
from ._uploads import UploadForm
from .base import RecordForm, Section, fields_of

_DETAILS = [
    Section("", ["approval_date", "decision", "output", "previous_inventory", "air_measures"]),
    Section(
        _("A correction is needed"),
        ["circumstance", "circumstance_date"],
        hint=_(
            "For what the data cannot show, such as an inspector's finding or a change in the law, "
            "and to date a change. The year allowed for correcting runs from this day."
        ),
        folded=True,
    ),
]


class ReportDetailsForm(RecordForm):
    sections = _DETAILS

    class Meta:
        model = ReportDetails
        fields = fields_of(_DETAILS)
        help_texts = {
            "decision": _("The order's number and date, and the dates of the work."),
            "output": _("Of goods, work or services, such as the electricity generated."),
            "previous_inventory": _(
                "When the last inventory was made, what has changed since and why, or “This is the "
                "first inventory”. If it was issued here, the report names it and lists the "
                "changes itself: give only their causes."
            ),
            "air_measures": _("Since the previous inventory."),
        }

    def set_up(self) -> None:
        if not self.instance.pk:  # two people may both find the year's details empty
            self.guard_conflicts()


class AttachmentForm(UploadForm):
    sections = [Section("", ["upload", "title", "kind", "year"])]
    accept = ".pdf,application/pdf"
    warning = ""  # shown once it is saved

    class Meta:
        model = Attachment
        fields = ["title", "kind", "year"]
        help_texts = {"title": _("As the report's contents will list it.")}

    def check(self, content: bytes) -> None:
        self.warning = uploads.check_pdf(content)

    def kind_of_file(self) -> str:
        return gettext("A PDF of up to %(most)s MB.")

    def set_up(self) -> None:
        super().set_up()
        if not self.instance.pk:
            self.fields["title"].required = False
            self.fields["title"].widget.attrs["placeholder"] = gettext("The name of the file")

    def clean(self) -> None:
        super().clean()
        upload = self.cleaned_data.get("upload")
        if upload and self.cleaned_data.get("title") == "":
            self.cleaned_data["title"] = PurePath(upload.name).stem.strip() or upload.name
