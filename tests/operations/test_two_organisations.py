import pytest
from django.urls import reverse

from inventory.models import Membership, Role


@pytest.mark.parametrize("lesser", [0, 1])
def test_a_role_counts_only_in_its_own_organisation(owner_client, store_case, lesser):
    sites = [store_case("one-engine"), store_case("plant")]
    viewed, owned = sites[lesser], sites[1 - lesser]
    assert Membership.objects.filter(organisation=viewed.organisation).update(role=Role.VIEWER) == 1
    for site, status in ((viewed, 403), (owned, 200)):
        for route, record in (
            ("engine-edit", site.engines.first()),
            ("site-edit", site),
            ("organisation-edit", site.organisation),
        ):
            assert owner_client.get(reverse(route, args=[record.pk])).status_code == status
        assert owner_client.get(site.get_absolute_url()).context["can_edit"] == (site is owned)
