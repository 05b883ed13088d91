from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.fields import LineField

from .base import SectionedForm


class IssueForm(forms.Form):
    # Which revision and which data the user was looking at.
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=100_000)
    seen_sha256 = forms.CharField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Reason for the correction"),
        widget=forms.Textarea({"rows": 2}),
        required=False,
        help_text=_("It is printed in the report, with the list of what changed."),
    )

    def clean_reason(self) -> Any:
        return LineField(max_length=2000, blank=True).clean(self.cleaned_data["reason"], None)


class _AcceptanceForm(SectionedForm, forms.Form):
    reason = forms.CharField(
        label=_("Why it may stand"),
        widget=forms.Textarea({"rows": 3, "autofocus": True}),
        help_text=_(
            "It is kept with the issued report, and is not printed in it. It lapses if the facts "
            "change."
        ),
    )

    def clean_reason(self) -> Any:
        return LineField(max_length=500).clean(self.cleaned_data["reason"], None)
