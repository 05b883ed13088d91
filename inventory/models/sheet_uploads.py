import datetime
import hashlib
import json
from collections.abc import Mapping

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from .organisations import Organisation
from .sites import Site


class SheetUpload(models.Model):
    """A spreadsheet between its preview and its confirmation: one for each user and place."""

    KEPT_FOR = datetime.timedelta(hours=12)

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    # It is for one site, or for all of an organisation's.
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", null=True)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+", null=True)
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    cells = models.BinaryField(default=b"")  # in place of the content, once that has been read
    expires = models.DateTimeField(db_index=True)
    # The row outlives its content, so that a second click can be told what the first did.
    imported = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "site"], name="one_sheet_upload")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls, user: User, site: Site | Organisation) -> models.QuerySet["SheetUpload"]:
        place = {"site" if isinstance(site, Site) else "organisation": site}
        return cls.objects.filter(user=user, expires__gt=timezone.now(), **place)


class SheetAnswers(models.Model):
    """What an organisation's engineers answered about one layout of spreadsheet."""

    MOST_LAYOUTS = 200

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)  # of the layout's signature
    # The signature and the answers. Text, since PostgreSQL's JSON refuses a cell's NUL.
    content = models.TextField()
    used = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "digest"], name="one_sheet_layout")
        ]

    def __str__(self) -> str:
        return self.digest

    @classmethod
    def of(cls, organisation: Organisation) -> dict[str, dict[str, str]]:
        stored = cls.objects.filter(organisation=organisation).order_by("-used")
        return dict(map(json.loads, stored.values_list("content", flat=True)))

    @classmethod
    def remember(cls, organisation: Organisation, layouts: Mapping[str, Mapping[str, str]]) -> None:
        own = cls.objects.filter(organisation=organisation)
        for signature, answers in layouts.items():
            digest = hashlib.sha256(signature.encode(errors="replace")).hexdigest()
            if answers:
                content = {"content": json.dumps([signature, answers])}
                cls.objects.update_or_create(
                    organisation=organisation, digest=digest, defaults=content
                )
            else:
                own.filter(digest=digest).delete()
        own.filter(
            pk__in=list(own.order_by("-used").values_list("pk", flat=True)[cls.MOST_LAYOUTS :])
        ).delete()
