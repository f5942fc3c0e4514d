"""A book of two short chapters, on which to try the tools."""

import re
import shutil

from tools.book import ROOT

#: Words from the key of the manual's problem, and from the points of its part in words.
WORKING, POINT = "does not scatter", "weakest place"
HEADER = "---\nfile_format: mystnb\nkernelspec: {name: python3, display_name: Python 3}\n---\n\n"
ONE = r"""(one)=
# A tie

It costs \$5 or \$6, by {cite:t}`cho1987`.

```{code-cell} ipython3
from pathlib import Path

from model import STRENGTH

from relcore.display import Ledger, scientific

load = float(Path("data/load.csv").read_text())
```

```{code-cell} ipython3
:tags: [remove-cell]

glue(ratio=scientific(load / STRENGTH), stars="*2*")
```

The ratio is {glue:text}`ratio`, not {glue:text}`stars`.
See {ref}`two`, {eq}`margin`, {ref}`first`, {ref}`hard` and {download}`model.py`.

$$
g = R - S % a comment
$$ (margin)

```{example} First
:label: first
Find $g$.
```

```{exercise} Easy
:label: easy
Find $2g$.
```

```{solution-start} easy
:class: dropdown
```

Double it.

```{code-cell} ipython3
print(2 * (STRENGTH - load))
```

```{solution-end}
```

```{problem} Hard
:label: hard
Find $3g$.
```

```{code-cell} ipython3
ledger = Ledger("tie")
ledger.value("Table 1", "load", "2.0", load, basis="printed", why="Changed.")
ledger
```
"""
TWO = r"""(two)=
# The score

{download}`../reproduction.csv` follows {ref}`easy` and {eq}`margin`, with {py:obj}`~relcore.form`.

```{code-cell} ipython3
print(open("../reproduction.csv").read())
```
"""


def write_book(root):
    for folder in ("relcore", "tools", "book/_static"):
        shutil.copytree(ROOT / folder, root / folder, ignore=shutil.ignore_patterns("__py*"))
    top = "_config.yml pyproject.toml requirements.txt Makefile README.md LICENSE LICENSE-TEXT"
    for name in [*top.split(), "CHANGELOG.md", "book/references.bib", "book/ruff.toml"]:
        shutil.copy(ROOT / name, root / name)
    files = {
        "_toc.yml": "format: jb-book\nroot: book/intro\nparts:\n- caption: All\n  numbered: 1\n"
        "  chapters:\n  - file: book/papers/tie/one\n  - file: book/practice/two\n",
        "book/intro.md": "# A\n\n```{bibliography}\n```\n\n```{py:function} relcore.form\n```\n",
        "book/papers/tie/one.md": HEADER + ONE,
        "book/papers/tie/model.py": "STRENGTH = 8.0\n",
        "book/papers/tie/data/load.csv": "2.0\n",
        "book/practice/two.md": HEADER + TWO,
        "book/reproduction.csv": "stale\n",
    }
    _write(root, files)
    return root


def add_problems(root):
    """The manual's own example in a chapter, and again as an examination."""
    manual = (ROOT / "book/reference/problems.md").read_text(encoding="utf-8")
    code = re.search(r"(?s)```python\n(.*?)```", manual)[1].replace("`cornell`", "`margin`")
    paper = code.replace("index-rope", "exam-rope").replace("    R=Range", "    marks=20, R=Range")
    files = {
        "course/problems/one.py": code,
        "course/problems/examination.py": f'{paper}\nRUBRIC = "Two hours."\n',
        "book/reference/examination.md": "# An examination\n\nSee {ref}`problem-index-rope` and "
        "{ref}`problem-exam-rope`.\n\n```{problems}\n```\n",
    }
    _write(root, files)
    with open(root / "book/papers/tie/one.md", "a", encoding="utf-8") as chapter:
        chapter.write("\n## Problems\n\n```{problems}\n```\n")
    with open(root / "_toc.yml", "a", encoding="utf-8") as contents:
        contents.write("- caption: More\n  chapters:\n  - file: book/reference/examination\n")


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def _write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
