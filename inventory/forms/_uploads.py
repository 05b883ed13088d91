"""The form of a record that holds an uploaded file."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import StoredFile
from ..rules import uploads
from .base import RecordForm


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
