"""One-time links for setting a new password."""

import datetime
import logging
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import DNS_NAME
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _

from ..models import Secret

logger = logging.getLogger(__name__)

_BETWEEN_MAILS = datetime.timedelta(minutes=5)


def reset_path(user: User) -> str:
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password_reset_confirm", args=[uid, default_token_generator.make_token(user)])


def mail_reset_link(user: User) -> None:
    """A failure is logged, not shown: the page must not tell which addresses have accounts."""
    if not _is_due(user):
        return
    context = {"username": user.get_username(), "link": settings.PUBLIC_URL + reset_path(user)}
    try:
        DNS_NAME.get_fqdn()
    except UnicodeError:  # a Cyrillic computer name on Windows
        DNS_NAME._fqdn = urlsplit(settings.PUBLIC_URL).hostname
    try:
        user.email_user(
            _("A new password for Diesel Inventory"),
            render_to_string("accounts/reset_mail.txt", context),
        )
    except OSError as error:
        logger.error("The password link for %s was not sent: %s", user.get_username(), error)


def _is_due(user: User) -> bool:
    """Keeps the form from being used to flood a mailbox."""
    name, now = f"reset-mailed-{user.pk}", timezone.now()
    long_ago = (now - _BETWEEN_MAILS).isoformat()
    Secret.agree(name, long_ago)
    last = Secret.objects.filter(name=name, value__lte=long_ago)
    return bool(last.update(value=now.isoformat()))
