import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from inventory.models import Invitation, Role
from tests.pages import errors_of, submit, text_of, url

NEWCOMER = {"username": "new", "password1": "long-enough-1", "password2": "long-enough-1"}


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def invite(client, site):
    return submit(client, url("members", site.organisation), role=Role.VIEWER).context["link"]


def test_an_invitation_makes_one_account_with_its_role(owner_client, site):
    link, newcomer = invite(owner_client, site), Client()
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert "password2" in errors_of(newcomer.post(link, NEWCOMER | {"password2": "other"}))

    newcomer.post(link, NEWCOMER)
    assert newcomer.get(url("site", site)).status_code == 200
    assert newcomer.get(url("site-edit", site)).status_code == 403
    assert Client().post(link, NEWCOMER | {"username": "again"}).status_code == 404
    assert User.objects.count() == 2


def test_an_expired_invitation_admits_nobody(owner_client, site):
    link = invite(owner_client, site)
    Invitation.objects.update(expires=timezone.now())
    assert Client().post(link, NEWCOMER).status_code == 404


def test_a_consultant_belongs_to_many_until_removed(owner_client, store_case, client):
    sites = store_case("one-engine"), store_case("plant")
    consultant = User.objects.create_user("consultant")
    client.force_login(consultant)
    for site in sites:
        submit(owner_client, url("members", site.organisation), username="consultant")
    assert client.get(url("home")).context["listing"].total == 2

    owner_client.post(
        url("member-delete", consultant.memberships.get(organisation__sites=sites[0]))
    )
    assert [client.get(url("site", site)).status_code for site in sites] == [404, 200]


def test_unknown_and_present_users_are_refused(owner_client, site):
    address = url("members", site.organisation)
    assert "no such user" in errors_of(submit(owner_client, address, username="nobody"))["username"]
    assert "already" in errors_of(submit(owner_client, address, username="owner"))["username"]


def test_the_last_owner_stays(owner_client, site):
    membership = site.organisation.memberships.get()
    demoted = submit(owner_client, url("member-edit", membership), role=Role.VIEWER)
    assert "needs an owner" in errors_of(demoted)["role"]
    assert "needs an owner" in text_of(owner_client.post(url("member-delete", membership)))
    assert site.organisation.memberships.get().role == Role.OWNER


@pytest.mark.parametrize("action", ["member-edit", "member-delete"])
def test_a_former_owner_cannot_return_by_an_invitation(owner, owner_client, site, action):
    link = invite(owner_client, site)
    site.organisation.memberships.create(user=User.objects.create_user("heir"), role=Role.OWNER)
    owner_client.post(url(action, owner.memberships.get()), {"role": Role.VIEWER})
    assert owner_client.post(link).status_code == 404
