"""Times calls on a tiny LP, by pdlp's Python package and by SciPy's own linprog, turn by turn."""

import statistics
import time
from collections.abc import Callable

from scipy import optimize

import pdlp

ROUNDS, CALLS = 20, 25
COST, MATRIX, LIMITS = [-5.0, -4.0], [[2.0, 1.0], [1.0, 2.0]], [10.0, 8.0]
OPTIMUM = -28


def seconds_each(call: Callable[[int], float | None]) -> float:
    start = time.perf_counter()
    values = [call(k) for k in range(CALLS)]
    elapsed = time.perf_counter() - start
    if any(value is None or abs(value - OPTIMUM) > 1e-3 for value in values):
        raise SystemExit(f"wrong objectives: {values}")
    return elapsed / CALLS


def main() -> None:
    problem = pdlp.Problem(COST, MATRIX, row_upper=LIMITS)
    with pdlp.Solver(problem) as solver:

        def again(k: int) -> float | None:
            solver.update(row_upper=[10 + k % 2 / 2, 8 - k % 2])  # The duals are 2 and 1.
            return solver.solve().objective

        calls: dict[str, Callable[[int], float | None]] = {
            "scipy.optimize.linprog": lambda _: optimize.linprog(COST, MATRIX, LIMITS).fun,
            "pdlp.linprog": lambda _: pdlp.linprog(COST, MATRIX, LIMITS).fun,
            "pdlp.solve": lambda _: pdlp.solve(problem).objective,
            "Solver.update and solve": again,
        }
        rounds = [[seconds_each(call) for call in calls.values()] for _ in range(ROUNDS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(calls, medians, strict=True):
        print(f"{name:24} {median * 1e3:6.2f} ms  {medians[0] / median:4.1f} times SciPy's speed")


if __name__ == "__main__":
    main()
