import datetime
import hashlib
import secrets

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calculations.fields import LineField

_PREFIX = "dsl_"  # lets a scanner of leaked secrets know one
_USE_NOTED_EVERY = datetime.timedelta(minutes=5)  # so that reading seldom has to write


def secret_digest(secret: str) -> str:
    """A fast hash is enough for a long random secret."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class ApiToken(models.Model):
    """Lets a script act as its user. Revoking deletes it."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = LineField(_("what the token is for"), max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)
    created = models.DateTimeField(default=timezone.now)
    last_used = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> str:
        """The secret, which is not stored and cannot be had again."""
        secret = _PREFIX + secrets.token_urlsafe(32)
        cls.objects.create(user=user, name=name, sha256=secret_digest(secret), ending=secret[-4:])
        return secret

    @classmethod
    def user_of(cls, secret: str) -> User | None:
        tokens = cls.objects.filter(sha256=secret_digest(secret), user__is_active=True)
        if not (token := tokens.select_related("user").first()):
            return None
        now = timezone.now()
        if token.last_used is None or now - token.last_used > _USE_NOTED_EVERY:
            cls.objects.filter(pk=token.pk).update(last_used=now)
        return token.user
