import datetime

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from .sites import Site


class SheetUpload(models.Model):
    """A spreadsheet between its preview and its confirmation: one for each user and site."""

    KEPT_FOR = datetime.timedelta(hours=12)

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    expires = models.DateTimeField(db_index=True)
    # The row outlives its content, so that a second click can be told what the first did.
    imported = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "site"], name="one_sheet_upload")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls, user: User, site: Site) -> models.QuerySet["SheetUpload"]:
        return cls.objects.filter(user=user, site=site, expires__gt=timezone.now())
