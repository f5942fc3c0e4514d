import re

import pytest

from tools.book import ROOT

MARK = "\n## Problems\n\n```{problems}\n```\n"


@pytest.fixture
def course(small_book, edit):
    """The small book with the manual's own example in a chapter, and again as an examination."""
    manual = (ROOT / "book/reference/problems.md").read_text(encoding="utf-8")
    code = re.search(r"(?s)```python\n(.*?)```", manual)[1].replace("`cornell`", "`margin`")
    paper = code.replace("index-rope", "exam-rope").replace("    R=Range", "    marks=20, R=Range")
    files = {
        "course/problems/one.py": code,
        "course/problems/examination.py": f'{paper}\nRUBRIC = "Two hours."\n',
        "book/reference/examination.md": "# An examination\n\nSee {ref}`problem-index-rope` and "
        "{ref}`problem-exam-rope`.\n\n```{problems}\n```\n",
    }
    for name, text in files.items():
        (small_book / name).parent.mkdir(parents=True, exist_ok=True)
        (small_book / name).write_text(text, encoding="utf-8")
    with open(small_book / "book/papers/tie/one.md", "a", encoding="utf-8") as chapter:
        chapter.write(MARK)
    with open(small_book / "_toc.yml", "a", encoding="utf-8") as contents:
        contents.write("- caption: More\n  chapters:\n  - file: book/reference/examination\n")
    return small_book
