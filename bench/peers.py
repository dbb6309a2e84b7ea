"""Times pdlp beside other LP solvers, on the same models, tolerance and two cores."""

import argparse
import os
import queue
import signal
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from fnmatch import fnmatch
from pathlib import Path

import plots
import summary
from results import Results, Row
from runner import Run, Runner, Setup
from solvers import CORES, OURS, RELEASE, SOLVERS, Solver, parse_solver, with_alternatives
from suites import BIG, HALVES, SUITES, Instance, Suite, instances

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Task:
    """One solver on one model, at each tolerance of the suite."""

    instance: Instance
    solver: Solver
    version: str

    def blank_row(self, tolerance: float) -> Row:
        suite, model = self.instance.suite, self.instance
        return Row(
            suite.name, tolerance, model.name, self.solver.name, self.version, model.folder.name,
            suite.limit, status="", seconds=0, iterations=0, verified="", note="", finished="",
        )  # fmt: skip

    def done(self, results: Results, checked: bool) -> bool:
        for tolerance in self.instance.suite.tolerances:
            row = results.rows.get(self.blank_row(tolerance).key)
            if row is None or row.version != self.version:
                return False
            if checked and tolerance and row.solved and not row.verified:
                return False
        return True

    def perform(self, runner: Runner, results: Results, note: str = "") -> None:
        limit = self.instance.suite.limit
        run: Run | None = None
        for tolerance in self.instance.suite.tolerances:
            # The iterates do not depend on the tolerance, so what timed out at
            # a loose one would at a tighter one; and simplex has none.
            if run and (run.status == "time_limit" or self.solver.exact):
                note = f"{note} repeated".strip()
            else:
                run = runner.run(self.solver, self.instance, tolerance, limit)
            row = replace(
                self.blank_row(tolerance),
                status=run.status,
                seconds=round(run.seconds, 6),
                iterations=run.iterations,
                note=note,
                finished=datetime.now(UTC).isoformat(timespec="seconds"),
            )
            if row.solved and tolerance and runner.setup.checked:
                row = replace(row, verified=runner.judge(run, self.instance, tolerance))
            if runner.closed:
                return
            results.add(row)
            print(summary.progress_line(row), file=sys.stderr, flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--suites", nargs="+", choices=SUITES, default=list(SUITES), help="default: all")
    add("--solvers", nargs="+", default=list(SOLVERS), metavar="NAME[:KEY=VALUE,...]",
        help=f"those to run, with any changed settings (default: {' '.join(SOLVERS)})")  # fmt: skip
    add("--alternatives", action="store_true", help="run each peer's other likely settings too")
    add("--models", nargs="+", default=["*"], metavar="PATTERN", help="only these models")
    add("--half", choices=HALVES, help="only this half of each set of models")
    add("--time-limit", type=float, metavar="SECONDS", help="in place of each suite's")
    add("--tol", type=float, nargs="+", help="in place of each suite's")
    add("--nodes", type=int, default=10**6, help="of the PageRank model (default: %(default)s)")
    add("--big", nargs="+", default=BIG, metavar="FAMILY-SIZE-...", help="the models of that suite")
    add("--no-check", action="store_true", help="time alone: write and judge no answer")
    add("--memory", type=float, default=12, metavar="GIB", help="cap on a peer (default: 12)")
    add("--side-by-side", action="store_true", help="run one-thread peers two at a time")
    add("--rerun", action="store_true", help="run the chosen solvers again, even if unchanged")
    add("--summary-only", action="store_true", help="run nothing")
    add("--data", type=Path, default=os.environ.get("PDLP_DATA") or None, help="default: PDLP_DATA")
    add("--program", type=Path, default=ROOT / "build/peers-bin/pdlp", help="the pdlp to time")
    add("--release", type=Path, default=ROOT / "build/peers-bin/pdlp-release", help="its release")
    add("--out", type=Path, default=ROOT / "build/peers", help="default: build/peers")
    add("--cache", type=Path, default=ROOT / "build/peers-cache", help="default: build/peers-cache")
    arguments = parser.parse_args()
    for name in ("time_limit", "memory", "nodes"):
        if (value := getattr(arguments, name)) is not None and not value > 0:
            parser.error(f"--{name.replace('_', '-')} must be positive")
    if not all(0 < tolerance < 1 for tolerance in arguments.tol or []):
        parser.error("--tol must be between 0 and 1")
    arguments.programs = {OURS: arguments.program.resolve(), RELEASE: arguments.release.resolve()}
    try:
        arguments.solvers = [parse_solver(text) for text in arguments.solvers]
    except ValueError as error:
        parser.error(str(error))
    return arguments


def adjusted(suite: Suite, arguments: argparse.Namespace) -> Suite:
    generated = {
        "big": tuple(arguments.big),
        "pagerank": (f"pagerank-{arguments.nodes}",),
        "reading": (f"pagerank-{round(0.8 * arguments.nodes)}",),
    }
    if arguments.tol and any(suite.tolerances):
        suite = replace(suite, tolerances=tuple(sorted(set(arguments.tol), reverse=True)))
    limit = arguments.time_limit or suite.limit
    return replace(suite, limit=limit, generated=generated.get(suite.name, suite.generated))


def choose_instances(arguments: argparse.Namespace) -> list[Instance]:
    chosen = []
    for name in dict.fromkeys(arguments.suites):
        suite = adjusted(SUITES[name], arguments)
        for instance in instances(suite, arguments.data, arguments.cache.resolve()):
            in_half = len(suite.generated) == 1 or arguments.half in (None, instance.half)
            if in_half and any(fnmatch(instance.name, pattern) for pattern in arguments.models):
                chosen.append(instance)
    if not chosen:
        raise RuntimeError("no model matches")
    return chosen


def entrants_of(arguments: argparse.Namespace, suite: str) -> list[tuple[Solver, str]]:
    """Returns the solvers to run on a suite, each with its version."""
    solvers: list[Solver] = arguments.solvers
    if arguments.alternatives:
        solvers = [each for solver in solvers for each in with_alternatives(solver, suite)]
    return [(s, s.version(suite, arguments.programs)) for s in solvers if s.enters(suite)]


def run_all(arguments: argparse.Namespace, chosen: list[Instance], results: Results) -> None:
    setup = Setup(arguments.programs, int(arguments.memory * 2**30), not arguments.no_check)
    cores = sorted(os.sched_getaffinity(0))[:CORES]
    entrants = {suite: entrants_of(arguments, suite) for suite in arguments.suites}
    tasks = [
        Task(instance, solver, version)
        for instance in chosen
        for solver, version in entrants[instance.suite.name]
    ]
    tasks = [task for task in tasks if arguments.rerun or not task.done(results, setup.checked)]
    paired = []
    with closing(Runner(setup, cores)) as runner:
        for task in tasks:
            task.instance.prepare(setup.programs[OURS])
            if arguments.side_by_side and task.solver.threads_for(task.instance.suite.name) == 1:
                paired.append(task)
            else:
                task.perform(runner, results)
    halved = replace(setup, memory_bytes=setup.memory_bytes // 2)
    run_side_by_side(paired, [Runner(halved, [core]) for core in cores], results)


def run_side_by_side(tasks: list[Task], runners: list[Runner], results: Results) -> None:
    idle: queue.SimpleQueue[Runner] = queue.SimpleQueue()

    def perform(task: Task) -> None:
        runner = idle.get()
        try:
            task.perform(runner, results, note="side-by-side")
        finally:
            idle.put(runner)

    with ThreadPoolExecutor(len(runners)) as pool, ExitStack() as stack:
        for runner in runners:
            idle.put(stack.enter_context(closing(runner)))
        stack.callback(pool.shutdown, wait=False, cancel_futures=True)
        for future in as_completed([pool.submit(perform, task) for task in tasks]):
            future.result()


def publish(contests: list[summary.Contest], folder: Path) -> None:
    picture = "peers.svg"
    if drawn := [contest for contest in contests if contest.rows]:
        plots.write(drawn, folder / picture)
    text = summary.markdown(contests, picture)
    (folder / "summary.md").write_text(text, encoding="utf-8")
    print(text)


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        chosen = choose_instances(arguments)
        arguments.out.mkdir(parents=True, exist_ok=True)
        results = Results(arguments.out / "results.csv")
        if not arguments.summary_only:
            run_all(arguments, chosen, results)
        publish(summary.contests(chosen, results), arguments.out)
    except KeyboardInterrupt:
        print("interrupted; the same command resumes", file=sys.stderr)
        return 4
    except (OSError, RuntimeError) as error:
        print(f"peers: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
