import logging
import os
import sys
import threading
import time
import uuid
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.db import DatabaseError, InterfaceError, connection
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from ...installation import prepare
from ...jobs.queue import recover_lost_jobs
from ...jobs.sweeping import sweep

logger = logging.getLogger("inventory.worker")

_POLL_S = 0.2
_RECONNECT_S = 2
_SWEEP_EVERY_S = 3600


class Command(BaseCommand):
    help = "Make the documents that users ask for. `serve` starts one worker by itself."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--exit-with-stdin", action="store_true", help="stop when standard input closes"
        )

    def handle(self, exit_with_stdin: bool, **options: Any) -> None:
        if exit_with_stdin:
            threading.Thread(target=_exit_with_stdin, daemon=True).start()
        prepare()
        worker = one_task_worker()
        worker.configure_signals()
        next_sweep = time.monotonic()
        while worker.running:
            try:
                recover_lost_jobs()
                # Looking first spares SQLite a write lock at every poll.
                if DBTaskResult.objects.ready().exists():
                    worker.run()
                    continue
                if time.monotonic() >= next_sweep:
                    next_sweep = time.monotonic() + _SWEEP_EVERY_S
                    sweep()
                time.sleep(_POLL_S)
            except (DatabaseError, InterfaceError) as error:
                logger.warning("The database is not answering: %s", error)
                connection.close()
                time.sleep(_RECONNECT_S)


def one_task_worker() -> Worker:
    """Each `run()` takes one task at most, so that lost jobs are looked for between tasks."""
    return Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        backend_name="default",
        worker_id=uuid.uuid4().hex,
        interval=0,
        startup_delay=False,
        batch=True,
        max_tasks=1,
    )


def _exit_with_stdin() -> None:
    # Unbuffered, since a forked child would otherwise inherit a held lock on sys.stdin.
    while os.read(sys.stdin.fileno(), 1024):
        pass
    os._exit(0)
