import json

from django.utils import timezone

from calculations.models import Edition
from inventory.exchange.results_json import results_document
from inventory.filings.frozen import FrozenInputs
from inventory.jobs.requests import request_document
from inventory.models import Job, StoredFile
from tests.routes import ENGINEER, VIEWER, Route


def report(world):
    return issued_for(world.site, timezone.now())


def issued_for(site, issued_at):
    """A report of 2025, stored without being printed."""
    inputs = FrozenInputs.of(site)
    return site.organisation.issued_reports.create(
        site_uid=site.uid,
        year=2025,
        revision=1,
        number="7",
        issued_at=issued_at,
        edition=Edition.objects.get(),
        inputs=inputs.json,
        results=json.dumps(results_document(inputs.calculate(2025))),
        pdf_id=StoredFile.put(b"%PDF"),
    )


def job(world):
    asked = request_document(world.owner, "report", world.site, 2025, "pdf", "ru")
    Job.objects.update(state="done", content=b"%PDF")
    return asked


ROUTES = [
    Route("filing", VIEWER, lambda world: world.site, post_needs=ENGINEER),
    Route("warning-accept", ENGINEER, lambda world: world.site),
    Route("seasons-edit", ENGINEER, lambda world: world.site),
    Route("regimes-edit", ENGINEER, lambda world: world.engine.years.first()),
    Route("make-document", VIEWER, lambda world: ("memo", world.site.pk), post_only=True),
    Route("issued-report", VIEWER, report),
    Route("issued-pdf", VIEWER, report),
    Route("make-document", VIEWER, lambda world: ("report", world.site.pk), post_only=True),
    Route("make-document", VIEWER, lambda world: ("issued-copy", report(world).pk), post_only=True),
    Route(
        "make-document",
        VIEWER,
        lambda world: ("protocol", world.engine.tests.get().pk),
        post_only=True,
    ),
    *(Route(name, VIEWER, job) for name in ("job", "job-status", "job-file")),
]
