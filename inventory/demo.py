"""An invented plant to look around in."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from calculations.models import LoadedRow

from .exchange.site_file import read_site_file
from .exchange.storing import store_site


@transaction.atomic
def add_demo(user: User) -> None:
    """Once for an installation: a demo that was edited or deleted does not come back."""
    if LoadedRow.objects.get_or_create(key="demo")[1]:
        site_file = read_site_file((settings.FIXTURES_DIR / "demo.site.json").read_bytes())
        store_site(site_file, user, None, via="demo")
