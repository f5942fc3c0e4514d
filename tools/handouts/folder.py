"""Writing handouts over those of an earlier run, and over nothing else."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from tools.book import BookError

#: The files that were written, each with a digest, by which an edited one is known.
RECORD = ".written.json"
#: A line for each seed that was used here, the latest last.
SEEDS = "key/seed.txt"


def keep_seed(folder: Path, seed: str) -> None:
    if (earlier := seeds(folder))[-1:] != [seed]:
        (path := folder / SEEDS).parent.mkdir(parents=True, exist_ok=True)
        path.touch(0o600)
        path.write_text("".join(f"{line}\n" for line in [*earlier, seed]), encoding="utf-8")


def seeds(folder: Path) -> list[str]:
    text = (folder / SEEDS).read_text("utf-8-sig") if (folder / SEEDS).exists() else ""
    return [line for line in text.split("\n") if line]


def refuse_to_overwrite(folder: Path, names: Iterable[str]) -> None:
    untouched = _untouched(folder)
    for path in (folder / name for name in names):
        blocked = [parent for parent in path.parents if parent.is_file()]
        if blocked or (path.exists() and not any(map(path.samefile, _alike(path, untouched)))):
            raise BookError(
                f"{[*blocked, path][0]} is in the way: it was edited, or is not a handout. "
                "Move it, or name another folder with OUT=. Nothing was changed."
            )


def write(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Gives the earlier sheets of the same chapters that were not written again, and so remain."""
    refuse_to_overwrite(folder, files)
    before, chapters = _record(folder), {Path(name).name for name in files}
    digests = {name: _digest(content) for name, content in files.items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name in files:
        (folder / name).unlink(missing_ok=True)
    # First, so that a run which is cut short leaves nothing that the next one does not know.
    (folder / RECORD).write_text(json.dumps(before | digests, indent=1), encoding="utf-8")
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    left = (folder / name for name in before if name not in files)
    return [path for path in left if path.name in chapters and path.exists()]


def _alike(path: Path, others: list[Path]) -> list[Path]:
    """Those that are the same file on a system that ignores capitals."""
    return [other for other in others if str(other).casefold() == str(path).casefold()]


def _record(folder: Path) -> dict[str, str]:
    try:
        record = dict(json.loads((folder / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
    return {n: d for n, d in record.items() if folder.resolve() in (folder / n).resolve().parents}


def _untouched(folder: Path) -> list[Path]:
    paths = {folder / name: digest for name, digest in _record(folder).items()}
    return [p for p, digest in paths.items() if p.is_file() and _digest(p.read_bytes()) == digest]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
