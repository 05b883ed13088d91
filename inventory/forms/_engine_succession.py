"""An engine gives way to another from a given day: its successor, or itself on another site."""

import datetime
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method._dated import gathered, listed
from calculations.method.plant import number_order

from ..access import permitted
from ..exchange._copying import copy_of, copy_what_the_maker_gave, hand_over
from ..models import Engine, Role, Site
from ..wording.figures import day as day_text
from .base import Section, SectionedForm
from .engines import FUEL_FIELDS, SECTIONS, EngineForm, _check_room, next_engine_number
from .sites import next_stack_number

_OF_THE_PLACE: dict[str, Any] = dict.fromkeys(("stack", "run_group")) | dict.fromkeys(
    ("workshop_number", "workshop", "section_number", "section"), ""
)


def _check_in_service(engine: Engine, day: datetime.date) -> None:
    if engine.commissioned and day <= engine.commissioned:
        message = gettext("Engine %(number)s was commissioned only on %(day)s.")
        raise ValidationError(
            message % {"number": engine.number, "day": day_text(engine.commissioned)}
        )
    if engine.retired and (day - engine.retired).days > 1:
        message = gettext("Engine %(number)s was already retired on %(day)s.")
        raise ValidationError(message % {"number": engine.number, "day": day_text(engine.retired)})


def _without(row: str, *names: str) -> str:
    return " ".join(name for name in row.split() if name not in names)


class ReplacementForm(EngineForm):
    """The successor. Its instance comes filled in from the engine that it replaces."""

    sections = [
        Section("", ["commissioned model"]),
        *(
            replace(section, rows=[_without(row, "commissioned", "model") for row in section.rows])
            for section in SECTIONS
        ),
    ]

    def __init__(self, *args: Any, replaced: Engine, **kwargs: Any):
        self.replaced = replaced
        self.fuel_spans_the_day = False
        super().__init__(*args, **kwargs)

    def set_up(self) -> None:
        super().set_up()
        for name in FUEL_FIELDS:  # it takes over what is recorded from its first day on
            del self.fields[name]
        first_day = self.fields["commissioned"]
        first_day.required, first_day.label = True, gettext("The new engine's first day")
        first_day.help_text = gettext("The old one is retired on the day before.")
        first_day.widget.attrs["autofocus"] = self.fields["name"].widget.attrs.pop("autofocus")

    def clean_commissioned(self) -> datetime.date:
        self.replaced.refresh_from_db()  # the site is locked by now
        day: datetime.date = self.cleaned_data["commissioned"]
        _check_in_service(self.replaced, day)
        return day

    def save(self, commit: bool = True) -> Engine:
        engine = super().save()
        if engine.model == self.replaced.model:
            copy_what_the_maker_gave(self.replaced, engine)
        self.fuel_spans_the_day = hand_over(
            self.replaced, engine, self.cleaned_data["commissioned"]
        )
        return engine


class MoveForm(SectionedForm, forms.Form):
    sections = [Section("", ["site", "day number"])]

    site = forms.TypedChoiceField(label=_("To the site"), coerce=int)
    day = Engine._meta.get_field("commissioned").formfield(
        label=_("Its first day there"), required=True
    )
    number = Engine._meta.get_field("number").formfield(
        label=_("Its number there"),
        required=False,
        help_text=_("Leave empty to keep its number, or to take the next if that is in use."),
    )

    def __init__(self, *args: Any, engine: Engine, user: User):
        super().__init__(*args)
        self.engine = engine
        sites = permitted(user, Site, Role.ENGINEER).filter(
            organisation=engine.site.organisation_id
        )
        self.sites = {site.pk: site for site in sites.exclude(pk=engine.site_id)}
        ordered = sorted(self.sites.values(), key=lambda site: number_order(site.name))
        field: Any = self.fields["site"]
        field.choices = [("", gettext("Choose…")), *((site.pk, site.name) for site in ordered)]

    def clean_day(self) -> datetime.date:
        day: datetime.date = self._as_on_the_engine("commissioned", "day")
        _check_in_service(self.engine, day)
        return day

    def clean_number(self) -> str:
        return self.cleaned_data["number"] and self._as_on_the_engine("number", "number")

    def _as_on_the_engine(self, model_field: str, name: str) -> Any:
        field: Any = Engine._meta.get_field(model_field)
        return field.clean(self.cleaned_data[name], None)

    def clean(self) -> None:
        if site := self.sites.get(self.cleaned_data.get("site", 0)):
            _check_room(site, 1)
            number = self.cleaned_data.get("number")
            if number and site.engines.filter(number=number).exists():
                message = gettext("“%(value)s” is already entered here.")
                self.add_error("number", message % {"value": number})

    def save(self) -> tuple[Engine, bool]:
        """The engine on its new site, and whether fuel that spans the day stayed on the old one."""
        old, site, day = (
            self.engine,
            self.sites[self.cleaned_data["site"]],
            self.cleaned_data["day"],
        )
        number = self.cleaned_data["number"] or old.number
        if site.engines.filter(number=number).exists():
            number = next_engine_number(site)
        stack = None
        if old.stack:
            stack = copy_of(
                old.stack, site=site, number=next_stack_number(site), x_m=None, y_m=None
            )
            stack.save()
        earlier = (
            (until, key, value)
            for until, key, value in listed(old.earlier)
            if until >= day.year and key not in _OF_THE_PLACE
        )
        moved = copy_of(old, site=site, number=number, commissioned=day, **_OF_THE_PLACE)
        moved.stack, moved.brought_from = stack, old.site.name
        moved.earlier = list(gathered(earlier))
        if old.retired and old.retired < day:
            moved.retired = None
        moved.save()
        record: Any
        for record in (*old.overhauls.all(), *old.tests.all(), *old.abatement.all()):
            copy_of(record, engine=moved).save()
        for overhaul in old.overhauls.filter(date__gte=day):
            overhaul.delete()
        return moved, hand_over(old, moved, day)
