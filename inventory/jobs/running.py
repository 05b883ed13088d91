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
from ..frozen import FrozenInputs
from ..models import Job
from ..reports.writers import DocumentError, PdfEngineMissingError, write
from ._issued import frozen_contents, store_issued_report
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
            result = contents = None
            if job.kind == "issue":
                result = FrozenInputs.from_json(job.inputs).calculate(job.year)
                contents = frozen_contents(job, result)
            store = None
            if (kind := DOCUMENT_KINDS[job.kind]).makes_the_file:
                content, store = import_string(kind.builder)(job, progress)
            else:
                content = write(build_document(job, result), job.file_format, progress)
        with transaction.atomic():
            # The job may meanwhile have been given to another worker, or deleted with its site.
            if not running.update(state="done", progress=1):
                return
            if store:
                store()
            if result:
                outcome = {"issued_report": store_issued_report(job, result, content, contents)}
            else:
                outcome = {"content": content}
            Job.objects.filter(pk=job.pk).update(inputs="", **outcome)
    logger.info("Job %s made %s bytes of %s", job.pk, len(content), job.file_format)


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
