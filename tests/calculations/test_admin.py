"""Who may use the admin: every route of it, as every kind of user."""

import re

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Permission, User
from django.contrib.contenttypes.models import ContentType
from django.forms import model_to_dict
from django.test import Client
from django.urls import URLResolver, reverse

from calculations.models import Edition, FeeRate, Substance
from tests.routes.world import World

REFERENCE_MODELS = [m for m in admin.site._registry if m._meta.app_label == "calculations"]


def named_routes(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from named_routes(pattern.url_patterns)
        elif pattern.name:  # the others only redirect to these
            yield pattern.name, list(pattern.pattern.regex.groupindex)


def addresses():
    """Each route's address, naming a stored record where the table has one."""
    models = {f"{m._meta.app_label}_{m._meta.model_name}_": m for m in admin.site._registry}
    for name, parameters in named_routes(admin.site.get_urls()):
        model = next((model for prefix, model in models.items() if name.startswith(prefix)), None)
        record = model and model._default_manager.first()
        values = {
            "app_label": "calculations",
            "content_type_id": ContentType.objects.get_for_model(Edition).pk,
        }
        arguments = {key: values.get(key, record.pk if record else 1) for key in parameters}
        yield name, reverse(f"admin:{name}", kwargs=arguments)


def reference_data():
    models = apps.get_app_config("calculations").get_models()
    return {model: list(model._default_manager.order_by("pk").values_list()) for model in models}


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


@pytest.mark.parametrize("standing", ["owner", "viewer", "stranger", "anonymous"])
def test_only_staff_get_in(db, standing):
    user = getattr(World(), standing, None)
    client, before = client_of(user), reference_data()
    doors = {reverse("login"), reverse("admin:login"), reverse("admin:index")}
    routes = [(name, url) for name, url in addresses() if name != "login"]
    assert len(routes) > 6 * len(REFERENCE_MODELS)
    for name, url in routes:
        for method in (client.get, client.post):
            response = method(url)
            sent_to = response.get("Location", "").partition("?")[0]
            assert response.status_code == 403 or sent_to in doors, name
    assert client.get(reverse("admin:index"), follow=True).context.get("app_list") is None
    assert reference_data() == before


@pytest.mark.parametrize("language", ["en", "ru"])
def test_an_administrator_opens_every_page_of_reference_data(admin_client, language):
    before = reference_data()
    for name, url in addresses():
        response = admin_client.get(url, headers={"Accept-Language": language}, follow=True)
        assert response.status_code < 500, name
        if name.startswith("calculations_") or name in ("index", "app_list"):
            is_fixed = name.endswith(("coefficient_add", "tankkp_add"))
            assert response.status_code == (403 if is_fixed else 200), name
            # The Content-Security-Policy would block these.
            assert not re.search(r"<style| style=|<script>| on[a-z]+=", response.text), name
    assert reference_data() == before


def test_staff_need_permissions(db):
    clerk = User.objects.create_user("clerk", is_staff=True)
    client = client_of(clerk)
    for name, url in addresses():
        if name.startswith("calculations_"):
            assert client.get(url).status_code == client.post(url).status_code == 403, name
    clerk.user_permissions.add(*Permission.objects.filter(codename__startswith="view_"))
    before = reference_data()
    for name, url in addresses():
        if name.startswith("calculations_"):
            client.post(url, {"post": "yes"})
    assert (
        client.get(reverse("admin:calculations_substance_change", args=["0301"])).status_code == 200
    )
    assert reference_data() == before


def test_plant_data_is_not_in_the_admin():
    assert not [model for model in admin.site._registry if model._meta.app_label == "inventory"]


def test_search_takes_cyrillic_in_any_case(admin_client):
    page = admin_client.get(reverse("admin:calculations_substance_changelist"), {"q": "АЗОТА дИ"})
    assert list(page.context["cl"].result_list) == [Substance.objects.get(code="0301")]


def test_notes_of_success_are_grammatical_in_russian(admin_client):
    admin_client.defaults["HTTP_ACCEPT_LANGUAGE"] = "ru"
    rate = FeeRate.objects.first()

    def note(action, fields):
        address = reverse(f"admin:calculations_feerate_{action}", args=[rate.pk])
        page = admin_client.post(address, fields, follow=True)
        return [str(message) for message in page.context["messages"]]

    stored = {name: value for name, value in model_to_dict(rate).items() if value is not None}
    assert note("change", stored) == ["Сохранено."]
    assert note("delete", {"post": "yes"}) == ["Удалено."]
