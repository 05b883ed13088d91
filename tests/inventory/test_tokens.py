from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from inventory.models import ApiToken


def status_with(secret):
    return Client().get("/api/v1/sites", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_stored_hashed_and_revoked(owner_client):
    page = owner_client.post(reverse("tokens"), {"name": "1С"})
    secret = page.context["secret"]
    assert secret in page.text and "no-store" in page["Cache-Control"]
    assert secret[4:-4] not in owner_client.get(reverse("tokens")).text
    assert secret[4:-4] not in str(ApiToken.objects.values().get())
    assert status_with(secret) == 200
    token = ApiToken.objects.get()
    assert token.last_used and status_with(token.sha256) == 401
    owner_client.post(reverse("tokens"), {"revoke": token.pk})
    assert status_with(secret) == 401


def test_reloading_the_page_issues_no_second_token(owner_client):
    owner_client.post(reverse("tokens"), {"name": "1С"})
    assert "already have a token" in owner_client.post(reverse("tokens"), {"name": "1С"}).text
    assert ApiToken.objects.count() == 1


def test_anothers_token_is_neither_listed_nor_revoked(owner_client):
    secret = ApiToken.issue(User.objects.create_user("other"), "чужой")
    page = owner_client.post(reverse("tokens"), {"revoke": ApiToken.objects.get().pk}, follow=True)
    assert "чужой" not in page.text and status_with(secret) == 200


def test_an_inactive_users_token_is_refused(owner):
    secret = ApiToken.issue(owner, "script")
    User.objects.update(is_active=False)
    assert status_with(secret) == 401
