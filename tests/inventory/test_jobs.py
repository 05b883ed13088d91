import datetime

import pytest
from django.contrib.auth.models import User
from django.db.models import F
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from inventory.exchange.refusal import RefusedError
from inventory.jobs import running
from inventory.jobs.queue import recover_lost_jobs
from inventory.jobs.requests import request_document
from inventory.jobs.sweeping import sweep
from inventory.models import Job, StoredFile
from tests.pages import text_of, url


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def ask(user, site, year=2025):
    return request_document(user, "form-2tp", site, year, "xlsx", "ru")


def worker_dies(job):
    DBTaskResult.objects.get(pk=job.task_id).claim("dead")
    silent_since = F("heartbeat") - datetime.timedelta(minutes=1)
    Job.objects.update(state="running", attempts=F("attempts") + 1, heartbeat=silent_since)


def test_a_request_renders_nothing_and_an_unchanged_draft_comes_at_once(owner_client, site, work):
    site.name = 'Цех "1"\\/; =x'
    site.save()
    address = reverse("make-document", args=["report", site.pk])
    asked = owner_client.post(address, {"document": "xlsx:ru"}, follow=True)
    assert "Waiting for its turn" in text_of(asked)
    work()

    again = owner_client.post(address, {"document": "xlsx:ru"}, follow=True)
    assert again.getvalue().startswith(b"PK")
    assert Job.objects.get().file_name == "Инвентаризация 2025 проект Цех 1 x.xlsx"

    site.engines.get().years.update(fuel=11)
    owner_client.post(address, {"document": "xlsx:ru"})
    owner_client.post(address, {"document": "xlsx:en"})
    assert Job.objects.filter(state="waiting").count() == 2


@pytest.mark.parametrize("kind", ["form-2tp", "fee", "protocol"])
def test_the_other_documents(owner_client, store_case, work, kind):
    site = store_case("measured")
    record = site.engines.get(number="2").tests.get() if kind == "protocol" else site
    job_page = owner_client.post(reverse("make-document", args=[kind, record.pk])).url
    work()
    assert "The document is ready" in text_of(owner_client.get(job_page))
    assert owner_client.get(url("job-file", Job.objects.get())).getvalue().startswith(b"%PDF")


def test_one_users_queue_does_not_starve_another(owner, site, work):
    for year in range(2001, 2021):
        ask(owner, site, year)
    with pytest.raises(RefusedError, match="20 documents waiting"):
        ask(owner, site)
    latecomer = ask(User.objects.create_user("latecomer"), site)
    work(most=2)
    latecomer.refresh_from_db()
    assert latecomer.state == "done"


def test_a_lost_job_is_retried_and_its_old_worker_shut_out(owner, site, work):
    job = ask(owner, site)
    worker_dies(job)
    recover_lost_jobs()
    running.run_job(job.pk, job.task_id)
    assert Job.objects.get().state == "waiting"
    work()
    assert Job.objects.values_list("state", "attempts").get() == ("done", 2)


def test_a_job_that_keeps_killing_its_worker_fails_with_a_reason(owner, owner_client, site):
    job = ask(owner, site)
    for _ in range(3):
        worker_dies(Job.objects.get())
        recover_lost_jobs()
    assert "interrupted again and again" in text_of(owner_client.get(url("job", job)))
    assert ask(owner, site) != job


def test_a_long_wait_is_not_a_loss(owner, owner_client, site):
    job = ask(owner, site)
    Job.objects.update(heartbeat=F("heartbeat") - datetime.timedelta(hours=1))
    recover_lost_jobs()
    assert DBTaskResult.objects.count() == 1
    assert "No worker has taken" in owner_client.get(url("job-status", job)).json()["text"]


def test_an_error_is_shown_as_a_failure(owner, owner_client, site, work, monkeypatch):
    monkeypatch.setattr(running, "write", lambda *arguments: 1 / 0)
    job = ask(owner, site)
    work()
    assert "An unexpected error occurred" in text_of(owner_client.get(url("job", job)))


def test_the_sweep_keeps_files_that_anything_still_needs(owner, site):
    attached, frozen, _ = (StoredFile.put(content) for content in (b"1", b"2", b"3"))
    site.attachments.create(title="Attached", file_id=attached)
    removed = site.attachments.create(title="Removed", file_id=frozen)
    ask(owner, site)
    removed.delete()
    sweep()
    assert set(StoredFile.objects.values_list("pk", flat=True)) == {attached, frozen}

    Job.objects.update(state="failed", created=F("created") - datetime.timedelta(days=8))
    sweep()
    assert (Job.objects.count(), StoredFile.objects.get().pk) == (0, attached)
