"""Runs one job in a worker, reporting its progress and that it is alive."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string

from .._document_kinds import DOCUMENT_KINDS
from ..config._disk import is_lack_of_space
from ..models import Job
from ..reports.writers import DocumentError, PdfEngineMissingError, write
from .documents import build_document
from .failures import JobFailedError

logger = logging.getLogger(__name__)

_HEARTBEAT_S = 1.0


def run_job(job_id: int, task_id: str) -> None:
    mine = Job.objects.filter(pk=job_id, task_id=task_id)
    started = mine.filter(state="waiting").update(
        state="running", attempts=F("attempts") + 1, heartbeat=timezone.now()
    )
    if not started:
        return
    logger.info("Job %s started", job_id)
    running = mine.filter(state="running")
    try:
        _make(running)
    except Exception as error:
        if isinstance(error, InterfaceError | OperationalError) and not is_lack_of_space(error):
            raise  # the database is away; the job falls silent and is queued again
        logger.exception("Job %s failed", job_id)
        running.update(state="failed", failure=_failure(error))


def _failure(error: Exception) -> str:
    if isinstance(error, JobFailedError):
        return error.key
    if is_lack_of_space(error):
        return "disk-full"
    if isinstance(error, PdfEngineMissingError):
        return "no-pdf-engine"
    return str(error) if isinstance(error, DocumentError) else "unexpected"


def _make(running: QuerySet[Job]) -> None:
    job = running.first()
    if job is None:
        return
    with translation.override(job.language):
        with _heartbeat(running) as progress:
            content, store = import_string(DOCUMENT_KINDS[job.kind].maker)(job, progress)
        with transaction.atomic():
            # The job may meanwhile have been given to another worker, or deleted with its site.
            if not running.update(state="done", progress=1):
                return
            # A record that holds the file itself says so, and the job keeps no second copy.
            outcome = (store() if store else None) or {"content": content}
            Job.objects.filter(pk=job.pk).update(inputs="", **outcome)
    logger.info("Job %s made %s bytes of %s", job.pk, len(content), job.file_format)


def _written(job: Job, progress: Callable[[float], None]) -> tuple[bytes, None]:
    return write(build_document(job), job.file_format, progress), None


@contextmanager
def _heartbeat(running: QuerySet[Job]) -> Iterator[Callable[[float], None]]:
    done = threading.Event()
    progress = 0.0

    def note(share: float) -> None:
        nonlocal progress
        progress = share

    def beat() -> None:
        while not done.wait(_HEARTBEAT_S):
            try:
                running.update(progress=progress, heartbeat=timezone.now())
            except (DatabaseError, InterfaceError):
                connection.close()
        connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield note
    finally:
        done.set()
        thread.join()
