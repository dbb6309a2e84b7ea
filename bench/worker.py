"""Runs each job of a peer in a process of its own, with limits that it cannot ignore.

The peers' own time limits are not used: HiGHS's pdlp can stop up to a second early.

A worker imports one solver library, once, and forks for each job. Libraries get
separate workers because ortools carries a HiGHS that clashes with highspy's.
"""

import os
import pickle
import resource
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from types import ModuleType

from model import Answer, Model, Settings, toy_model

WARM_UP_LIMIT_SECONDS = 60


@dataclass
class Job:
    """Solve the .lpb file at `path`; with no tolerance, read the MPS file there."""

    path: Path
    limit: float
    memory_bytes: int
    cores: list[int]
    tolerance: float | None = None
    settings: Settings = field(default_factory=dict)


@dataclass
class Outcome:
    status: str
    seconds: float = 0.0
    answer: Answer | None = None


class Worker:
    """The caller's end of a worker process."""

    def __init__(self, library: str, threads: int) -> None:
        self.library = library
        self.folder = tempfile.TemporaryDirectory(prefix="pdlp-peers-")
        self.outcome = Path(self.folder.name) / "outcome"
        counts = {f"{name}_NUM_THREADS": str(threads) for name in ("OMP", "OPENBLAS", "MKL")}
        self.process = subprocess.Popen(
            [sys.executable, "-c", "import worker; worker.serve()", library, str(self.outcome)],
            cwd=Path(__file__).parent,
            env=os.environ | counts,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C must not pass for a solver's failure.
        )

    def run(self, job: Job) -> Outcome:
        assert self.process.stdin and self.process.stdout
        self.outcome.unlink(missing_ok=True)
        pickle.dump(job, self.process.stdin)
        self.process.stdin.flush()
        line = self.process.stdout.readline()
        if not line:
            raise RuntimeError(f"the worker for {self.library} ended")
        code = int(line)
        if code == -signal.SIGALRM:
            return Outcome("time_limit", job.limit)
        if code != 0:
            return Outcome(f"crashed: exit code {code}")
        outcome: Outcome = pickle.loads(self.outcome.read_bytes())
        return outcome

    def close(self) -> None:
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()
        self.folder.cleanup()


def serve() -> None:
    """Answers each job on standard input with the exit code of its process."""
    library, outcome_path = import_module("with_" + sys.argv[1]), Path(sys.argv[2])
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Solvers print even when told not to.
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        job = pickle.load(sys.stdin.buffer)
        child = os.fork()
        if child == 0:
            try:
                outcome = perform(library, job)
            except Exception as error:
                outcome = Outcome(f"error: {type(error).__name__}: {error}")
            outcome_path.write_bytes(pickle.dumps(outcome))
            os._exit(0)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), file=replies, flush=True)


def perform(library: ModuleType, job: Job) -> Outcome:
    os.sched_setaffinity(0, job.cores)
    resource.setrlimit(resource.RLIMIT_DATA, (job.memory_bytes, job.memory_bytes))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    outcome = Outcome("read")

    @contextmanager
    def clock() -> Iterator[None]:
        # Nothing handles SIGALRM, so it ends the process wherever the solver is.
        signal.setitimer(signal.ITIMER_REAL, job.limit)
        start = time.perf_counter()
        yield
        outcome.seconds = time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)

    if job.tolerance is None:
        library.read(job.path, clock)
        return outcome
    # Keeps the library's first-call costs, such as starting threads, off the clock.
    signal.setitimer(signal.ITIMER_REAL, WARM_UP_LIMIT_SECONDS)
    library.solve(toy_model(), 1e-4, job.settings, nullcontext)
    signal.setitimer(signal.ITIMER_REAL, 0)
    answer = library.solve(Model.load(job.path), job.tolerance, job.settings, clock)
    outcome.status, outcome.answer = answer.status, answer
    return outcome
