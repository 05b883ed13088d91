"""Keeps a worker process running for as long as the server runs."""

import logging
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

from django.conf import settings

logger = logging.getLogger(__name__)

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.5, 30.0
_GRACE_S = 5


class WorkerSupervisor(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="worker supervisor", daemon=True)
        self._stopping = threading.Event()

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
        # The pipe closes when this process ends, however it ends, and the worker follows.
        with subprocess.Popen(
            [sys.executable, "-m", "inventory", "worker", "--exit-with-stdin"],
            stdin=subprocess.PIPE,
            stdout=sys.stderr,
            cwd=Path(__file__).resolve().parents[2],
            env={**os.environ, "DIESEL_INVENTORY_HOME": str(settings.DATA_HOME)},
            start_new_session=True,  # Ctrl+C is for the server, which then ends the worker
        ) as worker:
            logger.info("The worker started as process %d.", worker.pid)
            while not self._stopping.wait(0.2):
                if worker.poll() is not None:
                    logger.error("The worker ended with status %d.", worker.returncode)
                    return
            try:
                worker.communicate(timeout=_GRACE_S)
            except subprocess.TimeoutExpired:
                worker.kill()
