"""Forms for what a report holds besides figures: its details and attachments."""

from pathlib import PurePath

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Attachment, ReportDetails
from ..rules import uploads
from ._site_plan import SitePlanForm  # noqa: F401 (importable from here, as released)
from ._uploads import UploadForm
from .base import RecordForm, Section


class ReportDetailsForm(RecordForm):
    class Meta:
        model = ReportDetails
        fields = ["approval_date", "previous_inventory"]
        help_texts = {
            "previous_inventory": _(
                "Printed in section 1: when the last inventory was made and which sources have "
                "been added or removed since, or that this is the first."
            )
        }

    def set_up(self) -> None:
        if not self.instance.pk:  # two people may both find the year's details empty
            self.guard_conflicts()


class AttachmentForm(UploadForm):
    sections = [Section("", ["upload", "title", "year"])]
    accept = ".pdf,application/pdf"

    class Meta:
        model = Attachment
        fields = ["title", "year"]
        help_texts = {"title": _("As the report's contents will list it.")}

    def check(self, content: bytes) -> None:
        uploads.check_pdf(content)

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
