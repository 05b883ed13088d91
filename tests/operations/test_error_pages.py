import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection
from django.test import Client

from inventory.views import accounts


def database_down(*args):
    raise OperationalError("connection lost")


@pytest.fixture(params=["en", "ru"])
def language(request):
    return request.param


@pytest.fixture
def visitor(owner, language):
    client = Client(raise_request_exception=False, headers={"Accept-Language": language})
    client.force_login(owner)
    return client


@pytest.fixture
def check(language):
    def check_page(response, status, english, russian):
        assert response.status_code == status
        assert f">{russian if language == 'ru' else english}</h1>" in response.text
        assert f'<html lang="{language}">' in response.text
        assert "default-src 'self'" in response["Content-Security-Policy"]

    return check_page


def test_not_found(visitor, check):
    check(visitor.get("/nowhere/"), 404, "There is no such page", "Такой страницы нет")


def test_forbidden(visitor, check, monkeypatch):
    def deny(*args):
        raise PermissionDenied

    monkeypatch.setattr(accounts.ChangePassword, "get", deny)
    check(visitor.get("/password/"), 403, "You may not do this", "Недостаточно прав")


def test_a_failure_page_needs_no_database(visitor, check):
    with connection.execute_wrapper(database_down):
        response = visitor.get("/password/")
    check(response, 500, "Something went wrong", "Произошёл сбой")
    assert "connection lost" not in response.text


def test_a_form_without_its_token(visitor, check):
    visitor.handler.enforce_csrf_checks = True
    check(visitor.post("/password/"), 403, "The form is out of date", "Форма устарела")


@pytest.mark.parametrize(
    "limit", ["MAX_REQUEST_BYTES", "DATA_UPLOAD_MAX_MEMORY_SIZE", "DATA_UPLOAD_MAX_NUMBER_FIELDS"]
)
def test_too_much(visitor, check, settings, limit):
    setattr(settings, limit, 5)
    response = visitor.post("/password/", {"field": list("0123456789")})
    check(response, 413, "Too much was sent at once", "Слишком большой объём данных")


def test_an_unknown_host_name(visitor, check):
    response = visitor.get("/", headers={"Host": "elsewhere.example"})
    check(response, 400, "The request was not understood", "Не удалось разобрать запрос")
    assert "DIESEL_INVENTORY_HOSTS" in response.text


def test_the_policy_allows_nothing_inline_and_no_other_site(db, client):
    headers = client.get("/sign-in/").headers
    directives = dict(each.split(" ", 1) for each in headers["Content-Security-Policy"].split("; "))
    assert set(" ".join(directives.values()).split()) == {"'self'", "'none'", "data:"}
    assert directives["script-src"] == "'self'" and directives["frame-ancestors"] == "'none'"
    assert headers["X-Content-Type-Options"] == "nosniff"


def test_health_follows_the_database_under_any_host_name(db, client):
    assert client.get("/health/", headers={"Host": "192.0.2.7"}).json() == {"status": "ok"}
    with connection.execute_wrapper(database_down):
        assert client.get("/health/").status_code == 503
