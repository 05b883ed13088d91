"""Heights, diameters and engines at once, to try beside today's result. Nothing is saved."""

from __future__ import annotations

from collections import Counter
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations import dispersion
from calculations.fields import CountField
from calculations.method.plant import StackData
from calculations.method.results import Source

from ..records import own_fields
from ..wording.figures import exact

_MOST_SOURCES = 60  # rows; the form travels in the page's address


class TrialForm(forms.Form):
    """A field that is left empty keeps today's value. `all.height_m` is the least for any stack."""

    def __init__(self, case: dispersion.Case, leading: list[Source], query: Any):
        asked = any(name.endswith((".height_m", ".diameter_m", ".at_once")) for name in query)
        super().__init__(query if asked else None)
        self._specs: dict[str, Any] = {}
        self._stacks = [source for source in case.sources if source.kind == "organised"]
        wanted = {source.number for source in leading}
        wanted |= {s.number for s in self._stacks if query.get(f"s{s.number}.height_m")}
        shown = sorted(self._stacks, key=lambda s: s.number not in wanted)[:_MOST_SOURCES]
        numbers = {source.number for source in shown}
        own = own_fields(StackData)
        self.source_rows = [
            (
                source,
                [
                    (
                        exact(getattr(source, key)),
                        self._add(f"s{source.number}.{key}", own[key], source.number),
                    )
                    for key in ("height_m", "diameter_m")
                ],
            )
            for source in self._stacks
            if source.number in numbers
        ]
        self.least_height = None
        if len(self._stacks) > 1:
            label = gettext("All stacks at least")
            self.least_height = self._add("all.height_m", own["height_m"], label)
        self._groups: dict[str, str] = {}
        self.group_rows = list(self._group_rows(case))

    def _group_rows(self, case: dispersion.Case) -> Any:
        sizes = Counter(each.engine.run_group for each in case.result.engines)
        at_once = {group.name: group.running_at_once for group in case.result.plant.run_groups}
        ids = {group.name: group.id for group in case.result.plant.run_groups}
        for name, size in sizes.items():
            if size > 1:
                key, title = f"g{ids.get(name, '')}.at_once", name or gettext("Engines in no group")
                self._groups[key] = name
                spec: CountField = CountField(gettext("running at once"), lowest=1, highest=size)
                yield title, min(at_once.get(name, size), size), size, self._add(key, spec, title)

    def _add(self, name: str, spec: Any, title: str) -> forms.BoundField:
        self._specs[name] = spec
        self.fields[name] = spec.formfield(required=False, label=f"{title}, {spec.verbose_name}")
        return self[name]

    def clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            try:
                if value is not None:
                    self._specs[name].clean(value, None)
            except ValidationError as error:
                self.add_error(name, error)

    def trial(self) -> dispersion.Trial:
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        least_m = given.get("all.height_m", 0)
        heights = {s.number: least_m for s in self._stacks if s.height_m < least_m}

        def by_source(key: str) -> dict[str, Any]:
            names = {source.number: f"s{source.number}.{key}" for source in self._stacks}
            return {number: given[name] for number, name in names.items() if name in given}

        at_once = {group: given[key] for key, group in self._groups.items() if key in given}
        return dispersion.Trial(heights | by_source("height_m"), by_source("diameter_m"), at_once)


def trial_query(raising: dispersion.Raising) -> dict[str, str]:
    """What fills the form with an advised height."""
    if len(raising.sources) > _MOST_SOURCES:
        return {"all.height_m": exact(raising.height_m)}
    return {f"s{source.number}.height_m": exact(raising.height_m) for source in raising.sources}
