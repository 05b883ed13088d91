import pytest
from django.contrib.auth.models import User

from tests.pages import errors_of, submit, url


def test_a_user_changes_their_own_name_and_nothing_else(owner_client):
    fields = {"first_name": "И. О.", "last_name": "Фамилия", "is_superuser": "on"}
    submit(owner_client, url("account"), fields)
    user = User.objects.get(username="owner")
    assert (user.get_full_name(), user.is_superuser) == ("И. О. Фамилия", False)


@pytest.mark.parametrize("password", ["", "wrong"])
def test_a_new_address_needs_the_password(owner_client, password):
    new = {"email": "new@example.org"}
    refused = submit(owner_client, url("account"), new, password_now=password)
    assert errors_of(refused).keys() == {"password_now"}
    assert not User.objects.filter(**new).exists()
    submit(owner_client, url("account"), new, password_now="owner-password")
    assert User.objects.get(**new).username == "owner"


def test_the_admin_lists_only_reference_data_and_accounts(admin_client):
    apps = admin_client.get("/admin/").context["app_list"]
    assert {app["app_label"] for app in apps} == {"auth", "calculations"}
