"""Whatever refuses a request to the API, the answer has the documented shape."""

import pytest
from django.db import connection
from django.test import Client
from ninja.errors import HttpError

from inventory.models import ApiToken
from tests.operations.test_error_pages import database_down


@pytest.fixture
def send(owner, monkeypatch):
    monkeypatch.setattr(ApiToken, "user_of", lambda token: owner)
    client = Client(raise_request_exception=False, headers={"Authorization": "Bearer any"})
    return lambda method, path, **more: client.generic(method, f"/api/v1{path}", **more)


def check(response, status, has_detail):
    body = response.json()
    [error] = body["errors"]
    assert response.status_code == status and error["field"] is None and error["message"]
    assert body.get("detail") == (error["message"] if has_detail else None)


def test_refusals(send, settings):
    check(send("GET", "/sites/999"), 404, has_detail=False)
    check(send("GET", "/nowhere"), 404, has_detail=True)
    check(send("GET", "/sites", headers={"Host": "elsewhere.example"}), 400, has_detail=True)
    settings.MAX_REQUEST_BYTES = 5
    check(send("POST", "/sites/1/engines", data="0123456789"), 413, has_detail=True)


def test_a_wrong_method(send):
    response = send("DELETE", "/sites")
    check(response, 405, has_detail=False)
    assert response["Allow"] == "GET"


def test_a_failure(send):
    with connection.execute_wrapper(database_down):
        check(send("GET", "/sites"), 500, has_detail=True)


def test_a_refusal_of_the_framework(send, monkeypatch):
    def refuse(token):
        raise HttpError(400, "Cannot parse request body")

    monkeypatch.setattr(ApiToken, "user_of", refuse)
    check(send("GET", "/sites"), 400, has_detail=True)
