"""Turns results into Markdown tables."""

import math
from dataclasses import dataclass

from results import Results, Row
from solvers import OURS, RELEASE, SIMPLEX, SOLVERS, parse_solver
from suites import HALVES, Instance, Suite


@dataclass
class Contest:
    """A suite at one tolerance, with the solvers that have run all its chosen models."""

    suite: Suite
    tolerance: float
    models: list[Instance]
    rows: dict[str, list[Row]]  # by solver, in the order of models
    unfinished: list[str]

    @property
    def title(self) -> str:
        what = self.models[0].name if len(self.suite.generated) == 1 else self.suite.name
        if not self.tolerance:
            return f"reading {what} as MPS"
        return f"{what} at {self.tolerance:.0e}".replace("e-0", "e-")

    @property
    def rivals(self) -> list[str]:
        """The peers that ratios refer to."""
        solvers = map(parse_solver, self.rows)
        peers = (solver for solver in solvers if not solver.is_program)
        return [peer.name for peer in peers if peer.first_order or not self.tolerance]

    def part(self, solver: str, half: str | None) -> list[Row]:
        pairs = zip(self.models, self.rows[solver], strict=True)
        return [row for model, row in pairs if half in (None, model.half)]

    def mean(self, solver: str, half: str | None = None) -> float:
        return shifted_mean([row.charged for row in self.part(solver, half)], self.suite.shift)


def shifted_mean(values: list[float], shift: float) -> float:
    return math.exp(math.fsum(math.log(value + shift) for value in values) / len(values)) - shift


def contests(chosen: list[Instance], results: Results) -> list[Contest]:
    names = sorted(
        {row.solver for row in results.rows.values()},
        key=lambda name: (list(SOLVERS).index(name.split(":")[0]), name),
    )
    found = []
    for suite in dict.fromkeys(instance.suite for instance in chosen):
        models = [instance for instance in chosen if instance.suite == suite]
        for tolerance in suite.tolerances:
            contest = Contest(suite, tolerance, models, {}, [])
            for name in names:
                keys = [(suite.name, tolerance, m.folder.name, name, suite.limit) for m in models]
                rows = [results.rows[key] for key in keys if key in results.rows]
                if len(rows) == len(models) and len({row.version for row in rows}) == 1:
                    contest.rows[name] = rows
                elif rows:
                    contest.unfinished.append(name)
            found.append(contest)
    return found


