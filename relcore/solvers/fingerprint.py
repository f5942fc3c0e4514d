"""The parts of a solver that can be read, in which even a change to a rare branch shows.

Three repeated runs see whatever changes most results. This is for an edit that changes few. It
reads only what is the same in every session, since a false alarm costs all the stored runs.
"""

import hashlib
import inspect
import json
import os
import re
import sys
from contextlib import suppress
from functools import cache, lru_cache, partial
from pathlib import Path
from types import CodeType
from typing import Any

#: A digest of each part, by the part's name.
Fingerprint = dict[str, str]
_LIBRARIES = {"relcore", *sys.stdlib_module_names}


def hash_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def digest(value: Any) -> str:
    """Of plain data, with any arrays of numbers in it."""
    text = json.dumps(value, default=lambda array: hash_of(array.astype(complex).tobytes()))
    return hash_of(text.encode())


def changed(old: Fingerprint, new: Fingerprint) -> list[str]:
    """Of the parts that both have."""
    return [name for name in old if new.get(name, old[name]) != old[name]]


def of_function(function: Any) -> Fingerprint:
    """Its source, and the numbers and the user's functions that it names, and so on."""
    parts, seen = Fingerprint(), set[int]()

    def read(name: str, value: Any, names: list[str]) -> None:
        inner: dict[Any, Any] = {}
        if isinstance(value, partial):
            inner = {"": value.func, **value.keywords} | dict(enumerate(value.args))
        elif inspect.ismethod(value):
            held = getattr(value.__self__, "__dict__", {}).items()
            inner = {"": value.__func__} | {key: part for key, part in held if not callable(part)}
        elif not hasattr(value, "__dict__") and not isinstance(value, str | None):
            with suppress(AttributeError, TypeError, ValueError):  # text is mostly paths
                parts[name] = digest(value)
        elif hasattr(value, "__dict__") and id(value) not in seen and (not name or _is_own(value)):
            seen.add(id(value))
            if inspect.isfunction(body := inspect.unwrap(value)):
                with suppress(Exception):  # whatever the tokenizer makes of an edited file
                    parts[name or "its source"] = digest(source(body.__code__))
                inner, names = _named_by(body), _names(body.__code__)
            elif inspect.isfunction(type(value).__call__):
                inner = {"": value.__call__}
            else:
                inner = {key: vars(value)[key] for key in names if key in vars(value)}
        for key, part in inner.items():
            read(f"{name}.{key}".strip("."), part, names)

    read("", function, [])
    return parts


def of_file(path: str) -> str:
    stat = os.stat(path)
    return _of_file(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)


@lru_cache
def _of_file(path: str, *stamp: int) -> str:
    """Read again only when its stamp changes. A program may be allowed to run, and not be read."""
    return hash_of(Path(path).read_bytes()) if os.access(path, os.R_OK) else str(stamp)


def _is_own(thing: Any) -> bool:
    """Whether it is no library's function, class or module. Any object may hold the user's data."""
    module = inspect.getmodule(thing) if inspect.ismodule(thing) or callable(thing) else None
    installed = re.search("(site|dist)-packages", getattr(module, "__file__", None) or "")
    return not module or not (installed or module.__name__.partition(".")[0] in _LIBRARIES)


def _named_by(function: Any) -> dict[Any, Any]:
    code, scope = function.__code__, function.__globals__
    named = {name: scope[name] for name in _names(code) if name in scope}
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # not yet assigned
            named[name] = cell.cell_contents
    return named | dict(enumerate(function.__defaults__ or ())) | (function.__kwdefaults__ or {})


def _names(code: CodeType) -> list[str]:
    """Of the globals and the attributes that it uses."""
    return sorted(set(code.co_names).union(*map(_names, filter(inspect.iscode, code.co_consts))))


source = cache(inspect.getsource)  # once, because a script may be edited while its study runs
