"""Finds the pdlp program."""

import functools
import os
import shutil
from pathlib import Path
from typing import TypeAlias

from ._errors import SolverError

AnyPath: TypeAlias = str | os.PathLike[str]


def find_program(program: AnyPath | None = None) -> str:
    """Return the path of program, else of $PDLP_PROGRAM, else of the pdlp that was installed with
    this package, else of pdlp on PATH."""
    name = os.fspath(program or os.environ.get("PDLP_PROGRAM") or "")
    path = shutil.which(name) if name else _installed() or shutil.which("pdlp")
    if path is not None:
        return os.path.abspath(path)
    if name:
        raise SolverError(f"cannot find the program {name!r}, which program= or PDLP_PROGRAM names")
    raise SolverError(
        "cannot find the program 'pdlp', as this package was built without Go: install a wheel, or "
        "install Go and then this package again, or put pdlp on PATH or its path in PDLP_PROGRAM"
    )


@functools.cache
def _installed() -> str | None:
    """The installer's record tells where it put the command, be that a venv or a user's home."""
    from importlib import metadata  # slow to import

    beside = Path(__file__).parents[1]
    found = [*metadata.distributions(name="pdlp", path=[str(beside)])]
    for distribution in found or metadata.distributions(name="pdlp"):  # the latter if editable
        for file in distribution.files or ():
            if file.name in ("pdlp", "pdlp.exe") and (path := shutil.which(str(file.locate()))):
                return path
    # `pip install --target` moves the command after it has written the record.
    return shutil.which("pdlp", path=beside / "bin")
