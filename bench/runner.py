"""Runs one solver on one model."""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from check import Verdict, judge
from model import Answer, Model
from solvers import Solver
from suites import Instance
from worker import Job, Worker

# Our program keeps its own limit; this is for reading and for writing its solution.
OUR_GRACE_SECONDS = 120
EXIT_USAGE = 2


@dataclass
class Run:
    status: str
    seconds: float
    iterations: int = 0
    answer: Answer | None = None  # a peer's; ours stays in a file


@dataclass(frozen=True)
class Setup:
    """What all runs share."""

    programs: dict[str, Path]  # by library
    memory_bytes: int
    checked: bool = True


class Runner:
    """Runs one solve at a time on the given cores."""

    def __init__(self, setup: Setup, cores: list[int]) -> None:
        self.setup, self.cores = setup, cores
        self.workers: dict[tuple[str, int], Worker] = {}
        self.folder = tempfile.TemporaryDirectory(prefix="pdlp-peers-")
        self.solution = Path(self.folder.name) / "solution.json"
        self.closed = False

    def close(self) -> None:
        self.closed = True
        for worker in list(self.workers.values()):
            worker.close()
        self.folder.cleanup()

    def run(self, solver: Solver, instance: Instance, tolerance: float, limit: float) -> Run:
        """Solves the model, or at a tolerance of 0 reads it."""
        if self.closed:
            raise RuntimeError("the run was stopped")
        if solver.is_program:
            return self.run_program(solver, instance, tolerance, limit)
        suite = instance.suite.name
        job = Job(instance.mps, limit, self.setup.memory_bytes, self.cores)
        if tolerance:
            job.path, job.tolerance = instance.lpb, tolerance
            job.settings = solver.settings_for(suite)
        key = solver.library, solver.threads_for(suite)
        if key not in self.workers:
            self.workers[key] = Worker(*key)
        outcome = self.workers[key].run(job)
        iterations = outcome.answer.iterations if outcome.answer else 0
        return Run(outcome.status, outcome.seconds, iterations, outcome.answer)

    def run_program(
        self, solver: Solver, instance: Instance, tolerance: float, limit: float
    ) -> Run:
        command = [str(self.setup.programs[solver.library]), "solve", "--json", "--quiet"]
        command += ["--backend=cpu", f"--time-limit={limit}"]
        if tolerance:
            command += [f"--tol={tolerance}", str(instance.lpb)]
            command += [f"--solution={self.solution}"] if self.setup.checked else []
        else:
            command += ["--no-presolve", "--iteration-limit=1", str(instance.mps)]
        settings = solver.settings_for(instance.suite.name)
        command += [f"--{name}={str(value).lower()}" for name, value in settings.items()]
        os.sched_setaffinity(0, self.cores)
        try:
            done = subprocess.run(
                command, capture_output=True, text=True, timeout=limit + OUR_GRACE_SECONDS
            )
        except subprocess.TimeoutExpired:
            return Run("time_limit", limit)
        if done.returncode == EXIT_USAGE:
            raise RuntimeError(done.stderr.strip())
        if done.returncode not in (0, 3, 4) or not done.stdout:
            return Run(f"error: exit code {done.returncode}: {done.stderr.strip()[:200]}", 0)
        report = json.loads(done.stdout)
        if report["status"] == "interrupted":
            raise KeyboardInterrupt
        seconds = report["seconds"]
        if not tolerance:
            return Run("read" if "nonzeros" in report else report["status"], seconds["read"])
        return Run(report["status"], seconds["total"] - seconds["read"], report["iterations"])

    def judge(self, run: Run, instance: Instance, tolerance: float) -> Verdict:
        """Checks this runner's last answer on the original model."""
        model = Model.load(instance.lpb)
        return judge(model, run.answer or read_answer(self.solution, model.sign), tolerance)


def read_answer(path: Path, sign: float) -> Answer:
    solution = json.loads(path.read_bytes())
    x, y, r = (np.array(solution.get(key, []), float) for key in ("x", "y", "reduced_costs"))
    return Answer(solution["status"], 0, x, sign * y, sign * r)
