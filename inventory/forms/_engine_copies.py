"""Like engines in one step: copies of an engine, and of its hours by load."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, QuantityField
from calculations.method._load_hours import scaled_to
from calculations.method.plant import LoadHours, YearData, number_order
from calculations.snapshot import load_reference

from ..exchange._copying import copy_of, copy_what_the_maker_gave
from ..exchange.editing import edited
from ..models import Engine, FuelRecord, RunGroup, Site, Stack
from ..records import freeze, stored_values
from ..rules import clean_fields
from .base import Section, SectionedForm
from .engines import _check_room, next_engine_number
from .sites import next_stack_number

_MOST_COPIES = 200
_MOST_STEP_M = 1000
_COPY_FIELDS: dict[str, Any] = {
    "count": CountField(_("Number of copies"), lowest=1, highest=_MOST_COPIES),
    "commissioned": Engine._meta.get_field("commissioned"),
    "running_at_once": CountField(
        _("Engines running at once"),
        lowest=1,
        highest=_MOST_COPIES + 1,
        null=True,
        blank=True,
        help_text=_(
            "Of the engine and its copies, which become one run group. Leave empty for all."
        ),
    ),
    **{
        name: QuantityField(
            label, lowest=-_MOST_STEP_M, highest=_MOST_STEP_M, null=True, blank=True
        )
        for name, label in (("east_m", _("Step east, m")), ("north_m", _("Step north, m")))
    },
}


class CopiesForm(SectionedForm, forms.Form):
    sections = [
        Section("", ["count commissioned", "running_at_once", "with_fuel", "own_stacks"]),
        Section(
            _("Position on the map"),
            ["east_m north_m"],
            hint=_("For stacks in a row: how far each stands from the one before."),
        ),
    ]

    with_fuel = forms.BooleanField(
        required=False,
        initial=True,
        help_text=_("Correct each engine's own fuel afterwards on the Fuel tab."),
    )
    own_stacks = forms.BooleanField(
        label=_("Give each copy a stack of its own, of the same size"), required=False
    )

    def __init__(self, *args: Any, engine: Engine, year: int):
        super().__init__(*args)
        self.engine, self.record = engine, engine.years.filter(year=year).first()
        self.fields |= {name: field.formfield() for name, field in _COPY_FIELDS.items()}
        self.fields["count"].widget.attrs["autofocus"] = True
        self.fields["commissioned"].help_text = gettext(
            "With no date it counts in every earlier year too."
        )
        label = gettext("Copy the fuel, hours and hours by load of %(year)s")
        self.fields["with_fuel"].label = label % {"year": year}
        stack = engine.stack
        self.initial = {
            "commissioned": engine.commissioned,
            "own_stacks": bool(stack and stack.engines.filter(retired=None).count() <= 1),
        }
        unused = {
            "with_fuel": not self.record,
            "running_at_once": engine.run_group,  # the copies join it
            "own_stacks": not stack,
            **dict.fromkeys(("east_m", "north_m"), not stack or None in (stack.x_m, stack.y_m)),
        }
        self.fields = {name: field for name, field in self.fields.items() if not unused.get(name)}

    def clean(self) -> None:
        typed = self.cleaned_data
        specs = {name: field for name, field in _COPY_FIELDS.items() if name in typed}
        for problem in clean_fields(specs, {name: typed[name] for name in specs})[1]:
            self.add_error(problem.field, problem.message)
        if self.errors:
            return
        _check_room(self.engine.site, typed["count"])
        if (typed.get("running_at_once") or 0) > typed["count"] + 1:
            self.add_error("running_at_once", gettext("This is more than there will be engines."))
        if (
            self.record
            and typed["with_fuel"]
            and typed["commissioned"]
            and (typed["commissioned"].year > self.record.year)
        ):
            self.add_error("with_fuel", gettext("The copies are commissioned after that year."))

    def save(self) -> list[Engine]:
        engine, typed = self.engine, self.cleaned_data
        if typed.get("running_at_once"):
            engine.run_group = self._new_group(typed["running_at_once"])
            engine.save()
        return [self._copy(position) for position in range(1, typed["count"] + 1)]

    def _new_group(self, running_at_once: int) -> RunGroup:
        site = self.engine.site
        name = free_group_name(site, self.engine.model or gettext("Like engines"))
        return site.run_groups.create(name=name, running_at_once=running_at_once)

    def _copy(self, position: int) -> Engine:
        engine, typed = self.engine, self.cleaned_data
        number = next_engine_number(engine.site)
        copy = copy_of(
            engine, number=number, commissioned=typed["commissioned"], retired=None, brought_from=""
        )
        copy.name = _renumbered(engine.name, engine.number, number)
        if engine.stack and typed["own_stacks"]:
            copy.stack = self._stack(engine.stack, position, number)
        copy.save()
        copy_what_the_maker_gave(engine, copy)
        if self.record and typed["with_fuel"]:
            copy_of(
                self.record, engine=copy, fuel_before_overhaul=None, cleaning_coverage_pct=None
            ).save()
        return copy

    def _stack(self, original: Stack, position: int, engine_number: str) -> Stack:
        stack = copy_of(original, number=next_stack_number(original.site), x_m=None, y_m=None)
        if not stack.number:
            raise ValidationError(gettext("The site has no free source numbers left."))
        stack.name = _renumbered(original.name, self.engine.number, engine_number)
        east, north = (self.cleaned_data.get(name) or Decimal(0) for name in ("east_m", "north_m"))
        if (east or north) and original.x_m is not None and original.y_m is not None:
            stack.x_m, stack.y_m = original.x_m + position * east, original.y_m + position * north
        stack.save()
        return stack


def free_group_name(site: Site, wanted: str) -> str:
    taken, name = set(site.run_groups.values_list("name", flat=True)), wanted[:190]
    names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 2)))
    return next(each for each in names if each not in taken)


def _renumbered(name: str, old: str, new: str) -> str:
    """«ДГУ № 1» and «ДГУ-1» get the new number. «ДГУ-100» is a model, even as engine 100."""
    before = "[ №#-]" if len(old) == 1 else "[ №#]"
    return re.sub(rf"(?:^|(?<={before})){re.escape(old)}$", lambda match: new, name)[:300]


class LoadHoursCopyForm(SectionedForm, forms.Form):
    """From any year of one engine, to it and its likes in the year being worked on."""

    sections = [Section("", ["source", "targets", "scaled"])]

    source = forms.TypedChoiceField(label=_("Take the hours by load of"), coerce=int)
    targets = forms.TypedMultipleChoiceField(
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Choose at least one engine.")},
    )
    scaled = forms.BooleanField(
        label=_("Scale them to each engine's own hours in the year, where those are entered"),
        required=False,
        initial=True,
    )

    def __init__(self, *args: Any, engine: Engine, year: int):
        super().__init__(*args)
        self.sources = {each.year: each for each in engine.years.all() if each.load_hours}
        alike = FuelRecord.objects.select_related("engine").filter(
            engine__site=engine.site_id, year=year
        )
        ordered = sorted(alike, key=lambda record: number_order(record.engine.number))
        self.records = {
            each.pk: each for each in ordered if each.engine.rated_power_kw == engine.rated_power_kw
        }
        fields: dict[str, Any] = self.fields
        fields["source"].choices = [
            (each, str(each)) for each in sorted(self.sources, reverse=True)
        ]
        fields["targets"].label = gettext(
            "Engines of the same power that have fuel for %(year)s"
        ) % {"year": year}
        replaced = gettext("%(engine)s (replaces its own)")
        fields["targets"].choices = [
            (pk, replaced % {"engine": each.engine} if each.load_hours else str(each.engine))
            for pk, each in self.records.items()
        ]
        self.initial = {
            "source": max((each for each in self.sources if each <= year), default=None),
            "targets": [pk for pk, each in self.records.items() if not each.load_hours],
        }
        self.changed: list[FuelRecord] = []

    def clean(self) -> None:
        if self.errors:
            return
        reference = load_reference()
        loads: tuple[LoadHours, ...] = freeze(self.sources[self.cleaned_data["source"]]).load_hours
        for record in (self.records[pk] for pk in self.cleaned_data["targets"]):
            hours = record.hours if self.cleaned_data["scaled"] else None
            own = loads if hours is None else scaled_to(loads, hours)
            raw = {"load_hours": list(map(vars, own))}
            new, problems = edited(YearData, freeze(record), raw, reference)
            for problem in problems:
                self.add_error(None, f"{record.engine}: {problem.message}")
            if new:
                record.load_hours = stored_values(new)["load_hours"]
                self.changed.append(record)

    def save(self) -> int:
        for record in self.changed:
            record.save()
        return len(self.changed)
