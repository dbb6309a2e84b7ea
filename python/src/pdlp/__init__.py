"""Linear programming with pdlp, on a CPU or an NVIDIA GPU.

solve, solve_batch and Solver take a Problem, and linprog takes what SciPy's does. The modules
pdlp.cvxpy, pdlp.linopy and pdlp.pulp serve those tools, and are imported when first used.
"""

import importlib
from types import ModuleType

from ._errors import SolverError, SolverWarning
from ._linprog import linprog
from ._problem import Problem, read
from ._program import find_program
from ._result import Progress, Result
from ._solve import solve, solve_batch
from ._solver import Solver

__version__ = "0.1.0"

__all__ = [
    "Problem",
    "Progress",
    "Result",
    "Solver",
    "SolverError",
    "SolverWarning",
    "find_program",
    "linprog",
    "read",
    "solve",
    "solve_batch",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("cvxpy", "linopy", "pulp"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
