"""Keeps a worker process running for as long as the server runs."""

import logging
import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import IO

from django.conf import settings

from ._log_file import relayed

logger = logging.getLogger(__name__)

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.5, 30.0


class WorkerSupervisor(threading.Thread):
    def __init__(self, *, relay_log: bool = False) -> None:
        """With `relay_log`, the worker's lines go to this process's log, not to standard error."""
        super().__init__(name="worker supervisor", daemon=True)
        self._stopping = threading.Event()
        self._relay_log = relay_log

    def run(self) -> None:
        pause_s = _FIRST_PAUSE_S
        while not self._stopping.is_set():
            started = time.monotonic()
            try:
                self._run_worker()
            except OSError as error:
                logger.error("The worker cannot be started: %s", error)
            if time.monotonic() - started > _LONGEST_PAUSE_S:
                pause_s = _FIRST_PAUSE_S
            self._stopping.wait(pause_s)
            pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)

    def stop(self) -> None:
        self._stopping.set()
        self.join()

    def _run_worker(self) -> None:
        with subprocess.Popen(
            [sys.executable, "-m", "inventory", "worker", "--exit-with", str(os.getpid())],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE if self._relay_log else sys.stderr,
            stderr=subprocess.STDOUT,
            cwd=Path(__file__).resolve().parents[2],
            env={**os.environ, "DIESEL_INVENTORY_HOME": str(settings.DATA_HOME)},
            # Ctrl+C is for the server, which then ends the worker.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        ) as worker:
            logger.info("The worker started as process %d.", worker.pid)
            relay = threading.Thread(target=_relay, args=[worker.stdout], daemon=True)
            relay.start()
            while worker.poll() is None and not self._stopping.wait(0.2):
                pass
            status = worker.poll()
            worker.kill()  # a job that it had begun is queued again
            relay.join()
            if status is not None:
                logger.error("The worker ended with status %d.", status)


def _relay(output: IO[bytes] | None) -> None:
    for line in output or ():
        relayed.error("%s", line.decode(errors="replace").rstrip())  # it has chosen its own level
