"""Brings the database up to date before a command uses it."""

from django.core.management import call_command

from calculations.seeding import load_reference_tables


def prepare() -> None:
    call_command("migrate", verbosity=0, interactive=False)
    load_reference_tables()
