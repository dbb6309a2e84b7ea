"""The sets of models, and the cache through which every solver gets the same LP."""

import hashlib
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Suite:
    name: str
    tolerances: tuple[float, ...]  # loosest first; 0 means reading alone
    limit: float  # seconds
    shift: float = 0  # of the geometric mean, in seconds
    # Generated models, each a family and its sizes. With none, the suite is a folder.
    generated: tuple[str, ...] = ()


BIG = ("energy-6-2190", "heat-60", "matching-15000-150000", "supply-300-30-300", "transport-1500")
SUITES = {
    suite.name: suite
    for suite in (
        Suite("netlib", (1e-8,), limit=10, shift=0.01),
        Suite("large", (1e-4, 1e-6), limit=30, shift=0.1),
        Suite("hard", (1e-6,), limit=60),
        Suite("big", (1e-6,), limit=60, generated=BIG),
        Suite("energy", (1e-4,), limit=600, generated=("energy-20-8760",)),
        Suite("pagerank", (1e-8,), limit=300, generated=("pagerank-1000000",)),
        Suite("reading", (0,), limit=300, generated=("pagerank-800000",)),  # about 300 MB
    )
}
HALVES = ("tuning", "held-out")


@dataclass(frozen=True)
class Instance:
    """A model as our reader understands it (integers relaxed), in each form needed."""

    suite: Suite
    name: str
    half: str
    source: Path | None  # None if the name says how to generate it
    folder: Path  # in the cache, named for the source's content

    @property
    def mps(self) -> Path:
        return self.folder / "model.mps"

    @property
    def lpb(self) -> Path:
        return self.folder / "model.lpb"

    def prepare(self, program: Path) -> None:
        """Writes the file that the suite's solvers read, unless it is cached."""
        self.folder.mkdir(parents=True, exist_ok=True)
        family, *sizes = self.name.split("-")
        if self.source:
            make(self.lpb, program, "convert", self.source)
        elif family == "pagerank":
            make(self.lpb, program, "gen", "pagerank", "--nodes", *sizes, "-o")
        else:
            make(self.lpb, sys.executable, Path(__file__).with_name("families.py"), family, *sizes)
        if not any(self.suite.tolerances):
            make(self.mps, program, "convert", self.lpb)


def make(target: Path, *command: Path | str) -> None:
    """Runs a command that writes the file given as its last argument."""
    if not target.exists():
        partial = target.with_stem("partial")
        done = subprocess.run([*command, partial], capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(done.stderr.strip())
        partial.replace(target)


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:12]


def instances(suite: Suite, data: Path | None, cache: Path) -> list[Instance]:
    """Lists a suite by name. Even positions, counting from 0, are the tuning half."""
    if suite.generated:
        return [
            Instance(suite, name, HALVES[i % 2], None, cache / name)
            for i, name in enumerate(sorted(suite.generated))
        ]
    if data is None:
        raise RuntimeError(f"the suite {suite.name} needs --data or PDLP_DATA")
    files = {path.name.split(".mps")[0]: path for path in (data / suite.name).glob("*.mps*")}
    if not files:
        raise RuntimeError(f"no MPS files in {data / suite.name}")
    return [
        Instance(suite, name, HALVES[i % 2], path, cache / f"{name}-{digest(path)}")
        for i, (name, path) in enumerate(sorted(files.items()))
    ]
