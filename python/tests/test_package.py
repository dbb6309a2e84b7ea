import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pdlp

ROOT = Path(__file__).parents[2]


def test_the_command_comes_with_the_package():
    assert pdlp.find_program() == shutil.which("pdlp")
    assert subprocess.check_output(["pdlp", "version"], text=True) == f"pdlp {pdlp.__version__}\n"


def test_needs_no_path_and_imports_the_tools_when_used():
    script = """
import sys, pdlp
assert not {"pulp", "cvxpy", "linopy"} & sys.modules.keys()
assert pdlp.linprog([1]).success and pdlp.pulp.PDLP().available()
"""
    subprocess.run([sys.executable, "-c", script], env={"PATH": "/absent"}, check=True)


def test_both_ways_to_install_describe_one_package():
    outer, inner = (
        tomllib.loads((ROOT / folder / "pyproject.toml").read_text()) for folder in ("", "python")
    )
    for table in ("build-system", "project"):
        assert outer[table] == inner[table]
