import datetime
import io
import json
from decimal import Decimal

import openpyxl
import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import get_resolver, reverse

from inventory import models
from inventory.api._records import _KINDS
from inventory.api.root import api
from inventory.jobs.running import run_job
from inventory.records import MODEL_OF
from tests.cases import expected
from tests.routes.test_permissions import plant_data, route_names
from tests.routes.world import World
from tests.yearly import add_filed_form

NEW_ENGINE = {"number": "9", "rated_power_kw": 30}
BACKGROUND = [{"substance": "0301", "mg_m3": 1}]
YEAR = "/organisations/{organisation}/yearly/2025"
# Method, address, body, and the status that one who may do it gets.
OPERATIONS = {
    "list_sites": ("GET", "/sites", None, 200),
    "read_site": ("GET", "/sites/{site}", None, 200),
    "list_engines": ("GET", "/sites/{site}/engines", None, 200),
    "create_engine": ("POST", "/sites/{site}/engines", NEW_ENGINE, 201),
    "read_engine": ("GET", "/engines/{engine}", None, 200),
    "update_engine": ("PATCH", "/engines/{engine}", {"name": "Новое"}, 200),
    "list_site_fuel": ("GET", "/sites/{site}/fuel", None, 200),
    "list_engine_fuel": ("GET", "/engines/{engine}/fuel", None, 200),
    "read_fuel": ("GET", "/engines/{engine}/fuel/2025", None, 200),
    "put_fuel": ("PUT", "/engines/{engine}/fuel/2026", {"fuel": 1}, 201),
    "read_map": ("GET", "/sites/{site}/map", None, 200),
    "put_map": ("PUT", "/sites/{site}/map", {"system": "МСК-89"}, 200),
    "read_dispersion_inputs": ("GET", "/sites/{site}/dispersion", None, 200),
    "put_dispersion_inputs": ("PUT", "/sites/{site}/dispersion", {"background": BACKGROUND}, 200),
    "read_dispersion": ("GET", "/sites/{site}/dispersion/2025", None, 409),  # it has no climate
    "put_fuel_period": ("PUT", "/engines/{engine}/fuel/2026/3-3", {"fuel": 1}, 201),
    "list_organisations": ("GET", "/organisations", None, 200),
    "read_organisation": ("GET", "/organisations/{organisation}", None, 200),
    "update_organisation": ("PATCH", "/organisations/{organisation}", {"okpo": ""}, 200),
    "create_site": ("POST", "/organisations/{organisation}/sites", {"name": "Южная"}, 201),
    "update_site": ("PATCH", "/sites/{site}", {"town": "Ольховое"}, 200),
    "read_results": ("GET", "/sites/{site}/results/2025", None, 200),
    "read_yearly": ("GET", "/sites/{site}/yearly/2025", None, 200),
    "read_permits": ("GET", "/sites/{site}/permits/all", None, 200),
    "put_permits": ("PUT", "/sites/{site}/permits/all", {"permits": []}, 200),
    "read_details": ("GET", "/sites/{site}/yearly/2025/details", None, 200),
    "update_details": ("PATCH", "/sites/{site}/yearly/2025/details", {"advance_1_rub": 1}, 200),
    "read_organisation_year": ("GET", YEAR, None, 200),
    "fetch_everything": ("GET", YEAR + "/forms", None, 202),
    "fetch_declaration": ("GET", YEAR + "/declarations/none", None, 202),
    "mark_as_filed": ("POST", YEAR + "/filed", {"keys": ["fee:00:1:stale"]}, 409),
    "fetch_filed": ("GET", "/filed-forms/{filed}/pdf", None, 200),
    "fetch_report": ("GET", "/sites/{site}/reports/2025", None, 202),
}
for kind in _KINDS:
    parent = MODEL_OF[kind.data_class].PARENT
    listed, one = f"/{parent}s/{{{parent}}}/{kind.path}", f"/{kind.path}/{{{kind.name}}}"
    OPERATIONS |= {
        f"list_{kind.path.replace('-', '_')}": ("GET", listed, None, 200),
        f"create_{kind.name}": ("POST", listed, kind.example, 201),
        f"read_{kind.name}": ("GET", one, None, 200),
        f"update_{kind.name}": ("PATCH", one, {}, 200),
    }
FOR_ANY_USER = ("create_organisation",)
OWN_LISTS = ("list_sites", "list_organisations")
PUBLIC = {"openapi-view": 200, "openapi-json": 200, "api-root": 404}


