from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from ..fields import ExactJSONField, LineField
from ..method.reference import GROUPS, POLLUTANTS, TABLES
from .base import Sourced

BOUND_NAMES = {
    "min_power_kw": _("Power from, kW"),
    "max_power_kw": _("Power up to, kW"),
    "below_max_power": _("Upper power is excluded"),
    "min_speed_rpm": _("Speed from, rpm"),
    "max_speed_rpm": _("Speed up to, rpm"),
    "cylinders_over": _("Cylinders, more than"),
}
REQUIRED_BOUNDS = ("min_power_kw", "max_power_kw", "min_speed_rpm", "max_speed_rpm")
CONTENT = ("name", "title", "mark", "source", "factors", "foreign_divisors", "group_bounds")
LOCKED_MESSAGE = _("An issued report used this edition. Copy it and edit the copy.")
_REQUIRED_PATHS = (
    *(("factors", str(t), group, p) for t in TABLES for group in GROUPS for p in POLLUTANTS),
    *(("foreign_divisors", pollutant) for pollutant in POLLUTANTS),
    *(("group_bounds", group, key) for group in GROUPS for key in REQUIRED_BOUNDS),
)


def value_at(values: Mapping[str, Any], path: tuple[str, ...]) -> Any:
    """None for a cell that is not entered."""
    for key in path[:-1]:
        values = values.get(key, {})
    return values.get(path[-1])


class Edition(Sourced):
    """One edition of the factor tables, kept whole so that it is copied and locked as one."""

    name = LineField(_("designation"), max_length=100, unique=True)
    title = LineField(_("title"), max_length=300, blank=True)
    # Not part of CONTENT: they change no figure, and so can be entered in a locked edition.
    listed_title = LineField(
        _("title on the ministry's list"),
        max_length=500,
        blank=True,
        help_text=_(
            "If the list names the method otherwise. Enter it only if that method has these same "
            "factors."
        ),
    )
    list_entry = LineField(
        _("entry on the ministry's list"),
        max_length=300,
        blank=True,
        help_text=_("Its number, and the order that added it. Reports cite it."),
    )
    is_default = models.BooleanField(_("default edition"), default=False)
    locked = models.BooleanField(_("used by an issued report"), default=False, editable=False)
    # {"1": {"А": {"CO": 7.2}}}; a cell not yet entered is absent.
    factors = ExactJSONField(_("factors"), default=dict, blank=True)
    # {"CO": 2}
    foreign_divisors = ExactJSONField(_("divisors for foreign engines"), default=dict, blank=True)
    # {"А": {the fields of method.reference.GroupBounds}}
    group_bounds = ExactJSONField(_("group bounds"), default=dict, blank=True)

    class Meta:
        verbose_name = _("edition of the factor tables")
        verbose_name_plural = _("editions of the factor tables")
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["is_default"], condition=models.Q(is_default=True), name="one_default"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            stored = Edition.objects.select_for_update().filter(pk=self.pk).first()
            if stored and stored.locked:
                self.locked = True
                if any(getattr(stored, name) != getattr(self, name) for name in CONTENT):
                    raise ValidationError(LOCKED_MESSAGE)
            if self.is_default:
                for former in Edition.objects.filter(is_default=True).exclude(pk=self.pk):
                    former.is_default = False
                    former.save()
            super().save(*args, **kwargs)
            if stored and stored.name != self.name:
                for site in stored._past_sites():
                    for entry in site.earlier:
                        if entry.get("edition") == stored.name:
                            entry["edition"] = self.name
                    site.save()

    def _past_sites(self) -> list[Any]:
        """Their earlier years name it by text, which no foreign key keeps true."""
        sites = self.sites.model.objects.exclude(earlier=[])
        return [s for s in sites if any(entry.get("edition") == self.name for entry in s.earlier)]

    @property
    def empty_cells(self) -> int:
        """How many values are still to be entered. An edition with any cannot be used."""
        return len(self.empty_paths())

    def empty_paths(self) -> list[tuple[str, ...]]:
        content = {name: getattr(self, name) for name in CONTENT}
        return [path for path in _REQUIRED_PATHS if value_at(content, path) is None]

    @property
    def in_use(self) -> bool:
        """Whether some site is calculated by it, or would be once it is added."""
        if self.is_default or self.pk is None:
            return self.is_default
        return self.sites.exists() or bool(self._past_sites())
