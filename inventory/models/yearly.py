"""What the yearly forms need beyond the emissions, and the forms that have been filed."""

import hashlib
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, LineField, QuantityField
from calculations.method.plant import CostData, MeasureData
from calculations.models import Substance

from .base import Owned, PlantRecord
from .files import StoredFile
from .organisations import Organisation
from .shapes import Rows, ShapedField
from .sites import Site, SourceNumberField

MOST_PERMITS = 50_000
_MOST_T = 10_000_000
_MOST_RUB = 10**11
# Order 661, clause 21.
_MEASURE_GROUPS = [
    (3, _("3: a better process or another fuel")),
    (5, _("5: new cleaning units")),
    (7, _("7: improved cleaning units")),
    (9, _("9: sources removed")),
    (11, _("11: a change of product")),
    (13, _("13: other measures")),
]
_FILED_KINDS = [
    ("2tp", _("Form 2-TP")),
    ("fee", _("Fee declaration")),
    ("pek", _("PEK report")),
    ("dvos", _("DVOS")),
]


def _optional(label: Any, highest: int, **more: Any) -> QuantityField:
    return QuantityField(label, highest=highest, null=True, blank=True, **more)


_MEASURES = Rows(
    MeasureData,
    {
        "equipment": LineField(_("process and equipment"), max_length=300),
        "name": LineField(_("measure to reduce emissions"), max_length=300),
        "group": CountField(_("group of measures"), lowest=3, highest=13, choices=_MEASURE_GROUPS),
        "within_the_year": CountField(
            _("begun and finished in the year"),
            lowest=0,
            highest=1,
            choices=[(1, _("1: yes")), (0, _("0: no"))],
        ),
        "spent_thousand_rub": _optional(_("spent in the year, thousand roubles"), _MOST_RUB),
        "spent_before_thousand_rub": _optional(
            _("spent the year before, thousand roubles"), _MOST_RUB
        ),
        "expected_t": QuantityField(_("expected reduction, t"), lowest="0.001", highest=_MOST_T),
        "achieved_t": _optional(_("achieved reduction, t"), _MOST_T),
    },
    most=50,
)
_COSTS = Rows(
    CostData,
    {
        "substance": LineField(_("substance"), max_length=4),
        "rub": QuantityField(_("costs, roubles"), highest=_MOST_RUB),
    },
    most=100,
)


class Permit(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="permits")
    substance = models.ForeignKey(
        Substance, models.PROTECT, related_name="+", verbose_name=_("substance")
    )
    from_year = CountField(_("first year"))
    t_yr = QuantityField(_("permitted, t/yr"), highest=_MOST_T)
    # A stack or another source. They keep it true when they are renumbered or deleted.
    source = SourceNumberField(_("source number"), max_length=20, blank=True)
    g_s = _optional(_("permitted, g/s"), 1_000_000)
    temporary_t_yr = _optional(_("temporarily permitted in all, t/yr"), _MOST_T)
    until_year = CountField(_("last year"), null=True, blank=True)

    class Meta:
        verbose_name = _("permitted amount")
        verbose_name_plural = _("permitted amounts")
        ordering = ["from_year", "source", "substance"]
        constraints = [
            models.UniqueConstraint(
                fields=["site", "substance", "from_year", "source"], name="one_permit_a_source"
            )
        ]

    def __str__(self) -> str:
        return f"{self.source} {self.substance_id}, {self.from_year}".strip()

    def get_absolute_url(self) -> str:
        return reverse("site-permits", args=[self.site_id])


class YearlyDetails(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="yearly")
    year = CountField(_("year"))
    advance_1_rub = _optional(_("advance for quarter 1, roubles"), _MOST_RUB)
    advance_2_rub = _optional(_("advance for quarter 2, roubles"), _MOST_RUB)
    advance_3_rub = _optional(_("advance for quarter 3, roubles"), _MOST_RUB)
    carried_over_rub = _optional(_("overpayment carried over, roubles"), _MOST_RUB)
    costs = ShapedField(_("costs to deduct"), shape=_COSTS, default=list, blank=True)
    measures = ShapedField(
        _("measures to reduce emissions"), shape=_MEASURES, default=list, blank=True
    )

    class Meta:
        verbose_name = _("payments and measures")
        verbose_name_plural = _("payments and measures")
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["site", "year"], name="one_yearly_details")]

    def __str__(self) -> str:
        return str(self.year)

    def get_absolute_url(self) -> str:
        return reverse("fee", args=[self.site_id])


class _FiledFormManager(models.Manager["FiledForm"]):
    def get_queryset(self) -> models.QuerySet["FiledForm"]:
        return super().get_queryset().defer("figures")


class FiledForm(Owned):
    """One version of a form as it was filed. Triggers keep it, as they do an issued report."""

    PARENT = "organisation"

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="filed_forms")
    year = models.IntegerField()
    kind = models.CharField(max_length=4, choices=_FILED_KINDS)
    subject = models.CharField(max_length=36)  # a site's UUID, or a declaration's region
    subject_name = models.CharField(max_length=500)
    revision = models.IntegerField()
    reason = models.TextField(blank=True)
    author = models.CharField(max_length=500)
    filed_on = models.DateField()
    figures = models.TextField()  # as `_yearly.papers` spells them
    digests = models.JSONField(default=dict)  # of the unrounded figures, by site
    inputs = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")  # `_yearly.sites`
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    contents = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")  # `reports._archive`

    objects = _FiledFormManager()

    class Meta:
        verbose_name = _("filed form")
        verbose_name_plural = _("filed forms")
        ordering = ["-year", "-revision"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "year", "kind", "subject", "revision"], name="one_filing"
            )
        ]

    def __str__(self) -> str:
        return gettext("%(form)s for %(year)s, version %(revision)s") % {
            "form": self.get_kind_display(),
            "year": self.year,
            "revision": self.revision,
        }

    def get_absolute_url(self) -> str:
        return reverse("filed-form", args=[self.pk])

    def checked_pdf(self) -> bytes:
        content = bytes(self.pdf.content)
        if hashlib.sha256(content).hexdigest() != self.pdf_id:
            raise RuntimeError(
                f"the PDF of filed form {self.pk} is damaged; restore it from a backup"
            )
        return content
