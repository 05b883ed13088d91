import contextlib
import logging
import os
import sys
import threading
import time
import uuid
from typing import Any, BinaryIO

import psutil
from django.core.management.base import BaseCommand, CommandParser
from django.db import DatabaseError, InterfaceError, connection
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from ...config._disk import is_lack_of_space
from ...installation import prepare
from ...jobs.queue import recover_lost_jobs
from ...jobs.sweeping import sweep
from ...operations._streams import take_stdin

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
        parser.add_argument("--exit-with", type=int, metavar="PID", help="stop when it has ended")

    def handle(self, exit_with_stdin: bool, exit_with: int | None = None, **options: Any) -> None:
        if exit_with_stdin:
            threading.Thread(target=_exit_with_stdin, args=[take_stdin()], daemon=True).start()
        if exit_with is not None:
            threading.Thread(target=_exit_with_process, args=[exit_with], daemon=True).start()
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
                cause = "disk is full" if is_lack_of_space(error) else "database is not answering"
                logger.warning("The %s: %s", cause, error)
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


def _exit_with_stdin(stdin: BinaryIO) -> None:
    # Unbuffered, since a forked child would otherwise inherit a held lock.
    while os.read(stdin.fileno(), 1024):
        pass
    os._exit(0)


def _exit_with_process(pid: int) -> None:
    """By its id, since in a virtual environment on Windows the parent is only a launcher."""
    with contextlib.suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        if sys.platform == "win32":
            process.wait()
        else:  # where wait() would wait on until somebody collects the exit status
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_POLL_S)
    os._exit(0)