@pytest.fixture
def world(db):
    world = World()
    world.site.run_groups.create(name="Резерв", running_at_once=1)
    world.site.other_sources.create(kind="unorganised", number="6101", name="Склад")
    world.site.permits.create(substance_id="0337", from_year=2020, t_yr=1)
    world.site.reports.get_or_create(year=2020)
    return world


@pytest.fixture
def call(world):
    ids = {kind.name: MODEL_OF[kind.data_class].objects.first().pk for kind in _KINDS}
    ids |= {"organisation": world.organisation.pk, "site": world.site.pk, "engine": world.engine.pk}
    ids["filed"] = add_filed_form(world.site).pk

    def send(method, address, body=None, standing="owner"):
        headers = {}
        if standing != "anonymous":
            secret = models.ApiToken.issue(getattr(world, standing), "test")
            headers["Authorization"] = f"Bearer {secret}"
        url = "/api/v1" + address.format(**ids)
        content = body if isinstance(body, str) else "" if body is None else json.dumps(body)
        client = Client(enforce_csrf_checks=True)
        return client.generic(method, url, content, "application/json", headers=headers)

    return send


def fields_at_fault(answer, status=422):
    assert answer.status_code == status
    return [error["field"] for error in answer.json()["errors"]]


def test_no_route_is_left_out():
    served = {n for n in route_names(get_resolver().url_patterns) if n.startswith("api:")}
    assert served == {f"api:{name}" for name in (*OPERATIONS, *FOR_ANY_USER, *PUBLIC)}
    paths = api.get_openapi_schema()["paths"].values()
    assert sum(map(len, paths)) == len(OPERATIONS) + len(FOR_ANY_USER)


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_standing_gets_what_its_role_allows(world, call, name):
    method, address, body, allowed = OPERATIONS[name]
    outsider = 200 if name in OWN_LISTS else 404
    statuses = {
        "owner": allowed,
        "engineer": allowed,
        "viewer": allowed if method == "GET" else 403,
    }
    statuses |= {"stranger": outsider, "administrator": outsider, "anonymous": 401}
    before = plant_data()
    for standing, status in statuses.items():
        with transaction.atomic():
            answer = call(method, address, body, standing)
            assert answer.status_code == status, standing
            if status >= 400:
                assert answer.json()["errors"] and plant_data() == before
            elif name == "list_sites":
                assert answer.json()["count"] == (standing in ("owner", "engineer", "viewer"))
            transaction.set_rollback(True)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_reference_needs_no_token_and_nothing_from_outside(client, db, name):
    answer = client.get(reverse(f"api:{name}"))
    assert answer.status_code == PUBLIC[name] and "https://" not in answer.text


def test_a_session_is_not_a_token(owner_client):
    assert owner_client.get("/api/v1/sites").status_code == 401


def test_results_are_those_of_the_worked_case(call):
    totals = call("GET", "/sites/{site}/results/2025").json()["totals"]
    assert totals == {c: pytest.approx(t, 1e-8) for c, t in expected("measured")["totals"].items()}


def test_an_engine_is_created_with_exact_numbers_and_history(world, call):
    body = '{"number": 9, "rated_power_kw": 73.599999999999999999, "stack": 1, '
    body += '"overhauls": ["2020-01-31"]}'
    answer = call("POST", "/sites/{site}/engines", body, "engineer")
    assert '"rated_power_kw": 73.599999999999999999' in answer.text
    engine = models.Engine.objects.get(pk=answer.json()["id"])
    assert (engine.number, engine.stack.number) == ("9", "0001")
    assert engine.rated_power_kw == Decimal("73.599999999999999999")
    assert engine.overhauls.get().date == datetime.date(2020, 1, 31)
    for entry in (engine.history.get(), engine.overhauls.get().history.get()):
        assert (entry.history_user, entry.history_change_reason) == (world.engineer, "api")


def test_a_patch_changes_only_what_it_names(call):
    before = call("GET", "/engines/{engine}").json()
    change = {"name": "Новое", "cylinders": None, "overhauls": ["2021-05-01"]}
    call("PATCH", "/engines/{engine}", change)
    assert call("GET", "/engines/{engine}").json() == before | change
    assert call("PATCH", "/engines/{engine}", {"overhauls": []}).json()["overhauls"] == []


