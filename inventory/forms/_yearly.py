"""What the yearly forms ask for beside the emissions and the permits."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.fields import CalendarDayField, ProseField
from calculations.form_fields import DayField, NumberField
from calculations.method.plant import MeasureData, YearlyDetailsData, number_order
from calculations.snapshot import load_reference

from ..exchange._permits import save_details
from ..models import Organisation, Site, YearlyDetails
from ..records import own_fields
from ..rules import Problem
from ..rules._yearly import measure_problems, substance_problems
from ._permits import SubstanceField
from ._rows_grid import RowsGrid, Values
from .base import RecordForm, SectionedForm


class FeeSettingsForm(RecordForm):
    class Meta:
        model = Organisation
        fields = ["small_business", "first_year", "advance_way", "only_category_iv"]

    def set_up(self) -> None:
        widget: Any = self.fields["only_category_iv"].widget
        widget.choices = [
            ("unknown", gettext("Judge by the sites entered here")),
            *widget.choices[1:],
        ]


class _DetailsGrid(RowsGrid):
    """One of the small tables of a site's year."""

    table: str

    def __init__(self, data: Any, site: Site, year: int):
        field: Any = own_fields(YearlyDetailsData)[self.table]
        self.columns, self.most, self.year = field.shape.columns, field.shape.most, year
        stored = site.yearly.filter(year=year).values_list(self.table, flat=True).first()
        super().__init__(data, stored or [])

    def save(self, site: Site, user: User) -> None:
        save_details(site, self.year, {self.table: [dict(row) for row in self.result]}, user)


class MeasuresGrid(_DetailsGrid):
    table = "measures"

    def problems(self, row: Values) -> Iterable[Problem]:
        return measure_problems(MeasureData(**row))


class CostsGrid(_DetailsGrid):
    table = "costs"

    def __init__(self, data: Any, site: Site, year: int):
        self.reference = load_reference()
        super().__init__(data, site, year)

    def cell_field(self, column: str, label: str) -> Any:
        if column == "substance":
            return SubstanceField(label, self.reference)
        return super().cell_field(column, label)

    def problems(self, row: Values) -> Iterable[Problem]:
        return substance_problems(row["substance"], self.reference)


class PaymentsGrid(ConflictGuard, forms.Form):
    """A row for each of an organisation's sites. A cell is named `<site id>.<field>`."""

    columns = ("advance_1_rub", "advance_2_rub", "advance_3_rub", "carried_over_rub")

    def __init__(self, data: Any, sites: Iterable[Site], year: int):
        super().__init__(data)
        self.sites, self.year = sorted(sites, key=lambda site: number_order(site.name)), year
        stored = {
            d.site_id: d for d in YearlyDetails.objects.filter(site__in=self.sites, year=year)
        }
        specs = [own_fields(YearlyDetailsData)[column] for column in self.columns]
        self.headings = [capfirst(str(spec.verbose_name)) for spec in specs]
        for site in self.sites:
            for spec, heading in zip(specs, self.headings, strict=True):
                name = f"{site.pk}.{spec.name}"
                self.fields[name] = NumberField(
                    label=f"{site.name}, {heading}",
                    required=False,
                    validators=[lambda value, spec=spec: spec.validate(value, None)],  # type: ignore[misc]
                )
                self.initial[name] = getattr(stored.get(site.pk), spec.name, None)
        self.guard_conflicts()

    def rows(self) -> Iterator[tuple[Site, list[forms.BoundField]]]:
        for site in self.sites:
            yield site, [self[f"{site.pk}.{column}"] for column in self.columns]

    def save(self, user: User) -> None:
        for site in self.sites:
            changed = {
                column: self.cleaned_data[name]
                for column in self.columns
                if (name := f"{site.pk}.{column}") in self.data
                and self.cleaned_data[name] != self.initial[name]
            }
            if changed:
                save_details(site, self.year, changed, user)


class FilingForm(SectionedForm, forms.Form):
    filed_on = DayField(label=_("Day of filing"), initial=timezone.localdate)
    reason = forms.CharField(
        label=_("Reason for an amended filing"),
        required=False,
        max_length=1000,
        help_text=_("Needed only for a form that was filed before."),
    )

    def clean_filed_on(self) -> date | None:
        if self.cleaned_data["filed_on"] > timezone.localdate():
            raise ValidationError(gettext("That day has not come yet."))
        return CalendarDayField().to_python(self.cleaned_data["filed_on"])

    def clean_reason(self) -> str:
        return ProseField().to_python(self.cleaned_data["reason"])
