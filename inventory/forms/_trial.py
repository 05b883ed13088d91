"""Stacks, engines at once and cuts in emissions, to try beside today's result."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations import dispersion
from calculations.fields import CountField, QuantityField
from calculations.method.plant import StackData
from calculations.method.results import Source

from ..records import own_fields
from ..wording._advice import pollutant_name
from ..wording.figures import MISSING, exact

_MOST_SOURCES = 60  # rows; the form travels in the page's address
_MOST_UNFOLDED = 3
_SIZES = ("height_m", "diameter_m")

_Row = tuple[str, str, forms.BoundField]  # what, today's value, and the one to try


class TrialForm(forms.Form):
    """A field that is left empty keeps today's value. `all.height_m` is the least for any stack.

    `leading` sources get their own rows first, and the substances of `cut` each get one.
    """

    def __init__(
        self,
        case: dispersion.Case,
        query: Any,
        leading: Iterable[Source] = (),
        cut: Iterable[str] = (),
    ):
        asked = any(name.endswith((*_SIZES, ".at_once", ".cut_pct")) for name in query)
        super().__init__(query if asked else None)
        self._specs: dict[str, Any] = {}
        self._stacks = _stacks(case)
        self._groups = {_group_key(case, name): name for name in dispersion.running_at_once(case)}
        emitted = dict.fromkeys(map(case.pollutant, case.result.totals))
        wanted = set(map(case.pollutant, cut))
        self._pollutants = [p for p in emitted if p in wanted or query.get(f"{p}.cut_pct")]
        self.rows = [*self._rows_for_all(), *self._group_rows(case), *self._cut_rows(case)]

        typed = {s.number for s in self._stacks for k in _SIZES if query.get(f"s{s.number}.{k}")}
        first = {source.number for source in leading}
        by_need = sorted(self._stacks, key=lambda s: (s.number not in typed, s.number not in first))
        shown = {source.number for source in by_need[:_MOST_SOURCES]}
        self.source_rows = [(s, self._cells(s)) for s in self._stacks if s.number in shown]
        self.sources_unfolded = bool(typed) or len(shown) <= _MOST_UNFOLDED

    def _cells(self, source: Source) -> list[tuple[str, forms.BoundField]]:
        own, number = own_fields(StackData), source.number
        return [
            (
                exact(getattr(source, key)),
                self._add(f"s{number}.{key}", own[key], f"{number}, {own[key].verbose_name}"),
            )
            for key in _SIZES
        ]

    def _rows_for_all(self) -> Iterator[_Row]:
        titles = gettext("Least height of all stacks, m"), gettext("Diameter of all stacks, m")
        for key, title in zip(_SIZES, titles, strict=True) if self._stacks[1:] else ():
            sizes = sorted(filter(None, {getattr(source, key) for source in self._stacks}))
            now = "–".join(dict.fromkeys(map(exact, sizes[:1] + sizes[-1:]))) or MISSING
            yield title, now, self._add(f"all.{key}", own_fields(StackData)[key], title)

    def _group_rows(self, case: dispersion.Case) -> Iterator[_Row]:
        groups = dispersion.running_at_once(case)
        for name, (now, size) in groups.items():
            if size > 1:
                title = gettext("Engines running at once")
                if name or len(groups) > 1:
                    title += ": " + (name or gettext("in no group"))
                spec: CountField = CountField(title, lowest=1, highest=size)
                today = gettext("%(now)s of %(size)s") % {"now": now, "size": size}
                yield title, today, self._add(_group_key(case, name), spec, title)

    def _cut_rows(self, case: dispersion.Case) -> Iterator[_Row]:
        for name in self._pollutants:
            title = gettext("Cut in %(name)s at every source, %%")
            title %= {"name": pollutant_name(name, case)}
            spec: QuantityField = QuantityField(title, lowest=0, highest=100)
            yield title, "", self._add(f"{name}.cut_pct", spec, title)

    def _add(self, name: str, spec: Any, label: str) -> forms.BoundField:
        self._specs[name] = spec
        self.fields[name] = spec.formfield(required=False, label=label)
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
        heights: dict[str, Decimal] = {}
        diameters: dict[str, Decimal] = {}
        for source in self._stacks:
            if source.height_m < given.get("all.height_m", 0):
                heights[source.number] = given["all.height_m"]
            if "all.diameter_m" in given:
                diameters[source.number] = given["all.diameter_m"]
            for key, sizes in zip(_SIZES, (heights, diameters), strict=True):
                if (name := f"s{source.number}.{key}") in given:
                    sizes[source.number] = given[name]
        at_once = {group: given[key] for key, group in self._groups.items() if key in given}
        cuts = {p: given[key] for p in self._pollutants if given.get(key := f"{p}.cut_pct")}
        return dispersion.Trial(heights, diameters, at_once, cuts)


def trial_query(trial: dispersion.Trial, case: dispersion.Case) -> dict[str, str]:
    """What fills the form with a piece of advice, which has one height at most."""
    values: dict[str, Any] = {f"s{number}.height_m": m for number, m in trial.heights_m.items()}
    if len(values) > 1:
        height_m = max(values.values())
        lower = sum(source.height_m < height_m for source in _stacks(case))
        if len(values) == lower or len(values) > _MOST_SOURCES:
            values = {"all.height_m": height_m}
    values |= {_group_key(case, name): Decimal(count) for name, count in trial.at_once.items()}
    values |= {f"{name}.cut_pct": percent for name, percent in trial.cuts_pct.items()}
    return {name: exact(value) for name, value in values.items()}


def _stacks(case: dispersion.Case) -> list[Source]:
    return [source for source in case.sources if source.kind == "organised"]


def _group_key(case: dispersion.Case, name: str) -> str:
    pk = next((group.id for group in case.result.plant.run_groups if group.name == name), "")
    return f"g{pk}.at_once"
