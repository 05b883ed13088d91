import pytest

from inventory import models

from .importing import Importer


@pytest.fixture
def site(owner):
    organisation = models.Organisation.objects.create(name="ООО «Пример»")
    organisation.memberships.create(user=owner, role=models.Role.OWNER)
    return organisation.sites.create(name="Площадка")


@pytest.fixture
def importer(owner_client, site):
    return Importer(owner_client, site)
