from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, LineField

from . import requisites
from .base import Owned, PlantRecord


class Role(models.IntegerChoices):
    """Each role may do all that the lower ones may."""

    VIEWER = 1, _("viewer")
    ENGINEER = 2, _("engineer")
    OWNER = 3, _("owner")


class Organisation(PlantRecord):
    name = LineField(_("full name"), max_length=500)
    short_name = LineField(_("short name"), max_length=200, blank=True)
    inn = LineField(_("INN"), max_length=20, blank=True, validators=[requisites.validate_inn])
    kpp = LineField(_("KPP"), max_length=20, blank=True, validators=[requisites.validate_kpp])
    ogrn = LineField(_("OGRN"), max_length=20, blank=True, validators=[requisites.validate_ogrn])
    okpo = LineField(_("OKPO"), max_length=20, blank=True, validators=[requisites.validate_okpo])
    okved = LineField(_("OKVED"), max_length=200, blank=True)
    address = LineField(_("legal address"), max_length=500, blank=True)
    head_position = LineField(_("head's post"), max_length=200, blank=True)
    head_name = LineField(_("head's name"), max_length=200, blank=True)
    legal_form = LineField(_("legal form"), max_length=200, blank=True)
    location = LineField(_("place of registration"), max_length=300, blank=True)
    identity_document = LineField(_("identity document"), max_length=300, blank=True)
    only_category_iv = models.BooleanField(
        _("has only category IV sites"),
        null=True,
        blank=True,
        help_text=_("Then it pays no fee. Answer if some of its sites are not entered here."),
    )
    small_business = models.BooleanField(
        _("small or medium business"), default=False, help_text=_("It pays no advances.")
    )
    first_year = CountField(
        _("year in which the business began"),
        null=True,
        blank=True,
        help_text=_("No advances are due in that year."),
    )
    advance_way = LineField(
        _("way of finding the advances"),
        max_length=10,
        blank=True,
        choices=[
            ("last-year", _("1. A quarter of what was due for the year before")),
            ("permits", _("2. A quarter of the fee for the permitted amounts")),
            ("actual", _("3. The fee for the quarter's own emissions")),
        ],
        help_text=_("The declaration names it for the following year."),
    )

    class Meta:
        verbose_name = _("organisation")
        verbose_name_plural = _("organisations")

    def __str__(self) -> str:
        return self.short_name or self.name

    def get_absolute_url(self) -> str:
        return reverse("organisation", args=[self.pk])


class Membership(PlantRecord):
    PARENT = "organisation"

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships", verbose_name=_("user")
    )
    role = models.IntegerField(_("role"), choices=Role.choices, default=Role.ENGINEER)

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")
        constraints = [
            models.UniqueConstraint(fields=["organisation", "user"], name="one_membership")
        ]

    def __str__(self) -> str:
        return self.user.get_username()

    def get_absolute_url(self) -> str:
        return reverse("members", args=[self.organisation_id])

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.role != Role.OWNER:
            self._give_up_ownership()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._give_up_ownership()
        return super().delete(*args, **kwargs)

    def _give_up_ownership(self) -> None:
        """An owner has seen invitation links, and must not come back through one."""
        if Membership.objects.filter(pk=self.pk, role=Role.OWNER).exists():
            self.organisation.invitations.all().delete()


class Invitation(Owned):
    """A one-time link by which someone joins an organisation, making an account if need be."""

    PARENT = "organisation"

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    role = models.IntegerField(_("role"), choices=Role.choices, default=Role.ENGINEER)
    token_sha256 = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    class Meta:
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")

    def __str__(self) -> str:
        return self.get_role_display()
