"""The files on which a program's result depends."""

import hashlib
import os
import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

_BREAK = r"""[\s=,:;@"'()<>|&{}]"""
#: An absolute path begins after one of those, or after an option such as -I. It is followed for
#: 260 characters, the most that Windows allows.
_START = re.compile(rf"(?:^|(?<={_BREAK})|(?<=-\w))(?=((?:/|[A-Za-z]:[\\/]|\\\\).{{1,260}}))")
#: What stands before a file that the program writes, and which therefore says nothing of it.
_WRITES = re.compile(r"(?i)(?:\b(?:log|out|output)[-_]?(?:file)?=|>)[ '\"]*$")
#: The characters before a path that are searched for that: "output_file=", with room for quotes.
LOOK_BACK = 20
#: A file of more bytes is slow to hash, so it is read again only when its size or times change.
LARGE = 1 << 20


def paths_in(texts: Iterable[str]) -> set[str]:
    """All that could be an input's absolute path, as in --mesh=/a/b.inp. It may hold spaces."""
    paths = set()
    for text in texts:
        for start in _START.finditer(text):
            if not _WRITES.search(text[max(start.start() - LOOK_BACK, 0) : start.start()]):
                paths |= {start[1][: end.start()] for end in re.finditer(f"{_BREAK}|$", start[1])}
    return {path for path in paths if not path.lower().endswith(".log")}


def scripts_called(paths: Iterable[str]) -> list[str]:
    """The scripts that these ones name, by an absolute path or beside themselves, and so on."""
    given = set(filter(_is_script, paths))
    seen, waiting = set(given), set(given)
    while waiting:
        path = Path(waiting.pop())
        text = path.read_text(errors="replace")
        beside = {str(path.parent / word) for word in re.findall(r"[\w.-]+\.\w+", text)}
        new = set(filter(_is_script, (paths_in(text.splitlines()) | beside) - seen))
        seen |= new
        waiting |= new
    return sorted(seen - given)


def _is_script(path: str) -> bool:
    if not (os.path.isfile(path) and os.access(path, os.R_OK) and os.path.getsize(path) < LARGE):
        return False
    with open(path, "rb") as file:
        return path.lower().endswith((".sh", ".bat", ".cmd", ".py")) or file.read(2) == b"#!"


def hashes(paths: Iterable[str]) -> list[tuple[str, str]]:
    """Each of the paths that is a file, with the SHA-256 of its content."""
    found = []
    for path in filter(os.path.isfile, paths):
        stat = os.stat(path)
        read = _cached_hash if stat.st_size > LARGE else _hash
        found.append((path, read(path, (stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns))))
    return found


def _hash(path: str, stamp: tuple[int, ...]) -> str:
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except PermissionError:  # a program may be allowed to run, and not to be read
        return str(stamp)


_cached_hash = lru_cache(_hash)
