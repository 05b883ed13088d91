"""Runs a Windows program under Wine, and passes on its output and its exit status.

Python under Wine can write to a pipe, but not to a file that Linux opened. Wine's own background
programs inherit that pipe and keep it open, so it is the program's end that counts, not the pipe's.
"""

import os
import select
import subprocess
import sys

if __name__ == "__main__":
    program = subprocess.Popen(
        ["wine", *sys.argv[1:]], stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    while True:
        has_ended = program.poll() is not None
        if select.select([program.stdout], [], [], 0.1)[0]:
            if not (output := os.read(program.stdout.fileno(), 2**16)):
                break
            sys.stdout.buffer.write(output)
            sys.stdout.buffer.flush()
        elif has_ended:
            break
    sys.exit(program.wait())
