"""Shares the parts of a PDF between this process and helpers.

Helpers are fresh interpreters, never forks, so the caller's threads and connections are safe.
A part whose helper dies is set here instead.
"""

import contextlib
import logging
import os
import pickle
import queue
import shutil
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path

from ._scratch import new_folder
from .render import Part, render

MOST_PROCESSES = 4

logger = logging.getLogger(__name__)


def usable_processors() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, MOST_PROCESSES)


class Renderers:
    """Helpers start on entry, and load WeasyPrint while the caller still lays out the pages."""

    def __init__(self, helpers: int):
        self._count = helpers
        self._scratch = new_folder()
        self._helpers: list[subprocess.Popen[bytes]] = []
        self._threads: list[threading.Thread] = []

    def __enter__(self) -> "Renderers":
        root = str(Path(__file__).resolve().parents[3])
        paths = os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))
        for _ in range(self._count):
            try:
                self._helpers.append(
                    subprocess.Popen(
                        [sys.executable, "-P", "-m", f"{__package__}.helper", self._scratch],
                        stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE,
                        env={**os.environ, "PYTHONPATH": paths},
                        stderr=subprocess.DEVNULL,  # what fails there is met again here
                    )
                )
            except OSError as error:
                logger.warning("A PDF helper process did not start: %s", error)
        return self

    def __exit__(self, *exception: object) -> None:
        for helper in self._helpers:
            helper.kill()
            with contextlib.suppress(OSError, ValueError):
                helper.stdin.close()  # type: ignore[union-attr]
        for thread in self._threads:
            thread.join()
        for helper in self._helpers:
            helper.stdout.close()  # type: ignore[union-attr]
            helper.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def render(self, count: int, part: Callable[[int], Part]) -> Iterator[tuple[int, bytes]]:
        """Each part's index and PDF, as they are finished."""
        waiting = deque(range(count))
        finished: queue.SimpleQueue[tuple[int, bytes | None]] = queue.SimpleQueue()

        def feed(helper: subprocess.Popen[bytes]) -> None:
            assert helper.stdin and helper.stdout
            index = None
            try:
                pickle.load(helper.stdout)
                while (index := _take(waiting)) is not None:
                    pickle.dump(part(index), helper.stdin)
                    helper.stdin.flush()
                    finished.put((index, pickle.load(helper.stdout)))
            except Exception:
                if index is not None:
                    finished.put((index, None))

        for helper in self._helpers:
            self._threads.append(threading.Thread(target=feed, args=[helper], daemon=True))
            self._threads[-1].start()
        for _ in range(count):
            index, pdf = _take(waiting) if finished.empty() else None, None
            if index is None:
                index, pdf = finished.get()
                if pdf is None:
                    logger.warning("A PDF helper process ended early; its part is set again.")
            yield index, pdf or render(part(index))


def _take(waiting: deque[int]) -> int | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
