"""A helper process: pickled parts in on stdin, their PDFs out on stdout.

It ends the moment stdin closes, even in the middle of a part, so it cannot outlive its parent.
"""

import os
import pickle
import queue
import shutil
import sys
import tempfile
import threading

from ...operations._streams import take_stdin
from .render import Part, load_weasyprint, render


def main(scratch: str) -> None:
    tempfile.tempdir = scratch
    results = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not reach the parent
    orders = take_stdin()
    parts: queue.SimpleQueue[Part] = queue.SimpleQueue()

    def receive() -> None:
        try:
            while True:
                parts.put(pickle.load(orders))
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            os._exit(0)

    load_weasyprint()
    threading.Thread(target=receive, daemon=True).start()
    answer = b""  # the first says that the helper is ready
    while True:
        pickle.dump(answer, results)
        results.flush()
        answer = render(parts.get())


if __name__ == "__main__":
    main(sys.argv[1])
