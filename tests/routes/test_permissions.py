import importlib
import pkgutil

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from inventory.models.base import Owned
from tests import routes
from tests.routes import ADMINISTRATOR, ANYONE, ENGINEER, OWNER, USER, VIEWER
from tests.routes.world import World

ROUTES = [
    route
    for module in pkgutil.iter_modules(routes.__path__)
    if not module.name.startswith("test_")
    for route in getattr(importlib.import_module(f"tests.routes.{module.name}"), "ROUTES", ())
]
# These have sign-in schemes of their own; test_admin.py and test_api.py walk all of their routes.
OWN_SCHEME = ("admin:", "api:")
MEMBERS = {"viewer": VIEWER, "engineer": ENGINEER, "owner": OWNER}


def route_names(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from route_names(pattern.url_patterns, prefix + namespace)
        else:
            yield f"{prefix}{pattern.name}"


def test_no_route_is_left_out():
    served = {n for n in route_names(get_resolver().url_patterns) if not n.startswith(OWN_SCHEME)}
    assert served == {route.name for route in ROUTES}


def address(route, world):
    target = route.target(world) if route.target else ()
    return reverse(route.name, args=target if isinstance(target, tuple) else [target.pk]) + (
        route.query
    )


def plant_data():
    """In plain SQL, which is many times faster than the ORM."""
    rows = {}
    with connection.cursor() as cursor:
        for meta in (model._meta for model in apps.get_models() if issubclass(model, Owned)):
            cursor.execute(f"SELECT * FROM {meta.db_table} ORDER BY {meta.pk.column}")
            rows[meta.label] = cursor.fetchall()
    return rows


def expected_refusal(standing, needs, sees):
    """None where the request must go through."""
    if needs == ANYONE:
        return None
    if standing == "anonymous":
        return "sign-in"
    if needs == ADMINISTRATOR:
        return None if standing == "administrator" else 403
    if standing in MEMBERS:
        return None if MEMBERS[standing] >= needs else 403
    return None if sees == USER else 404


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)
def test_each_standing_gets_what_its_role_allows(db, route):
    world = World()
    url = address(route, world)
    before = plant_data()
    methods = {"post": route.post_needs or route.needs} | (
        {} if route.post_only else {"get": route.needs}
    )
    for standing in ("anonymous", "stranger", "administrator", *MEMBERS):
        for method, needs in methods.items():
            with transaction.atomic():
                client = Client()
                if standing != "anonymous":
                    client.force_login(getattr(world, standing))
                response = getattr(client, method)(url)
                refusal = expected_refusal(standing, needs, route.needs)
                told = (standing, method, response.status_code)
                asks_to_sign_in = response.get("Location", "").startswith(reverse("login") + "?")
                if refusal is None:
                    allowed = (200, 302) if method == "get" else (200, 302, 400, 405)
                    assert response.status_code in allowed and not asks_to_sign_in, told
                else:
                    if refusal == "sign-in":
                        assert asks_to_sign_in, told
                    else:
                        assert response.status_code in (refusal, 405 if method == "post" else 0), (
                            told
                        )
                    assert plant_data() == before, told
                transaction.set_rollback(True)
