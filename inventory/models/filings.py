from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.models import Edition

from .base import Owned
from .files import StoredFile
from .organisations import Organisation


class IssuedReportManager(models.Manager["IssuedReport"]):
    def get_queryset(self) -> models.QuerySet["IssuedReport"]:
        return super().get_queryset().defer("inputs", "results", "review")


class IssuedReport(Owned):
    """One revision of a filing. Triggers in the database refuse to change or delete it.

    SQLite drops a table's triggers when a migration rebuilds it: such a migration must put them
    back, as 0002 does.
    """

    PARENT = "organisation"

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="issued_reports")
    site_uid = models.UUIDField()  # no foreign key, as the report outlives its site
    site_name = models.CharField(max_length=500)
    year = models.IntegerField()
    revision = models.IntegerField()
    number = models.CharField(max_length=40)
    reason = models.TextField(blank=True)
    author = models.CharField(max_length=500)
    issued_at = models.DateTimeField()
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="+")
    inputs = models.TextField()  # frozen.FrozenInputs
    results = models.TextField()  # as `calculate --json` prints them
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")  # its id is the SHA-256
    # What it says in both languages, as `reports._archive` packs it. Release 1.0 kept none.
    contents = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    # The findings and the checklist at issuing, by language. Release 1.0 kept none.
    review = models.JSONField(null=True)

    objects = IssuedReportManager()

    class Meta:
        verbose_name = _("issued report")
        verbose_name_plural = _("issued reports")
        ordering = ["-year", "-revision"]
        constraints = [
            models.UniqueConstraint(fields=["site_uid", "year", "revision"], name="one_revision")
        ]

    def __str__(self) -> str:
        return gettext("Report № %(number)s, revision %(revision)s") % {
            "number": self.number,
            "revision": self.revision,
        }

    def get_absolute_url(self) -> str:
        return reverse("issued-report", args=[self.pk])

    def previous(self) -> "IssuedReport | None":
        return IssuedReport.objects.filter(
            site_uid=self.site_uid, year=self.year, revision__lt=self.revision
        ).first()
