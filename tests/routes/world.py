"""One organisation with a record of every kind, and a user of every standing."""

from functools import cached_property

from django.contrib.auth.models import User

from inventory import models
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from tests.cases import case_bytes


class World:
    def __init__(self):
        self.owner, self.engineer, self.viewer, self.stranger = (
            User.objects.create_user(name) for name in ("owner", "engineer", "viewer", "stranger")
        )
        self.administrator = User.objects.create_superuser("administrator")
        self.site = store_site(
            read_site_file(case_bytes("measured")), self.owner, None, "site-file"
        )
        self.organisation = self.site.organisation
        self.organisation.memberships.create(user=self.engineer, role=models.Role.ENGINEER)
        self.membership = self.organisation.memberships.create(
            user=self.viewer, role=models.Role.VIEWER
        )
        # The stranger owns an organisation too, so that a role is not mistaken for a membership.
        elsewhere = models.Organisation.objects.create(name="Elsewhere")
        elsewhere.memberships.create(user=self.stranger, role=models.Role.OWNER)

    @cached_property
    def engine(self):
        """It has a measurement, a catalyst and fuel for 2025."""
        return self.site.engines.get(number="2")
