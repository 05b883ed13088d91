"""Uploads, and the choices made on a spreadsheet's preview."""

import re
from collections import defaultdict
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from ..access import permitted
from ..exchange.sheets.choices import Choices, ColumnChoice
from ..exchange.sheets.columns import COLUMNS
from ..exchange.sheets.grid import MOST_COLUMNS, MOST_SHEETS
from ..exchange.sheets.hints import value_text
from ..models import Organisation, Role
from ..rules.uploads import check_size
from .base import SectionedForm

_COLUMN_FIELD = re.compile(r"(s[0-9]{1,3}-|)key-([0-9]{1,10})")
_ANSWER = "answer-"
_UNANSWERED = "?"
_UNDECIDED = ("", _("As the file shows"))


def _within_limit(file: UploadedFile) -> None:
    check_size(file.size or 0)


def _file_field(label: Any, accept: str) -> forms.FileField:
    widget = forms.FileInput({"accept": accept})
    return forms.FileField(label=label, validators=[_within_limit], widget=widget)


class SheetUploadForm(SectionedForm, forms.Form):
    file = _file_field(
        _("Spreadsheet"), ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.docx,.htm,.html,.mht,.xml"
    )


class SiteFileForm(SectionedForm, forms.Form):
    file = _file_field(_("Site file"), ".json")
    organisation = forms.ModelChoiceField(
        Organisation.objects.none(),
        label=_("Add the site to"),
        required=False,
        empty_label=_("A new organisation, with the details in the file"),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        organisations = permitted(user, Organisation, Role.ENGINEER).order_by("name")
        self.fields["organisation"].queryset = organisations  # type: ignore[attr-defined]


def _as_in_sheet(key: str, **options: Any) -> Any:
    """A field that takes what the sheet's column would."""
    field = COLUMNS[key].field
    form_field = field.formfield(required=False, **options)
    assert form_field
    form_field.validators.append(lambda value: field.clean(value, None))
    return form_field


class ChoicesForm(forms.Form):
    """The fields of the columns are drawn by the page, from how the sheet was understood."""

    sheet = forms.CharField(required=False, strip=False)
    sheet_shown = forms.CharField(required=False, strip=False)
    year = _as_in_sheet("year", label=_("Year of the figures"))
    density_kg_l = _as_in_sheet("density_kg_l", label=_("Density where none is given, kg/l"))
    decimal_sign = forms.ChoiceField(
        label=_("How to read 1,250 and 1.250"),
        required=False,
        choices=[
            _UNDECIDED,
            (",", _("Decimal comma: 1,250 is 1¼, 1.250 is 1250")),
            (".", _("Decimal point: 1.250 is 1¼, 1,250 is 1250")),
        ],
    )
    date_order = forms.ChoiceField(
        label=_("How to read 01/02/2024"),
        required=False,
        choices=[_UNDECIDED, ("dmy", _("1 February 2024")), ("mdy", _("2 January 2024"))],
    )
    day_of_bare_year = forms.ChoiceField(
        label=_("Day to take where a date is only a year"),
        required=False,
        choices=[("", "—"), ("first", _("1 January")), ("last", _("31 December"))],
        help_text=_("It affects that year's figures only."),
    )
    latin_b = forms.ChoiceField(
        label=_("Group for Latin B where the power does not tell"),
        required=False,
        choices=[("", "—"), ("Б", "Б"), ("В", "В")],
    )
    QUESTIONS = (
        "year",
        "density_kg_l",
        "decimal_sign",
        "date_order",
        "day_of_bare_year",
        "latin_b",
    )

    def __init__(self, *args: Any, **kwargs: Any):
        super().__init__(*args, **kwargs)
        # Choices made for one sheet's columns say nothing of another's.
        self.is_same_sheet = self.data.get("sheet") in (None, self.data.get("sheet_shown"))
        names = (_COLUMN_FIELD.fullmatch(name) for name in self.data if self.is_same_sheet)
        self.columns = [
            (name[1], name[2])
            for name in names
            if name and self.data[name[0]] != _UNANSWERED and self._has_same_headings(name[1])
        ][: MOST_COLUMNS * MOST_SHEETS]
        for prefix, index in self.columns:
            if f"{prefix}year-{index}" in self.data:
                self.fields[f"{prefix}year-{index}"] = _as_in_sheet("year")

    def _has_same_headings(self, prefix: str) -> bool:
        shown = self.data.get(f"{prefix}headings_shown")
        return self.data.get(f"{_ANSWER}{prefix}headings", shown) == shown

    def choices(self) -> Choices:
        """Those that are valid."""
        self.full_clean()
        cleaned = self.cleaned_data if self.is_bound else {}
        columns: dict[str, dict[int, ColumnChoice]] = defaultdict(dict)
        for prefix, index in self.columns:
            key = self.data[f"{prefix}key-{index}"]
            # The name holds the key, so that a unit chosen for another meaning is not used.
            unit = self.data.get(f"{prefix}unit-{index}-{key}", "")
            year = cleaned.get(f"{prefix}year-{index}")
            columns[prefix][int(index)] = ColumnChoice(key, unit, year)
        of_file = {name: cleaned[name] for name in ("sheet", *self.QUESTIONS) if name in cleaned}
        values_of = getattr(self.data, "getlist", lambda name: [self.data[name]])
        answers = {
            name.removeprefix(_ANSWER): ",".join(filter(None, values_of(name)))
            for name in self.data
            if name.startswith(_ANSWER) and self.is_same_sheet
        }
        return Choices(columns=columns[""], sheet_columns=columns, answers=answers, **of_file)

    def _show(self, choices: Choices, names: set[str]) -> None:
        """Puts remembered answers into the fields that were left empty."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name in names.intersection(self.QUESTIONS):
            if (value := getattr(choices, name)) and not self.data.get(name):
                self.initial[name] = value
                self.data[name] = value_text(COLUMNS["fuel"].field, value)  # type: ignore[index]
