"""The CSV file to which each run is appended as it ends."""

import csv
import io
import threading
from collections.abc import Callable
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path
from typing import Any

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True)
class Row:
    suite: str
    tolerance: float
    model: str
    solver: str
    version: str  # of the solver, with its settings
    content: str  # identifies the model's content
    limit: float
    status: str
    seconds: float
    iterations: int
    verified: str  # the stricter rule that the answer passes, or "none"; empty if not checked
    note: str  # how the run differs from one made alone
    finished: str

    @property
    def key(self) -> tuple[str, float, str, str, float]:
        return self.suite, self.tolerance, self.content, self.solver, self.limit

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "read") and self.seconds <= self.limit

    @property
    def charged(self) -> float:
        """The time that counts: the limit, if the model was not solved."""
        return self.seconds if self.solved else self.limit


FORMAT = "2"
# Format 1 knew the paper's rule alone.
VERIFIED_IN_FORMAT_1 = {"True": "paper", "False": "none"}
HEADER = ["format", *(column.name for column in fields(Row))]
READERS: dict[object, Callable[[str], Any]] = {
    str: lambda text: text.removeprefix("'"),
    int: int,
    float: float,
}


class Results:
    """The newest row for each key."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = threading.Lock()
        content = path.read_bytes() if path.exists() else b""
        whole = content[: content.rfind(b"\n") + 1]  # A kill may have cut the last line.
        lines = list(csv.reader(io.StringIO(whole.decode(errors="replace"))))
        if content and lines[:1] != [HEADER]:
            raise RuntimeError(f"{path} is not a results file of this benchmark")
        self.rows: dict[tuple[str, float, str, str, float], Row] = {}
        for number, cells in enumerate(lines[1:], 2):
            try:
                row = parse(cells)
            except ValueError as error:
                raise RuntimeError(f"{path}:{number}: {error}") from error
            self.rows[row.key] = row
        with path.open("ab") as file:
            file.truncate(len(whole))
        if not lines:
            self.write(tuple(HEADER))

    def add(self, row: Row) -> None:
        with self.lock:
            self.rows[row.key] = row
            self.write((FORMAT, *astuple(row)))

    def write(self, cells: tuple[object, ...]) -> None:
        with self.path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(map(as_text, cells))


def as_text(cell: object) -> str:
    """Keeps a cell on one line, and a spreadsheet from taking it for a formula."""
    text = " ".join(str(cell).splitlines())
    return "'" + text if isinstance(cell, str) and text.startswith(FORMULA_STARTS) else text


def parse(cells: list[str]) -> Row:
    if len(cells) != len(HEADER):
        raise ValueError(f"the row has {len(cells)} fields, not {len(HEADER)}")
    if cells[0] not in ("1", FORMAT):
        raise ValueError(f"the row has format {cells[0]!r}, not {FORMAT}")
    row = Row(*(READERS[c.type](cell) for c, cell in zip(fields(Row), cells[1:], strict=True)))
    return replace(row, verified=VERIFIED_IN_FORMAT_1.get(row.verified, row.verified))
