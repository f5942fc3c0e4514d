"""How long the book's commands take, against the first release's build. Run by name: PARTS=book."""

import subprocess
import tempfile
import time

from benchmarks.timing import heading, row

FIRST_RELEASE = "16db22a"


def seconds(folder: str, *command: str) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stdout[-3000:] + done.stderr[-3000:])
    return time.perf_counter() - start


def main() -> None:
    """Each side is a fresh clone, whose environment is made before the clock starts."""
    heading("The book", "Command", "Seconds", "Ratio")
    with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
        for folder, commit in [(old, FIRST_RELEASE), (new, "HEAD")]:
            seconds(".", "git", "clone", ".", folder)
            seconds(folder, "git", "checkout", commit)
            seconds(folder, "make", ".venv/ready")
        standard = seconds(old, "make", "book")
        row(f"`make book` at {FIRST_RELEASE}", f"{standard:.0f}", "1")
        preview = "preview CHAPTER=corrosion"
        for target, remark in [("test", ""), ("book", ""), (preview, ""), (preview, ", again")]:
            taken = seconds(new, "make", *target.split())
            row(f"`make {target}`{remark}", f"{taken:.0f}", f"{taken / standard:.2f}")
