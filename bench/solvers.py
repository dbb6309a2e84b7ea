"""The solvers, and the settings that each gets on each suite."""

import json
from dataclasses import dataclass, field, replace
from importlib import metadata
from pathlib import Path

from model import Settings
from suites import digest

CORES = 2
OURS, RELEASE = "pdlp", "release"
# Its runs on the suite "reading" stand for HiGHS's reader.
SIMPLEX = "highs-simplex"


@dataclass(frozen=True)
class Solver:
    name: str
    library: str  # a package from PyPI, OURS or RELEASE
    settings: Settings = field(default_factory=dict)
    by_suite: dict[str, Settings] = field(default_factory=dict)
    changes: Settings = field(default_factory=dict)  # the user's, which override both
    alternatives: tuple[str, ...] = ()  # changes that may suit some suite better
    first_order: bool = True
    exact: bool = False  # takes no tolerance

    @property
    def is_program(self) -> bool:
        """Reports whether this is a build of pdlp, and so no rival."""
        return self.library in (OURS, RELEASE)

    def enters(self, suite: str) -> bool:
        return suite != "reading" or self.name in (OURS, RELEASE, SIMPLEX)

    def settings_for(self, suite: str) -> Settings:
        return self.settings | self.by_suite.get(suite, {}) | self.changes

    def threads_for(self, suite: str) -> int:
        settings = self.settings_for(suite)
        return int(settings.get("threads", settings.get("num_threads", CORES)))

    def version(self, suite: str, programs: dict[str, Path]) -> str:
        """Says all that a run depends on. A logged run is reused while this is the same."""
        program = programs.get(self.library)
        release = digest(program) if program else metadata.version(self.library)
        settings = (f"{name}={value}" for name, value in sorted(self.settings_for(suite).items()))
        return " ".join([self.library, release, *settings])


# Presolve finds nothing in PageRank, so the peers are spared it there. The other
# choices by suite were the faster ones under --alternatives.
NO_PRESOLVE: Settings = {"presolve": "off"}
QDLDL: Settings = {"linear_solver": "qdldl", "threads": 1}

SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(OURS, OURS),
        Solver("pdlp-paper", OURS, {"criterion": "paper"}),
        Solver(RELEASE, RELEASE),
        Solver(
            "ortools-pdlp",
            "ortools",
            {"num_threads": CORES, "use_glop": True},
            # On Netlib's small models, waking a second thread costs more than it saves.
            {"netlib": {"num_threads": 1}, "pagerank": {"use_glop": False}},
            alternatives=("use_glop=false", "num_threads=1", f"num_threads={CORES}"),
        ),
        Solver(
            "highs-pdlp",
            "highspy",
            {"solver": "pdlp", "threads": 1, "presolve": "choose"},
            dict.fromkeys(("large", "hard", "big", "energy", "pagerank"), NO_PRESOLVE),
            alternatives=("presolve=off", "presolve=choose"),
        ),
        Solver(
            "highs-hipdlp",
            "highspy",
            {"solver": "hipdlp", "threads": 1, **NO_PRESOLVE},
            alternatives=("presolve=choose",),
        ),
        Solver(
            "scs-direct",
            "scs",
            # "auto" is MKL's Pardiso, where the wheel has it.
            {"linear_solver": "auto"},
            {"netlib": QDLDL | {"acceleration_lookback": 0}, "large": QDLDL, "hard": QDLDL},
            alternatives=(
                "linear_solver=qdldl",
                f"linear_solver=auto,threads={CORES}",
                "acceleration_lookback=0",
                "acceleration_lookback=10",
            ),
        ),
        Solver(
            "scs-matrix-free",
            "scs",
            {"linear_solver": "cpu_indirect", "threads": 1},
            alternatives=("acceleration_lookback=0",),
        ),
        Solver(
            SIMPLEX,
            "highspy",
            {"solver": "simplex", "threads": CORES},
            {"pagerank": NO_PRESOLVE},
            alternatives=("simplex_strategy=4",),
            first_order=False,
            exact=True,
        ),
        Solver(
            "highs-ipm",
            "highspy",
            # No other solver here is asked for a basis.
            {"solver": "ipm", "threads": CORES, "run_crossover": "choose"},
            {"pagerank": NO_PRESOLVE},
            alternatives=("solver=ipx",),
            first_order=False,
        ),
    )
}


def parse_solver(text: str) -> Solver:
    """Reads NAME, or NAME:KEY=VALUE,... for a solver with changed settings."""
    name, colon, rest = text.partition(":")
    if name not in SOLVERS:
        raise ValueError(f"unknown solver {name!r}; want one of {', '.join(SOLVERS)}")
    changes = dict(parse_setting(pair) for pair in rest.split(",")) if colon else {}
    return replace(SOLVERS[name], name=text, changes=changes)


def parse_setting(pair: str) -> tuple[str, bool | int | float | str]:
    key, _, value = pair.partition("=")
    if not key or not value:
        raise ValueError(f"{pair!r} is not KEY=VALUE")
    try:
        parsed = json.loads(value)
    except ValueError:
        return key, value
    return key, parsed if isinstance(parsed, int | float) else value


def with_alternatives(solver: Solver, suite: str) -> list[Solver]:
    """Returns the solver, and those of its alternatives that change it on this suite."""
    if solver.changes:
        return [solver]
    changed = (parse_solver(f"{solver.name}:{change}") for change in solver.alternatives)
    return [solver, *(s for s in changed if s.settings_for(suite) != solver.settings_for(suite))]