def table(header: list[str], lines: list[list[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(header) - 1)
    escaped = ([cell.replace("|", r"\|") for cell in line] for line in [header, rule, *lines])
    return "\n".join("| " + " | ".join(line) + " |" for line in escaped)


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def outcome(row: Row) -> str:
    return figure(row.seconds) if row.solved else row.status


def passing(rows: list[Row], *verdicts: str) -> str:
    if any(row.solved and not row.verified for row in rows):
        return "not checked"
    return str(sum(row.verified in verdicts for row in rows))


def standings(contest: Contest, half: str | None) -> str:
    """A speed is the time of the fastest in a group, divided by the solver's."""
    groups = {"the best first-order peer": contest.rivals, "simplex": [SIMPLEX]}
    if not contest.tolerance:
        groups = {"HiGHS": contest.rivals}
    best = {
        f"Speed against {title}": min(contest.mean(name, half) for name in names)
        for title, names in (groups | {"the release": [RELEASE]}).items()
        if names and names[0] in contest.rows
    }
    lines = []
    for name in contest.rows:
        rows, mean = contest.part(name, half), contest.mean(name, half)
        solved = str(sum(row.solved for row in rows))
        counts = [solved, passing(rows, "paper", "strict"), passing(rows, "strict")]
        speeds = [figure(seconds / mean) + "×" for seconds in best.values()]
        lines.append([name, *(counts if contest.tolerance else []), figure(mean), *speeds])
    if not contest.tolerance:
        return table(["Reader", "Seconds", *best], lines)
    total = sum(half in (None, model.half) for model in contest.models)
    seconds = f"Seconds, SGM shifted by {contest.suite.shift}" if total > 1 else "Seconds"
    header = ["Solver", f"Solved of {total}", "Pass `paper`", "Pass `strict`", seconds]
    return table([*header, *best], lines)


def against_release(contest: Contest) -> list[str]:
    """Lists each model that takes either build over a second, the least improved first."""
    pairs = list(zip(contest.rows[OURS], contest.rows[RELEASE], strict=True))
    mean = shifted_mean([old.charged / new.charged for new, old in pairs], 0)
    text = f"By the unshifted geometric mean, pdlp is {figure(mean)} times as fast."
    lines = [
        [new.model, outcome(old), outcome(new), figure(old.charged / new.charged) + "×"]
        for new, old in sorted(pairs, key=lambda pair: pair[1].charged / pair[0].charged)
        if max(new.charged, old.charged) > 1
    ]
    header = ["Model", "The release's seconds", "Our seconds", "Speed"]
    return [text, table(header, lines)] if lines else [text]


def losses(contest: Contest) -> list[str]:
    """Lists the models on which a first-order peer beats us, worst first."""
    ours = contest.rows[OURS]
    peers = [name for name in contest.rows if not parse_solver(name).is_program]
    lost = []
    for i, row in enumerate(ours):
        rival = min((contest.rows[name][i] for name in contest.rivals), key=lambda r: r.charged)
        if rival.charged < row.charged:
            lost.append((row, rival))
    lost.sort(key=lambda pair: pair[1].charged / pair[0].charged)
    beaten = sum(
        any(contest.rows[name][i].charged < row.charged for name in peers)
        for i, row in enumerate(ours)
    )
    text = f"A first-order peer is faster on {len(lost)} of {len(ours)}, and any peer on {beaten}."
    lines = [
        [
            row.model,
            outcome(row),
            figure(rival.seconds),
            rival.solver,
            rival.verified,
        ]
        for row, rival in lost
    ]
    header = ["Model", "Our seconds", "Peer's seconds", "Peer", "Rule that it passes"]
    return [text, table(header, lines)] if lost else [text]


def section(contest: Contest) -> list[str]:
    parts = [f"## {contest.title}"]
    if contest.unfinished:
        names = ", ".join(contest.unfinished)
        parts.append(f"Left out, as no one version of them has run every model: {names}.")
    if not contest.rows:
        return [*parts, "No complete results."]
    rows = [row for rows in contest.rows.values() for row in rows]
    times = [row.finished for row in rows]
    parts.append(f"Limit {contest.suite.limit:g} s. Run from {min(times)} to {max(times)}.")
    if not contest.tolerance and contest.models[0].mps.exists():
        parts[-1] += f" The file has {contest.models[0].mps.stat().st_size / 1e6:.0f} MB."
    if shared := dict.fromkeys(row.solver for row in rows if "side-by-side" in row.note):
        parts[-1] += f" These ran two at a time, a core each: {', '.join(shared)}."
    parts.append(standings(contest, None))
    if len({model.half for model in contest.models}) > 1:
        for half in HALVES:
            parts += [f"### The {half} half", standings(contest, half)]
    if OURS in contest.rows and RELEASE in contest.rows and len(contest.models) > 1:
        parts += ["### Against the release", *against_release(contest)]
    if OURS in contest.rows and contest.rivals and len(contest.models) > 1:
        parts += ["### Where we lose", *losses(contest)]
    return parts


def markdown(found: list[Contest], picture: str) -> str:
    parts = ["# pdlp beside its peers"]
    if any(contest.rows for contest in found):
        parts.append(f"![Models solved against time]({picture})")
    for contest in found:
        parts += section(contest)
    used = {(n, c.suite.name): rows[0].version for c in found for n, rows in c.rows.items()}
    lines = [[name, suite, f"`{version}`"] for (name, suite), version in used.items()]
    parts += ["## Versions and settings", table(["Solver", "Suite", "Version and settings"], lines)]
    return "\n\n".join(parts) + "\n"


def progress_line(row: Row) -> str:
    verdict = f"(passes: {row.verified})" if row.verified else ""
    what = f"{row.suite:8} {row.tolerance:<6g} {ascii(row.model)[1:-1]:28} {row.solver:14}"
    return f"{what} {row.seconds:9.3f} s  {row.status} {verdict}".rstrip()
