"""A form that comes back to find its record gone says so, and keeps what was typed."""

import pytest
from django.test import Client
from django.urls import reverse
from lxml import html

from inventory.models import Membership, Role
from tests.pages import form_values


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


@pytest.fixture
def send(owner):
    """Opens a form, lets something happen, and posts it as a browser does."""
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)

    def open_and_post(address, meanwhile, typed):
        values = form_values(client.get(address)) | typed
        meanwhile()
        return client.post(address, values)

    return open_and_post


def kept(response):
    page = html.fromstring(response.text)
    return {label.text: label.getnext().text for label in page.iter("dt")}


def test_an_edit_of_a_deleted_record(site, send):
    engine = site.engines.get()
    typed = {"name": "<b>ДЭС</b> & Co", "rated_power_kw": "123,5"}
    response = send(reverse("engine-edit", args=[engine.pk]), engine.delete, typed)
    assert response.status_code == 404
    assert "The record is no longer there" in response.text and "Nothing was saved" in response.text
    values = kept(response)
    assert values["Name"] == "<b>ДЭС</b> & Co" and "123,5" in values.values()
    assert [label for label in values if label.isascii() and label[0].islower()] == []
    assert not site.engines.exists()


def test_a_new_record_of_a_deleted_site(site, send):
    response = send(reverse("engine-add", args=[site.pk]), site.delete, {"name": "Резерв"})
    assert (response.status_code, kept(response)["Name"]) == (404, "Резерв")


def test_a_grid_of_a_deleted_site(site, send):
    cell = f"{site.engines.get().pk}.fuel"
    response = send(reverse("fuel-grid", args=[site.pk]), site.delete, {cell: "77,7"})
    assert [label[:4] for label, value in kept(response).items() if value == "77,7"] == ["Fuel"]


def test_a_role_lowered_meanwhile(site, send):
    def lower():
        Membership.objects.update(role=Role.VIEWER)

    response = send(reverse("engine-add", args=[site.pk]), lower, {"name": "Резерв"})
    assert (response.status_code, kept(response)["Name"]) == (403, "Резерв")


def test_what_another_site_posts_is_not_shown(owner_client):
    response = owner_client.post("/nowhere/", {"name": "Call this number"})
    assert response.status_code == 404 and "Call this number" not in response.text
