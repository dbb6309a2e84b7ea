import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
PAGES = "".join((DOCS / page).read_text("utf-8") for page in ("python.md", "modelling-tools.md"))
EXAMPLES = re.findall(r"```python\n(.*?)```", PAGES, re.DOTALL)
assert EXAMPLES


@pytest.mark.parametrize("k", range(len(EXAMPLES)))
def test_example_prints_its_last_comment(k, capsys):
    exec(EXAMPLES[k], {})
    assert capsys.readouterr().out == EXAMPLES[k].rpartition("# ")[2]
