"""Forms for what a report holds besides figures: its details, attachments and site plan."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import Attachment, ReportDetails, SitePlan, StoredFile
from ..rules import uploads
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


class UploadForm(RecordForm):
    """For a record with a `file`. A stored record keeps its file unless another is chosen."""

    upload = forms.FileField(label=_("File"))
    accept: str
    content = b""

    def check(self, content: bytes) -> None:
        raise NotImplementedError

    def kind_of_file(self) -> str:
        raise NotImplementedError

    def set_up(self) -> None:
        field = self.fields["upload"]
        field.widget.attrs["accept"] = self.accept
        field.required = not self.instance.pk
        field.help_text = self.kind_of_file() % {"most": settings.MAX_UPLOAD_BYTES // 2**20}
        if self.instance.pk:
            field.help_text += " " + gettext("Leave empty to keep the present file.")

    def clean_upload(self) -> Any:
        if upload := self.cleaned_data["upload"]:
            uploads.check_size(upload.size)
            content = upload.read()
            self.check(content)
            self.content = content
        return upload

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.content:  # a browser never refills a file input
            self.add_error("upload", gettext("The file is fine, but choose it again."))

    def save(self, commit: bool = True) -> Any:
        if self.content:
            self.instance.file_id = StoredFile.put(self.content)
        return super().save(commit)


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


class SitePlanForm(UploadForm):
    sections = [
        Section("", ["upload"]),
        Section(
            _("Place on the map"),
            ["left_m bottom_m width_m"],
            _(
                "In the coordinates of the sources, with north at the top of the image. "
                "The height follows from the image's proportions."
            ),
        ),
    ]
    accept = ".png,.jpg,.jpeg,image/png,image/jpeg"

    class Meta:
        model = SitePlan
        fields = ["left_m", "bottom_m", "width_m"]

    def check(self, content: bytes) -> None:
        uploads.check_image(content)

    def kind_of_file(self) -> str:
        return gettext("A PNG or JPEG image of up to %(most)s MB.")

    def set_up(self) -> None:
        super().set_up()
        if not self.instance.pk:  # two people may both find the site without a plan
            self.guard_conflicts()
