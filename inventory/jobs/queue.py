"""The order in which jobs run, and what happens to those whose worker died."""

import datetime
import logging

from django.db import transaction
from django.utils import timezone
from django_tasks import TaskContext, task
from django_tasks_db.models import DBTaskResult

from ..models import Job
from ..models.jobs import UNFINISHED

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
SILENCE_BEFORE_RETRY = datetime.timedelta(seconds=30)
_LOWEST_PRIORITY = -100


@task(takes_context=True)
def make_document(context: TaskContext, job_id: int) -> None:
    from .running import run_job  # web processes queue jobs but need none of the writers

    run_job(job_id, context.task_result.id)


def enqueue(job: Job) -> None:
    """A user's second job waits for everybody's first, so one long queue starves no one."""
    own_ahead = job.user.jobs.filter(state__in=UNFINISHED).exclude(pk=job.pk).count()
    queued = make_document.using(priority=max(-own_ahead, _LOWEST_PRIORITY)).enqueue(job.pk)
    job.task_id, job.state, job.progress, job.heartbeat = queued.id, "waiting", 0, timezone.now()
    job.save(update_fields=["task_id", "state", "progress", "heartbeat"])


def recover_lost_jobs() -> None:
    """Queues again, or at last fails, each job that is neither queued nor heard from."""
    silent = Job.objects.filter(
        state__in=UNFINISHED, heartbeat__lt=timezone.now() - SILENCE_BEFORE_RETRY
    )
    candidates = dict(silent.values_list("task_id", "pk"))
    if not candidates:
        return
    queued = {str(pk) for pk in DBTaskResult.objects.ready().values_list("pk", flat=True)}
    for task_id in candidates.keys() - queued:
        with transaction.atomic():
            job = silent.select_for_update().filter(pk=candidates[task_id], task_id=task_id).first()
            if job is None:
                continue
            logger.warning("Job %s was lost after %s attempt(s)", job.pk, job.attempts)
            if job.attempts < MOST_ATTEMPTS:
                enqueue(job)
            else:
                job.state, job.failure = "failed", "interrupted"
                job.save(update_fields=["state", "failure"])
