import uuid
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, LineField, ProseField, QuantityField
from calculations.method._numbering import kind_of, listed, padded
from calculations.method.plant import RunGroupData, SeasonData, SiteData, StackData, number_order
from calculations.models import Edition
from calculations.models.tanks import ZONES

from . import requisites
from .base import MOST_COORDINATE_M, PlantRecord
from .organisations import Organisation
from .shapes import EarlierField, Rows, ShapedField

FIRST_UNORGANISED_NUMBER = "6001"
LAST_ORGANISED_NUMBER = "5999"
FLOW_CONVENTIONS = [
    ("physical", _("Physical: temperature in °C")),
    ("customary", _("Customary: kelvin in place of °C")),
]
_SEASONS = Rows(
    SeasonData,
    {
        "name": LineField(_("name"), max_length=60),
        "from_month": CountField(_("first month"), lowest=1, highest=12),
        "to_month": CountField(_("last month"), lowest=1, highest=12),
    },
    most=4,
)


class SourceNumberField(LineField[str, str]):
    """Four digits. Excel and people drop the leading zeros, so they are put back."""

    def to_python(self, value: Any) -> str:
        return padded(super().to_python(value))


def validate_organised_number(value: str) -> None:
    if kind_of(value) != "organised":
        raise ValidationError(
            gettext(
                "An organised source has a number from 0001 to 5999, alone or after the number of "
                "its unit: 1.0001."
            )
        )


def _validate_source_numbers(value: str) -> None:
    for number in listed(value):
        if not kind_of(number):
            message = gettext("“%(number)s” is not a source's number, such as 0003 or 1.6001.")
            raise ValidationError(message % {"number": number[:40]})


def coordinate(label: Any) -> QuantityField:
    return QuantityField(
        label, lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M, null=True, blank=True
    )


class _Outlet(models.Model):
    """For an outlet that is not round, or not vertical."""

    mouth_length_m = QuantityField(
        _("length of the outlet, m"), lowest="0.005", highest=500, null=True, blank=True
    )
    mouth_width_m = QuantityField(
        _("width of the outlet, m"), lowest="0.005", highest=500, null=True, blank=True
    )
    tilt_deg = QuantityField(
        _("angle from the vertical, °"),
        highest=180,
        null=True,
        blank=True,
        help_text=_("90 for a horizontal outlet."),
    )
    azimuth_deg = QuantityField(
        _("direction of the outlet, °"),
        highest=360,
        null=True,
        blank=True,
        help_text=_("Clockwise from north."),
    )

    class Meta:
        abstract = True


class Site(PlantRecord):
    PARENT = "organisation"

    organisation = models.ForeignKey(
        Organisation, models.CASCADE, related_name="sites", verbose_name=_("organisation")
    )
    # Issued reports outlive their site, and a row's number may be used again after a restore.
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    name = LineField(_("site name"), max_length=500)
    code = LineField(
        _("site code in the state register"),
        max_length=40,
        blank=True,
        help_text=_("For example 71-0189-000001-П."),
    )
    category = LineField(
        _("category"), max_length=3, blank=True, choices=[(c, c) for c in ("I", "II", "III", "IV")]
    )
    address = LineField(_("site address"), max_length=500, blank=True)
    town = LineField(
        _("town"), max_length=100, blank=True, help_text=_("Printed on the title page.")
    )
    oktmo = LineField(_("OKTMO"), max_length=20, blank=True, validators=[requisites.validate_oktmo])
    activity = ProseField(_("what the site does"), blank=True)
    surroundings = ProseField(
        _("surroundings"), blank=True, help_text=_("What borders the site; the nearest homes.")
    )
    protection_zone = ProseField(_("sanitary protection zone"), blank=True)
    responsible = LineField(
        _("official responsible for the inventory"),
        max_length=300,
        blank=True,
        help_text=_("Post and name."),
    )
    developer = ProseField(
        _("report developer"),
        blank=True,
        help_text=_("Name, address and contacts. Leave empty if it is the organisation itself."),
    )
    preparers = ProseField(
        _("prepared by"), blank=True, help_text=_("Post and name, one person a line.")
    )
    protected_territory = models.BooleanField(
        _("in a specially protected territory"), default=False, help_text=_("Raises the fee.")
    )
    no2_share = QuantityField(
        _("share of NO2 in NOx"),
        highest=1,
        null=True,
        blank=True,
        help_text=_("Only if your region has its own value, from 0 to 1."),
    )
    flow_convention = LineField(
        _("estimate of exhaust flow"),
        max_length=10,
        choices=FLOW_CONVENTIONS,
        default="physical",
        help_text=_(
            "The customary form gives a flow larger by over a third. "
            "Choose it only to match earlier filings."
        ),
    )
    edition = models.ForeignKey(
        Edition,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="sites",
        verbose_name=_("edition of the factor tables"),
    )
    climate_zone = CountField(
        _("climatic zone"),
        lowest=1,
        highest=3,
        choices=ZONES,
        null=True,
        blank=True,
        help_text=_(
            "By the method for tanks, and the same for all tanks on the site. Between two zones, "
            "take the more southern: it gives the larger emission."
        ),
    )
    freed_numbers = ProseField(
        _("numbers of former sources"),
        blank=True,
        validators=[_validate_source_numbers],
        help_text=_(
            "They are never offered again. The number of a deleted or renumbered source is added "
            "here; take out one that was never in an inventory."
        ),
    )
    numbering_scheme = ProseField(
        _("scheme of numbering"),
        blank=True,
        help_text=_("What the levels of a number such as 2.03.0001, or an index after «п», mean."),
    )
    seasons = ShapedField(
        _("seasons of work"), shape=_SEASONS, default=list, blank=True, editable=False
    )
    earlier = EarlierField(data_class=SiteData)

    class Meta:
        verbose_name = _("site")
        verbose_name_plural = _("sites")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("site", args=[self.pk])


