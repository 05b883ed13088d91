from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser

from ...installation import prepare
from ...operations.password_links import reset_path


class Command(BaseCommand):
    help = "Prints a one-time link, good for a day, with which a user sets a new password."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")

    def handle(self, username: str, **options: Any) -> None:
        prepare()
        user = User.objects.filter(username=username, is_active=True).first()
        if user is None:
            administrators = User.objects.filter(is_superuser=True, is_active=True)
            names = ", ".join(administrators.values_list("username", flat=True)) or "none yet"
            raise CommandError(f"There is no active user {username}. Administrators: {names}.")
        if not settings.PUBLIC_URL:
            self.stderr.write("If you serve on another host or port, put it in the link.")
        self.stdout.write((settings.PUBLIC_URL or "http://127.0.0.1:8000") + reset_path(user))
