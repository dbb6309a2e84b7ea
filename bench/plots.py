"""Draws the contests."""

import math
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solvers import OURS, SOLVERS, parse_solver
from summary import Contest, figure


def draw(contest: Contest, axes: Axes) -> None:
    """Draws models solved against time, or for one model a bar for each solver."""
    order = sorted(SOLVERS, key=lambda name: name != OURS and SOLVERS[name].is_program)
    colours = {name: f"C{order.index(name.split(':')[0])}" for name in contest.rows}
    axes.set_title(contest.title)
    axes.set_xlabel("seconds")
    axes.spines[["top", "right"]].set_visible(False)
    if len(contest.models) == 1:
        rows = [rows[0] for rows in contest.rows.values()]
        bars = axes.barh(list(contest.rows), [r.charged for r in rows], color=[*colours.values()])
        axes.bar_label(
            bars, [figure(r.seconds) if r.solved else "unsolved" for r in rows], padding=3
        )
        axes.invert_yaxis()
        axes.margins(x=0.2)
        return
    for name, rows in contest.rows.items():
        times = sorted(row.seconds for row in rows if row.solved)
        axes.step(
            [*times[:1], *times, contest.suite.limit],
            [*([0] if times else []), *range(1, len(times) + 1), len(times)],
            where="post",
            label=name,
            color=colours[name],
            linewidth=2.5 if name == OURS else 1.3,
            linestyle="-" if parse_solver(name).first_order else "--",
            alpha=0.4 if parse_solver(name).changes else 1,
        )
    axes.set(xscale="log", ylabel="models solved", ylim=(0, len(contest.models) * 1.03))
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.locator_params(axis="y", integer=True)
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", frameon=False)


def write(drawn: list[Contest], path: Path) -> None:
    columns = min(len(drawn), 2)
    rows = math.ceil(len(drawn) / columns)
    page = Figure(figsize=(5.5 * columns, 3.8 * rows), layout="constrained")
    for position, contest in enumerate(drawn, 1):
        draw(contest, page.add_subplot(rows, columns, position))
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "pdlp"}):
        page.savefig(path, metadata={"Date": None})