@pytest.mark.parametrize(
    ("method", "address"), [("PATCH", "/engines/{engine}"), ("PUT", "/engines/{engine}/fuel/2025")]
)
def test_an_answer_sent_back_changes_nothing(call, method, address):
    assert call(method, address, call("GET", address).text).status_code == 200
    assert not any(m.history.filter(history_type="~") for m in (models.Engine, models.FuelRecord))


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({"rated_power_kw": -1, "speed": 1500}, ["speed", "rated_power_kw"]),
        ({"rated_power_kw": None}, ["rated_power_kw"]),
        ({"rated_power_kw": float("nan")}, ["rated_power_kw"]),
        ({"rated_power_kw": "1,250"}, ["rated_power_kw"]),
        ({"operating_power_kw": 31}, ["operating_power_kw"]),
        ({"number": "2"}, ["number"]),
        ({"stack": "0777", "run_group": "Нет"}, ["stack", "run_group"]),
        ({"overhauls": ["2020-01-01", "2020-02-31"]}, ["overhauls.1"]),
        ({"name": "\x00"}, ["name"]),
    ],
)
def test_errors_name_the_field(world, call, change, fields):
    assert fields_at_fault(call("POST", "/sites/{site}/engines", NEW_ENGINE | change)) == fields
    assert not world.site.engines.filter(number="9").exists()


@pytest.mark.parametrize("body", ["", "{", "[]", "[" * 50])
def test_a_body_that_is_no_record_is_refused(call, body):
    assert fields_at_fault(call("PATCH", "/engines/{engine}", body), 400) == [None]


def test_fuel_is_created_then_updated(world, call):
    address = "/engines/{engine}/fuel/2026"
    litres = {"fuel": 1000, "fuel_unit": "l"}
    assert fields_at_fault(call("PUT", address, litres)) == ["density_kg_l"]
    assert call("PUT", address, litres | {"density_kg_l": 0.84, "hours": 9}).status_code == 201
    assert fields_at_fault(call("PUT", address, {"fuel": 2})) == ["fuel_unit"]
    assert fields_at_fault(call("PUT", address, {"fuel_unit": "t"})) == ["fuel"]
    assert fields_at_fault(call("PUT", address, {"year": 2024})) == ["year"]
    assert call("PUT", address, {"fuel": 1.4, "fuel_unit": "t"}).status_code == 200
    record = world.engine.years.get(year=2026)
    assert (record.fuel, record.fuel_unit, record.hours) == (Decimal("1.4"), "t", 9)
    assert fields_at_fault(call("PUT", "/engines/{engine}/fuel/1066", litres)) == ["year"]


def test_lists_are_paged_and_filtered(world, call):
    numbers, address = [], "/sites/{site}/engines?limit=1"
    while address:
        page = call("GET", address).json()
        numbers += [engine["number"] for engine in page["items"]]
        address = (page["next"] or "").partition("/api/v1")[2]
    assert numbers == [engine.number for engine in world.site.engines.all()]
    assert page["count"] == len(numbers) > 1
    assert call("GET", "/sites/{site}/engines?number=2").json()["items"][0]["id"] == world.engine.pk
    assert call("GET", "/sites/{site}/fuel?year=1999").json()["count"] == 0
    assert fields_at_fault(call("GET", "/sites?limit=1001")) == ["limit"]


@pytest.mark.parametrize("address", ["/sites/{site}/engines", "/sites/{site}/fuel"])
def test_queries_do_not_grow_with_the_page(call, address):
    counts = []
    for limit in (1, 1, 100):
        with CaptureQueriesContext(connection) as queries:
            call("GET", f"{address}?limit={limit}")
        counts.append(len(queries))
    assert counts[2] <= counts[1]


def test_a_report_is_awaited_and_then_fetched(call):
    address = "/sites/{site}/reports/2025?format=xlsx&language=en"
    for _ in range(2):
        waiting = call("GET", address)
        assert (waiting.status_code, waiting["Retry-After"]) == (202, "2")
        assert waiting.json() == {"state": "waiting", "percent": 0}
    job = models.Job.objects.get()
    run_job(job.pk, job.task_id)
    assert openpyxl.load_workbook(io.BytesIO(call("GET", address).getvalue())).sheetnames


def test_a_failed_report_is_told_and_not_awaited_for_ever(call):
    call("GET", "/sites/{site}/reports/2025")
    models.Job.objects.update(state="failed", failure="no-pdf-engine")
    answer = call("GET", "/sites/{site}/reports/2025")
    assert answer.status_code == 503 and "Pango" in answer.text
