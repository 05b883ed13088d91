"""Spreads points over the processors.

Helpers are fresh interpreters, never forks, so they start alike on Windows. Each ends when its
input closes, and so cannot outlive its parent. What a helper fails to answer is calculated here.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from pathlib import Path

import numpy as np

from ._model import Model
from ._profile import Floats
from ._search import shares_at

_MOST_HELPERS = 8
# In sources × points. A helper takes as long to start as about two parts take.
_PART = 20_000
_PARTS_FOR_A_HELPER = 3
_MOST_POINTS_IN_A_PART = 2000

_Answer = tuple[int, Floats]


def spread(
    model: Model, places: Floats, progress: Callable[[float], None], processes: int | None
) -> Floats:
    """`shares_at`, in parts. The parts are the same however many processes there are."""
    effort = sum(10 if each.length_m else 1 for each in model.emitters) * (model.speeds or 1)
    size = min(max(_PART // effort, 16), _MOST_POINTS_IN_A_PART)
    parts = [places[start : start + size] for start in range(0, len(places), size)]
    if processes is None:
        processes = min(_processors(), _MOST_HELPERS, len(parts) // _PARTS_FOR_A_HELPER)
    found: dict[int, Floats] = {}

    def note(index: int, shares: Floats) -> None:
        found[index] = shares
        progress(len(found) / len(parts))

    if processes > 1:
        with contextlib.closing(_from_helpers(model, parts, processes)) as answers:
            for answer in answers:
                note(*answer)
    for index, part in enumerate(parts):
        if index not in found:
            note(index, shares_at(model, part))
    return np.concatenate([found[index] for index in range(len(parts))], axis=1)


def _processors() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return count or 1


def _from_helpers(model: Model, parts: list[Floats], count: int) -> Generator[_Answer, None, None]:
    waiting = deque(enumerate(parts))
    answers: queue.SimpleQueue[_Answer | None] = queue.SimpleQueue()

    def feed() -> None:
        # The IndexError is the end of the parts; the others are a helper that failed.
        try:
            with (
                contextlib.suppress(IndexError, OSError, EOFError, pickle.UnpicklingError),
                _start() as helper,
            ):
                assert helper.stdin and helper.stdout
                pickle.dump(model, helper.stdin)
                while True:
                    index, part = waiting.popleft()
                    pickle.dump(part, helper.stdin)
                    helper.stdin.flush()
                    answers.put((index, pickle.load(helper.stdout)))
        finally:
            answers.put(None)

    for _ in range(count):
        threading.Thread(target=feed, daemon=True).start()
    try:
        for _ in range(count):
            yield from iter(answers.get, None)
    finally:
        waiting.clear()


def _start() -> subprocess.Popen[bytes]:
    root = str(Path(__file__).resolve().parents[2])
    paths = os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))
    one_thread = dict.fromkeys(("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # what fails there is met again here
        env={**os.environ, **one_thread, "PYTHONPATH": paths},
    )


def _serve() -> None:
    """No thread reads ahead: on Windows, loading a library would wait for that read."""
    model = pickle.load(sys.stdin.buffer)
    with contextlib.suppress(EOFError):
        while True:
            pickle.dump(shares_at(model, pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
