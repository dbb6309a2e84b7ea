"""Turns the options of scipy.optimize.linprog into those of pdlp.solve."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np
from scipy.optimize import OptimizeWarning

from . import _child
from ._errors import warn

_DEFAULT_TOLERANCE = 1e-6
_FEASIBILITY = ("primal_feasibility_tolerance", "dual_feasibility_tolerance")
_ARGUMENTS_OF_SOLVE = ("y0", "basis0", "verbose", "progress", "program")

# These choose how SciPy's methods get there, or apply to integers. None changes an LP's answer.
_WITHOUT_EFFECT = {
    *("simplex_dual_edge_weight_strategy", "mip_rel_gap", "mip_max_nodes"),
    *("autoscale", "rr", "rr_method", "bland", "maxupdate", "mast", "pivot", "alpha0", "beta"),
    *("sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
}


def _is_count(value: Any) -> bool:
    return not isinstance(value, Real) or float(value) >= 0  # The program judges the rest.


def _is_tolerance(value: Any) -> bool:
    return isinstance(value, Real) and 0 < float(value) < 1


def _is_switch(value: Any) -> bool:
    return isinstance(value, Real | np.bool_) and value in (0, 1)


_VALID: dict[str, Callable[[Any], bool]] = {
    "maxiter": _is_count,
    "time_limit": _is_count,
    "disp": _is_switch,
    "presolve": _is_switch,
    "ipm_optimality_tolerance": _is_tolerance,
    **dict.fromkeys(_FEASIBILITY, _is_tolerance),
}


def translate(options: Mapping[str, Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """As in SciPy, a fault in options is a warning. One in keywords is an error."""
    given = {**_usable(options, keywords.get("program", options.get("program"))), **keywords}
    settings = {k: v for k, v in given.items() if v is not None and k not in _WITHOUT_EFFECT}
    if "disp" in settings:
        settings["verbose"] = settings.pop("disp")
    if "presolve" in settings:
        settings["no_presolve"] = not settings.pop("presolve")
    if settings.keys() & _FEASIBILITY:
        tolerances = [settings.pop(name, _DEFAULT_TOLERANCE) for name in _FEASIBILITY]
        settings.setdefault("tol", min(tolerances))
    if "ipm_optimality_tolerance" in settings:
        settings.setdefault("gap_tol", settings.pop("ipm_optimality_tolerance"))

    # A limit of zero allows no iteration, where the program's limits start at one.
    if (iterations := settings.pop("maxiter", np.inf)) == 0:
        settings["kkt_pass_limit"] = 1
    elif iterations != np.inf:
        settings["iteration_limit"] = iterations
    if settings.get("time_limit") == 0:
        settings["time_limit"] = 1e-9
    return settings


def _usable(options: Mapping[str, Any], program: Any) -> dict[str, Any]:
    usable = {}
    for name, value in options.items():
        if name in _VALID and value is not None and not _VALID[name](value):
            warn(f"the option {name} cannot be {value!r}, and is ignored", OptimizeWarning)
        elif name in (*_VALID, *_WITHOUT_EFFECT, *_ARGUMENTS_OF_SOLVE) or _known(name, program):
            usable[name] = value
        else:
            warn(f"the option {name!r} is unknown, and is ignored", OptimizeWarning)
    return usable


def _known(name: str, program: Any) -> bool:
    with _child.borrowed(program) as child:
        return name.replace("-", "_") in child.options
