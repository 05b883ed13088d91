"""Limits the guessing of passwords, with django-axes."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.utils import reset
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest


class ThrottledBackend(AxesStandaloneBackend, ModelBackend):
    def authenticate(self, request: HttpRequest | None, *args: Any, **kwargs: Any) -> User | None:
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, *args, **kwargs)
        return ModelBackend.authenticate(self, request, *args, **kwargs)


def client_address(request: HttpRequest) -> str | None:
    """The server takes this from X-Forwarded-For only when the trusted proxy sent it."""
    return request.META.get("REMOTE_ADDR")


def unlock(user: User) -> None:
    reset(username=user.get_username())
