import hashlib
from collections.abc import Iterable

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, LineField, QuantityField

from .base import MOST_COORDINATE_M, PlantRecord
from .sites import Site


class StoredFile(models.Model):
    """Bytes named by their SHA-256. They live in the database so that processes share only that."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def put(cls, content: bytes) -> str:
        sha256 = hashlib.sha256(content).hexdigest()
        file = StoredFile(sha256=sha256, content=content)
        StoredFile.objects.bulk_create([file], ignore_conflicts=True)
        return sha256

    @classmethod
    def read(cls, digests: Iterable[str]) -> dict[str, bytes]:
        rows = cls.objects.filter(sha256__in=list(digests)).values_list("sha256", "content")
        return {sha256: bytes(content) for sha256, content in rows}


class Attachment(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="attachments")
    title = LineField(_("title"), max_length=300)
    year = CountField(
        _("year"), null=True, blank=True, help_text=_("Leave empty to append it to every report.")
    )
    kind = LineField(
        _("what it is"),
        max_length=20,
        blank=True,
        choices=[
            ("accreditation", _("a laboratory's certificate of accreditation")),
            ("protocol", _("protocols of measurement and records of sampling")),
            ("calculation", _("the calculation of other sources")),
        ],
        help_text=_("Leave empty for any other document."),
    )
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))

    class Meta:
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("filing", args=[self.site_id])


class SitePlan(PlantRecord):
    PARENT = "site"

    site = models.OneToOneField(Site, models.CASCADE, related_name="plan")
    left_m = QuantityField(
        _("X of the left edge, m"), lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M
    )
    bottom_m = QuantityField(
        _("Y of the bottom edge, m"), lowest=-MOST_COORDINATE_M, highest=MOST_COORDINATE_M
    )
    width_m = QuantityField(_("width on the ground, m"), lowest=1, highest=1_000_000)
    rotation_deg = QuantityField(
        _("turned anticlockwise by, °"), lowest=-360, highest=360, null=True, blank=True
    )
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))

    class Meta:
        verbose_name = _("site plan")
        verbose_name_plural = _("site plans")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    def get_absolute_url(self) -> str:
        return reverse("filing", args=[self.site_id])
