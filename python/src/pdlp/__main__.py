"""`python -m pdlp` is the pdlp command, for when its folder is not on PATH."""

import os
import signal
import subprocess
import sys

from . import SolverError, find_program

if __name__ == "__main__":
    try:
        command = [find_program(), *sys.argv[1:]]
    except SolverError as error:
        sys.exit(f"pdlp: {error}")
    if sys.platform != "win32":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # The program sees Ctrl-C too, and answers it.
    sys.exit(subprocess.call(command))
