"""Drives every peer on tiny models. `make test-peers` installs them."""

import csv
import os
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from runner import Runner, Setup
from solvers import CORES, OURS, SOLVERS, with_alternatives
from suites import SUITES, instances

PROGRAM = Path(__file__).resolve().parent.parent / "build/peers-bin/pdlp"

# Maximise 3a + 2b + c - d + 5 over a + b + c <= 10, 1 <= a - b <= 2, c + d = 1,
# 0 <= a, 0 <= b, 0 <= c <= 3, d free. With d = 1 - c, each unit of c earns 2 and
# takes a unit from a + b, which earns 2.5; so c = 0, a = 6, b = 4 and d = 1.
MODEL = """NAME mixed
OBJSENSE
 MAX
ROWS
 N profit
 L capacity
 G spread
 E balance
COLUMNS
 a profit 3 capacity 1
 a spread 1
 b profit 2 capacity 1
 b spread -1
 c profit 1 capacity 1
 c balance 1
 d profit -1 balance 1
RHS
 rhs capacity 10 spread 1
 rhs balance 1 profit -5
RANGES
 range spread 1
BOUNDS
 UP bound c 3
 FR bound d
ENDATA
"""
PEERS = {
    each.name: each
    for solver in SOLVERS.values()
    for suite in SUITES
    for each in with_alternatives(solver, suite)
    if not solver.is_program
}


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "large").mkdir()
    (folder / "large/mixed.mps").write_text(MODEL)
    return folder


@pytest.fixture(scope="module")
def runner():
    cores = sorted(os.sched_getaffinity(0))[:CORES]
    with closing(Runner(Setup({OURS: PROGRAM}, 2**32), cores)) as runner:
        yield runner


@pytest.mark.parametrize("name", PEERS)
def test_a_right_answer_is_verified_and_a_wrong_one_is_not(name, runner, data):
    (instance,) = instances(SUITES["large"], data, data / "cache")
    instance.prepare(PROGRAM)
    run = runner.run(PEERS[name], instance, 1e-8, 30)
    assert run.status == "optimal"
    np.testing.assert_allclose(run.answer.x, [6, 4, 0, 1], atol=1e-5)
    np.testing.assert_allclose(run.answer.y, [-2.5, -0.5, 1], atol=1e-5)
    assert runner.judge(run, instance, 1e-6) == "strict"
    run.answer.y = -run.answer.y
    assert runner.judge(run, instance, 1e-6) == "none"


def test_a_peer_is_stopped_at_the_limit(runner, data):
    suite = replace(SUITES["pagerank"], generated=("pagerank-3000",))
    (instance,) = instances(suite, None, data / "cache")
    instance.prepare(PROGRAM)
    assert runner.run(SOLVERS["scs-matrix-free"], instance, 1e-8, 0.001).status == "time_limit"


def test_a_second_run_reuses_the_first(data, tmp_path):
    def run(*flags):
        script = Path(__file__).with_name("peers.py")
        folders = ["--data", data, "--out", tmp_path, "--cache", data / "cache"]
        choice = ["--suites", "large", "reading", "--nodes", "100", "--side-by-side"]
        subprocess.run([sys.executable, script, *folders, *choice, *flags], check=True)
        with (tmp_path / "results.csv").open() as file:
            return list(csv.DictReader(file))

    first = run()
    assert [row["status"] for row in first].count("optimal") == 2 * len(SOLVERS)
    assert [row["status"] for row in first].count("read") == 3
    assert run() == first
    assert [row["solver"] for row in run("--solvers", "pdlp", "--rerun")[len(first) :]] == [
        "pdlp"
    ] * 3
    assert "| pdlp | 1 | 1 | 1 |" in (tmp_path / "summary.md").read_text()
    assert "large at 1e-6" in (tmp_path / "peers.svg").read_text()
