"""Run the tests that bear on a change: python -m tools.check [commit]

The change is all since that commit. With none it is what is uncommitted, or else the last commit.
"""

import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from tools.book import LEDGER, Book, BookError, Page

#: For each folder of relcore, the chapters that lean on it most.
SUBJECTS = {
    "core": "reliability-index your-structure",
    "variables": "reliability-index distributions",
    "limit_state": "form-sorm coupling",
    "design_point": "reliability-index form-sorm",
    "sampling": "simulation updating",
    "systems": "systems ditlevsen",
    "surrogates": "surface-methods surrogates",
    "assessment": "codes your-structure",
    "frames": "plastic-collapse unzipping-fosdif",
    "bridges": "corrosion psc-bridge",
    "solvers": "coupling surrogates",
    "display": "plastic-collapse scorecard",
}
#: These read the reference pages and the docstrings.
OF_DOCS = {"tests/test_interface.py", "tests/book/test_reading.py"}
#: Tests of the whole book that one chapter can break.
OF_THE_BOOK = ["ledger_file", "notebooks_are_small", "korean_character", "no_label_is_used_twice"]
PYTEST = [sys.executable, "-m", "pytest", "-q", "-n", "logical", "--maxprocesses", "4"]


@dataclass
class Plan:
    """Test files, notebooks to run, and pages to build and inspect; or else everything."""

    tests: set[str] = field(default_factory=set)
    notebooks: set[Page] = field(default_factory=set)
    pages: set[Page] = field(default_factory=set)
    everything: bool = False


def plan(book: Book, changed: list[str]) -> Plan:
    found = Plan()
    for name in changed:
        top, folder = [*name.split("/"), ""][:2]
        if top == "relcore" and folder in SUBJECTS:
            found.tests |= {f"tests/{folder}", "tests/test_invariants.py", *OF_DOCS}
            found.notebooks |= set(map(book.page, SUBJECTS[folder].split()))
        elif name == LEDGER:
            found.notebooks.add(book.page("scorecard"))
        elif pages := {page for page in book.pages if _is_part_of(name, page)}:
            found.pages |= pages
            found.notebooks |= {page for page in pages if page.is_chapter}
            found.tests |= OF_DOCS
        elif top == "tests" and folder != "site" and Path(name).name.startswith("test_"):
            found.tests |= {name} if (book.root / name).exists() else set()
        elif name in ("README.md", "CHANGELOG.md", "relcore/__init__.py"):
            found.tests |= {"tests/test_package.py", *OF_DOCS}
        elif top == "tools" and folder in ("handouts", "problems"):
            found.tests |= {"tests/course", "tests/tools/test_build.py"}
        else:
            found.everything = True
    return found


def _is_part_of(name: str, page: Page) -> bool:
    own = [f"{page.name}.md", f"{page.name}.ipynb", f"book/slides/{page.stem}.md"]
    own += [f"book/problems/{page.stem}.json", f"course/problems/{_module(page.stem)}.py"]
    return name in own or (page.is_chapter and name in map(page.in_book, page.files))


def _module(name: str) -> str:
    return name.replace("-", "_")


def changes(root: Path, since: str | None) -> list[str]:
    def git(*words: str) -> list[str]:
        done = subprocess.run(["git", *words], cwd=root, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise BookError(f"git cannot tell what has changed. Run make test.\n{done.stderr}")
        return [name for name in done.stdout.split("\0") if name]

    diff = "diff", "-z", "--name-only", "--no-renames"
    names = git(*diff, since or "HEAD", "--") + git("ls-files", "-z", "-o", "--exclude-standard")
    return names or ([] if since else git(*diff, "HEAD^", "HEAD"))


def carry_out(found: Plan) -> None:
    def run(*command: str, **environment: str) -> None:
        if status := subprocess.run(command, env=os.environ | environment).returncode:
            sys.exit(status)

    if found.everything:
        print("This change can reach anything, so the whole of make test follows.", flush=True)
        return run("make", "test")
    if found.tests:
        run(*PYTEST, "--dist=worksteal", *sorted(found.tests))
    if notebooks := sorted(f"{page.name}.ipynb" for page in found.notebooks):
        run("make", "test-notebooks", f"NOTEBOOKS={' '.join(notebooks)}")
    for page in sorted(found.pages, key=lambda page: page.name):
        own = [f"test_{_module(name)}.py" for name in (page.stem, page.source.parent.name)]
        wanted = " or ".join([f"[{page.stem}]", *own, *OF_THE_BOOK])
        run(
            *PYTEST, "--dist=worksteal", "tests/book", "tests/course/test_problems.py", "-k", wanted
        )
        run(sys.executable, "-m", "tools.preview", page.stem)
        wanted = f"[{page.stem}] or [{page.name}.html]"
        run(*PYTEST, "tests/site", "-k", wanted, RELCORE_SITE="_build/preview/html")
    print("The nearest tests pass. Before you merge, run make test for the rest.")


if __name__ == "__main__":
    try:
        carry_out(plan(book := Book(), changes(book.root, next(iter(sys.argv[1:]), None))))
    except BookError as error:
        sys.exit(str(error))