class EngineLink(PlantRecord):
    """Something of a site that its engines point to."""

    PARENT = "site"
    _LINK: ClassVar[str]  # the engine's field
    _NAMED_BY: ClassVar[str]

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        before = self._stored_name()
        super().save(*args, **kwargs)
        self._rename_in_earlier_values(before, getattr(self, self._NAMED_BY))

    def _stored_name(self) -> str | None:
        stored = type(self)._default_manager.filter(pk=self.pk)
        return stored.values_list(self._NAMED_BY, flat=True).first() if self.pk else None

    def _rename_in_earlier_values(self, old: str | None, new: str | None) -> None:
        """There an engine names its stack or group by text, which no foreign key keeps true."""
        if old in (None, new):
            return
        for engine in self.site.engines.exclude(earlier=[]):  # type: ignore[attr-defined]
            if entries := [entry for entry in engine.earlier if entry.get(self._LINK) == old]:
                for entry in entries:
                    entry[self._LINK] = new
                engine.save()

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._rename_in_earlier_values(self._stored_name(), None)
        # SET_NULL alone would change the engines without a line in their history.
        self.engines.clear(bulk=False)  # type: ignore[attr-defined]
        return super().delete(*args, **kwargs)


class _NumberedSource(PlantRecord):
    """Tells its site of a number that it gives up, which clause 15 of order 871 bars from reuse."""

    PARENT = "site"
    number: Any
    site_id: int

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        sources: Any = type(self)._default_manager
        stored = sources.filter(pk=self.pk).values_list("number", flat=True)
        if self.pk and (former := stored.first()) not in (None, self.number):
            is_own = self.history.filter(number=self.number).exists()
            self._free(former, taken_back=self.number if is_own else "")
            for permit in self._permits(former):
                permit.source = self.number
                permit.save()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._free(self.number)
        for permit in self._permits(self.number):
            permit.delete()
        return super().delete(*args, **kwargs)

    def _permits(self, number: Any) -> Any:
        """They name their source by text, which no foreign key keeps true."""
        return self.site.permits.filter(source=number)  # type: ignore[attr-defined]

    def _free(self, number: Any, taken_back: str = "") -> None:
        site = Site.objects.get(pk=self.site_id)  # not the one that was read before the lock
        before = set(listed(site.freed_numbers))
        after = (before | {number} if kind_of(number) else before) - {taken_back}
        if after != before:
            site.freed_numbers = " ".join(sorted(after, key=number_order))
            site.save()


class Stack(_Outlet, _NumberedSource, EngineLink):
    _LINK, _NAMED_BY = "stack", "number"

    site = models.ForeignKey(Site, models.CASCADE, related_name="stacks")
    number = SourceNumberField(
        _("stack number"), max_length=20, validators=[validate_organised_number]
    )
    name = LineField(_("name"), max_length=300, blank=True)
    height_m = QuantityField(_("height, m"), lowest="0.1", highest=500, null=True, blank=True)
    diameter_m = QuantityField(_("diameter, m"), lowest="0.005", highest=500, null=True, blank=True)
    x_m = coordinate(_("X (east), m"))
    y_m = coordinate(_("Y (north), m"))
    earlier = EarlierField(data_class=StackData)

    class Meta:
        verbose_name = _("stack")
        verbose_name_plural = _("stacks")
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["site", "number"], name="one_stack_number")]

    def __str__(self) -> str:
        return f"{self.number} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("stacks", args=[self.site_id])


class RunGroup(EngineLink):
    _LINK, _NAMED_BY = "run_group", "name"

    site = models.ForeignKey(Site, models.CASCADE, related_name="run_groups")
    name = LineField(_("name"), max_length=200)
    running_at_once = CountField(
        _("engines running at once"),
        lowest=1,
        highest=5000,
        help_text=_("Only this many of the group's largest peak emissions are added up."),
    )
    earlier = EarlierField(data_class=RunGroupData)

    class Meta:
        verbose_name = _("run group")
        verbose_name_plural = _("run groups")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["site", "name"], name="one_run_group_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stacks", args=[self.site_id])
