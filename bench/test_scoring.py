"""How runs are kept and scored. These tests need no peer."""

from dataclasses import replace
from pathlib import Path

import pytest

import summary
from results import HEADER, Results, Row
from solvers import SOLVERS, parse_solver, with_alternatives
from suites import SUITES, Instance, instances

SUITE = replace(SUITES["netlib"], shift=1, limit=15)
MODELS = [Instance(SUITE, name, "tuning", Path(name), Path(name)) for name in "ab"]


def row(solver, model, seconds, status="optimal", version="1", verified="strict"):
    return Row(
        "netlib", 1e-8, model, solver, version, model, 15.0, status, seconds, 7, verified, "", ""
    )


def contest(tmp_path, *rows):
    results = Results(tmp_path / "results.csv")
    for each in rows:
        results.add(each)
    return summary.contests(MODELS, results)[0]


def test_speed_is_against_the_fastest_first_order_peer(tmp_path):
    found = contest(
        tmp_path,
        row("pdlp", "a", 0.0),
        row("pdlp", "b", 3.0),  # sqrt(1 * 4) - 1 = 1
        row("highs-pdlp", "a", 3.0, verified="none"),
        row("highs-pdlp", "b", 0.1, "unknown", verified=""),  # sqrt(4 * 16) - 1 = 7
        row("scs-direct", "a", 8.0, verified="paper"),
        row("scs-direct", "b", 2.0 + 7 / 9 - 1),  # sqrt(9 * 25 / 9) - 1 = 4
        row("highs-simplex", "a", 0.5),
        row("highs-simplex", "b", 0.5),
    )
    assert summary.standings(found, None).splitlines()[2:] == [
        "| pdlp | 2 | 2 | 2 | 1.00 | 4.00× | 0.500× |",
        "| highs-pdlp | 1 | 0 | 0 | 7.00 | 0.571× | 0.0714× |",
        "| scs-direct | 2 | 2 | 1 | 4.00 | 1.00× | 0.125× |",
        "| highs-simplex | 2 | 2 | 2 | 0.500 | 8.00× | 1.00× |",
    ]
    text, table = summary.losses(found)
    assert text == "A first-order peer is faster on 1 of 2, and any peer on 1."
    assert table.splitlines()[2:] == ["| b | 3.00 | 1.78 | scs-direct | strict |"]


def test_the_release_is_a_baseline_and_no_rival(tmp_path):
    ours = row("pdlp", "a", 0.5), row("pdlp", "b", 0.1)
    found = contest(tmp_path, *ours, row("release", "a", 4.0), row("release", "b", 0.2))
    text, table = summary.against_release(found)
    assert "4.00 times as fast" in text  # sqrt(8 * 2)
    assert table.splitlines()[2:] == ["| a | 4.00 | 0.500 | 8.00× |"]
    assert found.rivals == []


def test_results_of_format_1_are_read(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text(",".join(HEADER) + "\n1,netlib,1e-08,a,pdlp,1,a,15.0,optimal,0.5,7,True,,\n")
    assert list(Results(path).rows.values()) == [row("pdlp", "a", 0.5, verified="paper")]


def test_an_answer_after_the_limit_is_not_solved():
    late = row("pdlp", "a", 15.1)
    assert (late.solved, late.charged) == (False, 15)


def test_runs_of_two_versions_are_not_mixed(tmp_path):
    found = contest(tmp_path, row("pdlp", "a", 1.0), row("pdlp", "b", 1.0, version="2"))
    assert (found.rows, found.unfinished) == ({}, ["pdlp"])


def test_results_survive_a_cut_line_and_keep_formulas_as_text(tmp_path):
    path, hostile = tmp_path / "results.csv", row("pdlp", '=1+"2",x', 0.25)
    Results(path).add(hostile)
    whole = path.read_text()
    assert "'=1+" in whole
    path.write_text(whole + "1,netlib,1e-")
    assert list(Results(path).rows.values()) == [hostile]
    assert path.read_text() == whole


@pytest.mark.parametrize("content", ["mine\n", "mine"])
def test_another_file_is_refused_and_kept(tmp_path, content):
    path = tmp_path / "results.csv"
    path.write_text(content)
    with pytest.raises(RuntimeError, match="not a results file"):
        Results(path)
    assert path.read_text() == content


def test_halves_alternate_by_name(tmp_path):
    (tmp_path / "netlib").mkdir()
    for name in ("c.mps", "a.mps.gz", "b.mps"):
        (tmp_path / "netlib" / name).write_text(name)
    halves = [(i.name, i.half) for i in instances(SUITE, tmp_path, tmp_path)]
    assert halves == [("a", "tuning"), ("b", "held-out"), ("c", "tuning")]


def test_changed_settings_override_those_of_a_suite():
    solver = parse_solver("ortools-pdlp:num_threads=2,use_glop=false")
    assert solver.settings_for("netlib") == {"num_threads": 2, "use_glop": False}
    names = [s.name for s in with_alternatives(SOLVERS["ortools-pdlp"], "pagerank")]
    assert names == ["ortools-pdlp", "ortools-pdlp:num_threads=1"]
