"""How long the book's commands take, as shares of `make test`. Run by name: PARTS=book."""

import subprocess
import tempfile
import time
from pathlib import Path

from benchmarks.timing import heading, row

CHANGED = ["book/papers/yang-kim-2021/corrosion.md", "relcore/sampling/textbook.py"]


def seconds(folder: str, *command: str) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stdout[-3000:] + done.stderr[-3000:])
    return time.perf_counter() - start


def main() -> None:
    """In a fresh clone, whose environment is made before the clock starts."""
    heading("The book", "Command", "Seconds", "Ratio")
    with tempfile.TemporaryDirectory() as clone:
        seconds(".", "git", "clone", ".", clone)
        seconds(clone, "make", ".venv/ready")
        taken = {"`make test`": seconds(clone, "make", "test")}
        for name in CHANGED:
            text = Path(clone, name).read_text(encoding="utf-8")
            mark = "\n\n# A change.\n" if name.endswith(".py") else "\n"
            Path(clone, name).write_text(text + mark, encoding="utf-8")
            taken[f"`make check`, after a change to `{name}`"] = seconds(clone, "make", "check")
            seconds(clone, "git", "checkout", name)
        taken["`make book`"] = seconds(clone, "make", "book")
    for command, spent in taken.items():
        row(command, f"{spent:.0f}", f"{spent / taken['`make test`']:.2f}")
