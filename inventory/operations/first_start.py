"""The one-time link by which an installation gets its administrator."""

import secrets

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from ..models import Secret


def first_administrator() -> User | None:
    return User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first()


def setup_path() -> str | None:
    """The same for every process and every start, until there is an administrator."""
    if first_administrator():
        Secret.objects.filter(name=Secret.SETUP_TOKEN).delete()
        return None
    return reverse("setup", args=[Secret.agree(Secret.SETUP_TOKEN, secrets.token_urlsafe(24))])


def is_open(token: str) -> bool:
    stored = Secret.objects.filter(name=Secret.SETUP_TOKEN).first()
    return bool(stored and constant_time_compare(stored.value, token) and not first_administrator())


def use_up(token: str) -> bool:
    """Of two requests at once, only one is told yes."""
    deleted, _ = Secret.objects.filter(name=Secret.SETUP_TOKEN, value=token).delete()
    return bool(deleted)
