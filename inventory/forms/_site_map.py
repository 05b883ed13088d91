"""A site's map in one form: its coordinate system, its shapes and where its sources stand."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.method.plant import MapData, MapShapeData, Plant, number_order
from calculations.method.service import applies_in
from calculations.snapshot import load_reference

from ..exchange._site_map import store_map
from ..exchange.editing import edited
from ..exchange.sheets.applying import update_all
from ..exchange.storing import unsaved
from ..models import Site
from ..models.site_map import MOST_SHAPES
from ..records import own_fields
from ..rules import Problem, clean_record
from ..rules._site_map import map_problems
from ..wording._site_map import coordinate_label
from ._points import PointsTextField

_SHAPE_KEY = re.compile(r"shape-([a-z0-9]{1,24})\.kind")
_SHAPE_FIELDS = ("kind", "name", "points", "distance_m")
_AXIS_CHOICES = [
    ("east", _("X to the east, Y to the north")),
    ("north", _("X to the north, Y to the east, as in a cadastral extract")),
]
# A source's coordinates, as pairs of east and north.
_PAIRS = (("x_m", "y_m"), ("x2_m", "y2_m"))


class ShapesForm(ConflictGuard, forms.Form):
    """A shape's fields are `shape-<key>.<field>`; a stored shape's key is its id.

    `typed_axis` says which way X points in the text that is posted. It differs from `x_axis`
    only where no script has rewritten the text after the user changed that.
    """

    x_axis = forms.ChoiceField(label=_("Axes"), choices=_AXIS_CHOICES)

    def __init__(self, plant: Plant, data: Any = None):
        super().__init__(data if data is None else data.copy())
        self.plant, self.stored = plant, plant.map or MapData()
        self.reference = load_reference()
        self.initial["x_axis"] = "north" if self.stored.x_is_north else "east"
        self.x_is_north = self.data.get("typed_axis", self.initial["x_axis"]) == "north"
        for name in ("system", "tie"):
            self.fields[name] = own_fields(MapData)[name].formfield(
                initial=getattr(self.stored, name)
            )  # type: ignore[assignment]
        self.old_shapes = {str(shape.id): shape for shape in self.stored.shapes}
        posted = [match[1] for name in self.data if (match := _SHAPE_KEY.fullmatch(name))]
        self.keys = list(dict.fromkeys([*self.old_shapes, *posted]))
        for key in self.keys:
            self.fields.update(self._shape_fields(key, self.old_shapes.get(key)))
        self.set_up()
        self._keep_what_was_not_posted()
        self.guard_conflicts()
        self.shapes: dict[str, MapShapeData] = {}  # the valid ones, once cleaned

    def set_up(self) -> None:
        """Override to add fields."""

    def _shape_fields(self, key: str, shape: MapShapeData | None) -> dict[str, Any]:
        own = own_fields(MapShapeData)
        fields: dict[str, Any] = {
            name: own[name].formfield(required=False, initial=shape and getattr(shape, name))
            for name in ("kind", "name", "distance_m")
        }
        fields["kind"].choices = [(kind, capfirst(label)) for kind, label in fields["kind"].choices]
        fields["points"] = PointsTextField(
            label=gettext("Points: X; Y"),
            required=False,
            x_is_north=self.x_is_north,
            points=shape.points if shape else (),
        )
        fields["delete"] = forms.BooleanField(label=gettext("Delete"), required=False)
        return {f"shape-{key}.{name}": field for name, field in fields.items()}

    def _keep_what_was_not_posted(self) -> None:
        """Such as a shape or a source that someone else has added since the page was opened."""
        for name, field in self.fields.items() if self.is_bound else ():
            if name not in self.data and not isinstance(field, forms.BooleanField):
                self.data[name] = self._shown(name, field)  # type: ignore[index]

    def _described(self, name: str) -> str:
        text = super()._described(name).replace("\n", " | ")
        return text if len(text) < 100 else f"{text[:100]}…"

    def shape_rows(self) -> list[dict[str, Any]]:
        return [self._row(key, self.fields) for key in self.keys]

    def spare_row(self) -> dict[str, Any]:
        """For the script to copy, and for adding a shape without it."""
        key = next(key for n in range(len(self.keys) + 1) if (key := f"new{n}") not in self.keys)
        return self._row(key, self._shape_fields(key, None))

    def _row(self, key: str, fields: Mapping[str, forms.Field]) -> dict[str, Any]:
        names = {name: f"shape-{key}.{name}" for name in (*_SHAPE_FIELDS, "delete")}
        row = {name: fields[full].get_bound_field(self, full) for name, full in names.items()}
        return row | {"key": key, "has_errors": any(field.errors for field in row.values())}

    def points_of(self, key: str) -> Any:
        """None if the text cannot be read."""
        field = self[f"shape-{key}.points"]
        try:
            return field.field.to_python(field.data) if self.is_bound else field.initial
        except ValidationError:
            return None

    def errors_of(self, key: str) -> list[str]:
        return [str(text) for name in _SHAPE_FIELDS for text in self[f"shape-{key}.{name}"].errors]

    def clean(self) -> None:
        for key in self.keys:
            self._clean_shape(key)
        if len(self.shapes) > MOST_SHAPES:
            message = gettext("A map can have at most %(most)s shapes.")
            self.add_error(None, message % {"most": MOST_SHAPES})
        if not self.errors:
            keys = list(self.shapes)
            for problem in map_problems(list(self.shapes.values())):
                index, name = problem.field.split(".")
                self.add_error(f"shape-{keys[int(index)]}.{name}", problem.message)
        raw = {name: self.cleaned_data.get(name) for name in ("system", "tie")}
        raw["x_is_north"] = self.cleaned_data.get("x_axis") == "north"
        self.map, problems = clean_record(MapData, raw, self.reference)
        self.add_problems("", problems)

    def _clean_shape(self, key: str) -> None:
        prefix = f"shape-{key}."
        if self.cleaned_data.get(f"{prefix}delete"):
            for name in _SHAPE_FIELDS:
                self.errors.pop(prefix + name, None)
            return
        if any(prefix + name in self.errors for name in _SHAPE_FIELDS):
            return
        raw = {name: self.cleaned_data[prefix + name] for name in _SHAPE_FIELDS}
        is_blank = not (raw["name"] or raw["points"]) and raw["distance_m"] is None
        if is_blank and key not in self.old_shapes:
            return
        shape, problems = clean_record(MapShapeData, raw, self.reference)
        self.add_problems(prefix, problems)
        if shape:
            self.shapes[key] = shape

    def add_problems(self, prefix: str, problems: list[Problem]) -> None:
        for problem in problems:
            name = prefix + problem.field
            self.add_error(name if name in self.fields else None, problem.message)


class MapForm(ShapesForm):
    """Adds the stationary sources, whose fields are `<stack or source>-<id>.<field>`."""

    def __init__(self, plant: Plant, year: int, data: Any = None):
        self.year = year
        super().__init__(plant, data)

    def set_up(self) -> None:
        others = (s for s in self.plant.other_sources if applies_in(s, self.year))
        sources: list[tuple[str, Any]] = [
            *((f"stack-{stack.id}", stack) for stack in self.plant.stacks),
            *((f"source-{s.id}", s) for s in others if s.kind != "mobile"),
        ]
        self.sources = dict(sorted(sources, key=lambda each: number_order(each[1].number)))
        self.has_ends = any(getattr(s, "x2_m", None) is not None for s in self.sources.values())
        self.moved: list[Any] = []
        for key, source in self.sources.items():
            for name, heading in self.columns():
                if self._has_cell(source, name):
                    self.fields[f"{key}.{name}"] = own_fields(type(source))[name].formfield(  # type: ignore[assignment]
                        label=f"{source.number}, {heading}", initial=getattr(source, name)
                    )

    @staticmethod
    def _has_cell(source: Any, name: str) -> bool:
        return name in _PAIRS[0] or getattr(source, "x2_m", None) is not None

    def columns(self) -> Iterator[tuple[str, str]]:
        """X first, whichever way it points."""
        for pair in _PAIRS if self.has_ends else _PAIRS[:1]:
            cells = list(zip(pair, ("east", "north"), strict=True))
            for name, axis in cells[::-1] if self.x_is_north else cells:
                label = coordinate_label(axis, self.x_is_north)
                other_end = gettext("%(axis)s, other end") % {"axis": label}
                yield name, label if pair == _PAIRS[0] else other_end

    def source_rows(self) -> Iterator[tuple[str, Any, list[forms.BoundField | None]]]:
        names = [name for name, _heading in self.columns()]
        for key, source in self.sources.items():
            cells = [self[f"{key}.{n}"] if self._has_cell(source, n) else None for n in names]
            yield key, source, cells

    def clean(self) -> None:
        super().clean()
        for key, source in self.sources.items():
            names = [name for pair in _PAIRS for name in pair if self._has_cell(source, name)]
            if any(f"{key}.{name}" in self.errors for name in names):
                continue
            values = {name: self.cleaned_data[f"{key}.{name}"] for name in names}
            if any(value != getattr(source, name) for name, value in values.items()):
                new, problems = edited(type(source), source, values, self.reference)
                self.add_problems(f"{key}.", problems)
                self.moved.append(new)

    def save(self, site: Site, user: User) -> None:
        """Call within a transaction. What has not changed gets no line in the history."""
        assert self.map
        ids = {key: shape.id for key, shape in self.old_shapes.items()}
        shapes = tuple(replace(shape, id=ids.get(key)) for key, shape in self.shapes.items())
        store_map(site, self.plant.map, replace(self.map, shapes=shapes), user, via="")
        for data_class in {type(source) for source in self.moved}:
            alike = (source for source in self.moved if type(source) is data_class)
            update_all([unsaved(each, pk=each.id, site=site) for each in alike], user, via="")
