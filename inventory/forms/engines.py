import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method.plant import StackData, YearData, number_order
from calculations.snapshot import load_reference

from ..exchange.storing import unsaved
from ..models import Engine, FuelRecord, Overhaul, Site, Stack
from ..models.engines import MOST_ENGINES
from ..rules import clean_record
from .base import RecordForm, Section, fields_of
from .sites import next_stack_number

NEW_STACK = "new"
FUEL_FIELDS = ("year", "fuel", "fuel_unit", "density_kg_l", "hours", "hours_per_day")
_STACK_FIELDS = ("height_m", "diameter_m")

SECTIONS = [
    Section(
        "",
        [
            "number name",
            "rated_power_kw speed_rpm cylinders",
            "group group_reason",
            "use longest_run_min",
        ],
    ),
    Section(_("Fuel in the year"), ["year fuel fuel_unit", "density_kg_l hours hours_per_day"]),
    Section(_("Exhaust"), ["stack height_m diameter_m", "specific_fuel_g_kwh"]),
    Section(_("Documented exhaust flow"), ["exhaust_flow_m3_s exhaust_temp_c"], folded=True),
    Section(_("Foreign engine"), ["foreign_reduction", "foreign_basis"], folded=True),
    Section(
        _("Duty and years in service"),
        ["operating_power_kw run_group", "commissioned retired", "brought_from"],
        folded=True,
    ),
    Section(
        _("Model and place"),
        ["model", "workshop_number workshop", "section_number section"],
        folded=True,
    ),
]


def next_engine_number(site: Site) -> str:
    """Follows the site's own pattern: after ДГ-07 comes ДГ-08."""
    numbers = list(site.engines.values_list("number", flat=True))
    last = re.fullmatch(r"(.*?)([0-9]{1,9})", numbers[-1]) if numbers else None
    prefix, digits = last.groups() if last else ("", "0")
    count, taken = int(digits) + 1, set(numbers)
    while (number := f"{prefix}{count:0{len(digits)}}") in taken:
        count += 1
    return number


def _check_room(site: Site, more: int) -> None:
    if site.engines.count() + more > MOST_ENGINES:
        raise ValidationError(gettext("At most %(most)s are allowed.") % {"most": MOST_ENGINES})


class StackChoiceField(forms.ModelChoiceField):
    """The site's stacks, and a new one to be made with the engine."""

    def to_python(self, value: Any) -> Any:
        return None if value == NEW_STACK else super().to_python(value)


class EngineForm(RecordForm):
    """The engine; with it a new stack if wanted, and for a new engine its first year's fuel."""

    sections = SECTIONS

    class Meta:
        model = Engine
        fields = [n for n in fields_of(SECTIONS) if n not in (*FUEL_FIELDS, *_STACK_FIELDS)]
        field_classes = {"stack": StackChoiceField}

    def __init__(self, *args: Any, year: int, **kwargs: Any):
        self.year = year
        self.new_stack: StackData | None = None
        self.first_year: YearData | None = None
        super().__init__(*args, **kwargs)

    def set_up(self) -> None:
        site: Site = self.instance.site
        fields: dict[str, Any] = self.fields
        fields["group"].choices = [("", gettext("Automatic")), *fields["group"].choices[1:]]
        fields["longest_run_min"].widget.attrs["data-only-with"] = "id_use=emergency"
        fields["longest_run_min"].help_text = gettext(
            "Only if no run reaches 20 minutes: it lowers g/s. If the set also runs in outages, "
            "leave this empty, and enter its test runs later as a regime."
        )
        fields["use"].help_text = format_html(
            '<a href="#id_longest_run_min">{}</a>', gettext("Does it run only for short tests?")
        )
        fields["run_group"].queryset = site.run_groups.all()
        if not fields["run_group"].queryset:
            fields["run_group"].help_text = gettext("Run groups are added on the Stacks tab.")
        fields["stack"].queryset = site.stacks.all()
        self.new_stack_number = next_stack_number(site)
        new = gettext("New stack %(number)s") % {"number": self.new_stack_number}
        fields["stack"].widget.choices = [
            ("", gettext("None yet")),
            (NEW_STACK, new),
            *(
                (stack.pk, str(stack))
                for stack in sorted(site.stacks.all(), key=lambda s: number_order(s.number))
            ),
        ]
        for name in _STACK_FIELDS:
            fields[name] = Stack._meta.get_field(name).formfield()  # type: ignore[union-attr]
            fields[name].widget.attrs["data-only-with"] = f"id_stack={NEW_STACK}"
        fields["height_m"].label = gettext("Stack height, m")
        fields["diameter_m"].label = gettext("Stack diameter, m")
        if self.instance.pk is None:
            self.initial.update(stack=self.initial["stack"] or NEW_STACK, year=self.year)
            fields["commissioned"].help_text = gettext(
                "With no date it counts in every earlier year too."
            )
            for name in FUEL_FIELDS:
                fields[name] = FuelRecord._meta.get_field(name).formfield(required=False)  # type: ignore[union-attr]
            fields["density_kg_l"].widget.attrs["data-only-with"] = "id_fuel_unit=l"
            fields["name"].widget.attrs["autofocus"] = True

    def clean(self) -> None:
        super().clean()
        if self.instance.pk is None:
            _check_room(self.instance.site, 1)
        if self.data.get("stack") == NEW_STACK:
            self.new_stack = self._companion(StackData, _STACK_FIELDS, number=self.new_stack_number)
        else:
            unused = gettext(
                "This is for a new stack. Clear it, and edit the stack on its own tab."
            )
            for name in _STACK_FIELDS:
                if self.cleaned_data.get(name) is not None:
                    self.add_error(name, unused)
        if any(
            self.cleaned_data.get(name) is not None for name in ("fuel", "hours", "hours_per_day")
        ):
            self.first_year = self._companion(YearData, FUEL_FIELDS)

    def _companion(self, data_class: type, names: tuple[str, ...], **more: str) -> Any:
        raw = {name: self.cleaned_data.get(name) for name in names} | more
        record, problems = clean_record(data_class, raw, load_reference())
        self.add_problems(problems)
        return record

    def save(self, commit: bool = True) -> Engine:
        if self.new_stack:
            self.instance.stack = unsaved(self.new_stack, site=self.instance.site)
            self.instance.stack.save()
        engine: Engine = super().save()
        if self.first_year:
            unsaved(self.first_year, engine=engine).save()
        return engine


class GroupQuestionForm(forms.Form):
    """What the engine form sends, as it is typed, to learn the group."""

    def __init__(self, *args: Any):
        super().__init__(*args)
        self.fields = forms.fields_for_model(
            Engine, ["rated_power_kw", "speed_rpm", "cylinders", "group"]
        )


class OverhaulForm(RecordForm):
    class Meta:
        model = Overhaul
        fields = ["date"]
