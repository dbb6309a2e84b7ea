"""The child process under threads, forks, signals and crashes."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from models import ENDLESS, MINIMIZE, close

import pdlp

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")


def solvers_of(parent):
    tasks = Path(f"/proc/{parent}/task").iterdir()
    children = [int(pid) for task in tasks for pid in (task / "children").read_text().split()]
    return {pid for pid in children if b"__serve" in Path(f"/proc/{pid}/cmdline").read_bytes()}


def await_end(pid):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if "State:\tZ" in Path(f"/proc/{pid}/status").read_text():
                return
        except OSError:
            return
        time.sleep(0.01)
    pytest.fail(f"process {pid} lives on")


def scaled(k):
    return pdlp.linprog([-5, -4], [[2, 1], [1, 2]], [10 * k, 8 * k], tol=1e-9).fun


def test_calls_share_a_child():
    scaled(1)
    before = solvers_of(os.getpid())
    for k in range(1, 10):
        scaled(k)
    assert before
    assert solvers_of(os.getpid()) == before


def test_threads():
    with ThreadPoolExecutor(4) as pool:
        assert [*pool.map(scaled, range(1, 101))] == close([-28 * k for k in range(1, 101)])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_forks_have_children_of_their_own():
    scaled(1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(scaled, range(1, 21)) == close([-28 * k for k in range(1, 21)])
    assert scaled(2) == close(-56)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_solver_goes_along_by_fork_or_pickle():
    want = MINIMIZE.answer.objective
    with pdlp.Solver(MINIMIZE.to_problem(), tol=1e-9) as solver:
        solver.update(cost=2 * MINIMIZE.cost)
        solver.solve()
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()

        def in_fork():
            solver.update(cost=3 * MINIMIZE.cost)
            theirs.send(solver.solve().objective)

        (fork := context.Process(target=in_fork)).start()
        theirs.close()
        assert ours.recv() == close(3 * want)
        fork.join()
        with pickle.loads(pickle.dumps(solver)) as copy:
            assert copy.solve().objective == close(2 * want)
        assert solver.solve().objective == close(2 * want)


@pytest.mark.parametrize(
    ("number", "message"), [(signal.SIGKILL, "signal 9"), (signal.SIGQUIT, "SIGQUIT")]
)
def test_a_crash_is_an_exception_and_the_next_call_works(number, message):
    armed = [True]

    def crash(_):
        for pid in solvers_of(os.getpid()) if armed and armed.pop() else ():
            os.kill(pid, number)
            await_end(pid)

    with pdlp.Solver(MINIMIZE.to_problem(), tol=1e-9, progress=crash) as solver:
        solver.update(cost=2 * MINIMIZE.cost)
        with pytest.raises(pdlp.SolverError, match=message):
            solver.solve()
        assert solver.solve().objective == close(2 * MINIMIZE.answer.objective)
    assert scaled(1) == close(-28)


SCRIPT = f"""
import concurrent.futures, os, signal, sys, pdlp
problem, started = pdlp.read("model.lpb"), []
def announce(progress):
    if progress.iterations > 0 and not started:
        started.append(True)
        if sys.argv[1] == "fork" and os.fork() == 0:
            sys.stdin.read()
            os._exit(0)
        print("solving", flush=True)
def solve():
    return pdlp.solve(problem, progress=announce, **{ENDLESS})
try:
    if sys.argv[1] == "thread":
        signal.signal(signal.SIGINT, lambda *_: None)
        print(concurrent.futures.ThreadPoolExecutor().submit(solve).result().status)
    else:
        solve()
except KeyboardInterrupt as interrupt:
    print(interrupt.result.status, interrupt.result.x.size, pdlp.solve(problem).status)
"""


def solving(mode):
    MINIMIZE.to_problem().write("model.lpb")
    python = subprocess.Popen(
        [sys.executable, "-W", "error", "-W", "ignore::DeprecationWarning", "-c", SCRIPT, mode],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert python.stdout.readline() == "solving\n"
    (child,) = solvers_of(python.pid)
    return python, child


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["notebook", "terminal"])
def test_ctrl_c_keeps_the_best_point(send):
    python, child = solving("plain")
    send(python.pid, signal.SIGINT)
    assert python.communicate()[0] == "interrupted 14 optimal\n"
    assert not Path(f"/proc/{child}").exists()


def test_ctrl_c_reaches_a_solve_in_another_thread():
    python, _ = solving("thread")
    os.killpg(python.pid, signal.SIGINT)
    assert python.communicate()[0] == "interrupted\n"


def test_no_orphan_even_if_a_fork_lives_on():
    python, child = solving("fork")
    with python:
        python.kill()
        await_end(child)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 'pdlp: unknown command \"__serve\"' >&2; exit 2", "install the two together"),
        ("echo 'no such library' >&2; exit 127", "exit code 127\nno such library"),
        ("echo 'some other program'", "exit code 0"),
    ],
)
def test_a_wrong_program(script, message, monkeypatch):
    Path("other").write_text(f"#!/bin/sh\n{script}\n")
    Path("other").chmod(0o755)
    monkeypatch.setenv("PDLP_PROGRAM", "./other")
    with pytest.raises(pdlp.SolverError, match=message):
        scaled(1)
    assert pdlp.linprog([1], program="pdlp").success
