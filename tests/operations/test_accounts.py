import datetime
import logging
import re

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import Permission, User
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client

from inventory.operations import first_start

GOOD = "a-long-test-password"
NEW_ACCOUNT = {"username": "first", "password1": GOOD, "password2": GOOD}
LINK = r"/password/new/[\w-]+/[\w-]+/"


def sign_in(username="owner", password="owner-password", address="192.0.2.1", path="/sign-in/"):
    fields = {"username": username, "password": password}
    return Client(REMOTE_ADDR=address).post(path, fields).status_code


def lock_out():
    return [sign_in(password="wrong") for _ in range(5)]


def set_password(link):
    """Whether the link let a password be set."""
    client = Client()
    opened = client.get(link)
    fields = {"new_password1": GOOD, "new_password2": GOOD}
    return opened.status_code == 302 and client.post(opened.url, fields).url == "/sign-in/"


@pytest.fixture
def mail_server(settings):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://inventory.example.org"


def test_the_setup_link_makes_one_administrator(db, client):
    link = first_start.setup_path()
    assert first_start.setup_path() == link
    assert client.post(link, NEW_ACCOUNT).url == "/"
    assert client.get("/admin/").status_code == 200
    assert first_start.setup_path() is None
    User.objects.update(is_active=False)
    assert Client().post(link, NEW_ACCOUNT | {"username": "second"}).status_code == 404
    assert first_start.setup_path() not in (None, link)
    assert User.objects.count() == 1


def test_a_wrong_setup_link_makes_nobody(db, client):
    first_start.setup_path()
    assert client.post("/setup/guess/", NEW_ACCOUNT).status_code == 404
    assert not User.objects.exists()


def test_the_setup_link_dies_when_an_administrator_is_made_another_way(db, client):
    link = first_start.setup_path()
    User.objects.create_superuser("by-command")
    assert client.post(link, NEW_ACCOUNT).status_code == 404


@pytest.mark.parametrize("weak", ["short1", "password", "1234509876"])
def test_a_weak_password_is_refused_and_the_link_kept(db, client, weak):
    link = first_start.setup_path()
    refused = client.post(link, NEW_ACCOUNT | {"password1": weak, "password2": weak})
    assert refused.context["form"].errors and 'value="first"' in refused.text
    assert client.post(link, NEW_ACCOUNT).status_code == 302


def test_the_log_names_the_request_but_not_the_secret(db, client, caplog):
    link = first_start.setup_path()
    with caplog.at_level(logging.INFO):
        client.get(link)
    assert "127.0.0.1 - GET /setup/***/ 200" in caplog.text
    assert link not in caplog.text


def test_five_failures_lock_one_name_at_one_address_for_a_while(owner):
    User.objects.create_user("colleague", password=GOOD)
    assert lock_out() == [200, 200, 200, 200, 429]
    assert sign_in() == sign_in(path="/admin/login/") == 429
    assert sign_in("colleague", GOOD) == sign_in(address="192.0.2.2") == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - datetime.timedelta(minutes=16))
    assert sign_in() == 302


@pytest.mark.parametrize("username", ["", "a\x00b", "я" * 1000, "line\nbreak"])
def test_an_odd_name_is_just_a_failed_sign_in(db, username):
    assert sign_in(username) == 200


def test_sign_in_does_not_lead_to_another_site(owner, client):
    fields = {"username": "owner", "password": "owner-password", "next": "https://example.org/"}
    assert client.post("/sign-in/", fields).url == "/"


def test_changing_the_password_ends_other_sessions(owner, owner_client, client):
    client.force_login(owner)
    fields = {"old_password": "owner-password", "new_password1": GOOD, "new_password2": GOOD}
    assert owner_client.post("/password/", fields).url == "/"
    assert owner_client.get("/password/").status_code == 200
    assert client.get("/password/").status_code == 302


def test_without_mail_the_page_sends_the_user_to_the_administrator(owner, client, mailoutbox):
    User.objects.update(email="owner@example.org")
    page = client.post("/password/forgotten/", {"email": "owner@example.org"})
    assert "Ask your administrator" in page.text and not mailoutbox


def test_a_mailed_link_sets_the_password_once_and_unlocks(owner, client, mail_server, mailoutbox):
    User.objects.update(email="owner@example.org")
    lock_out()
    for address in ("OWNER@example.org", "owner@example.org", "nobody@example.org"):
        assert "If an account has" in client.post("/password/forgotten/", {"email": address}).text
    [mail] = mailoutbox
    link = re.search(f"https://inventory.example.org({LINK})", mail.body)[1]
    assert set_password(link)
    assert sign_in(password=GOOD) == 302
    assert not set_password(link)


def test_a_mail_server_that_is_down_is_logged(owner, client, mail_server, monkeypatch, caplog):
    def refuse(*args):
        raise ConnectionRefusedError("refused")

    monkeypatch.setattr(User, "email_user", refuse)
    User.objects.update(email="owner@example.org")
    assert client.post("/password/forgotten/", {"email": "owner@example.org"}).status_code == 200
    assert "was not sent: refused" in caplog.text


def test_the_command_prints_a_link(owner, capsys):
    call_command("reset_password", "owner")
    assert set_password(re.search(LINK, capsys.readouterr().out)[0])
    with pytest.raises(CommandError, match="no active user nobody"):
        call_command("reset_password", "nobody")


def act(client, action, user):
    fields = {"action": action, "_selected_action": user.pk}
    return client.post("/admin/auth/user/", fields, follow=True).text


def test_an_administrator_unlocks_and_makes_a_link(owner, admin_client):
    lock_out()
    act(admin_client, "unlock", owner)
    assert sign_in() == 302
    assert set_password(re.search(LINK, act(admin_client, "make_password_links", owner))[0])


def test_staff_cannot_take_over_an_account(owner, owner_client, admin_user):
    User.objects.filter(pk=owner.pk).update(is_staff=True)
    owner.user_permissions.set(Permission.objects.all())
    assert not re.search(LINK, act(owner_client, "make_password_links", admin_user))
    assert owner_client.get(f"/admin/auth/user/{admin_user.pk}/password/").status_code == 403


def test_an_administrator_can_neither_demote_themselves_nor_delete(owner, admin_user, admin_client):
    saved = admin_client.post(f"/admin/auth/user/{admin_user.pk}/change/", {"username": "renamed"})
    assert saved.status_code == 302
    assert first_start.first_administrator().username == "renamed"
    assert admin_client.get(f"/admin/auth/user/{owner.pk}/delete/").status_code == 403
