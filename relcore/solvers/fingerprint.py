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
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial
from types import CodeType
from typing import Any
from zlib import crc32

#: A digest of each part, by the part's name.
Fingerprint = dict[str, str]
_LIBRARIES = {"relcore", *sys.stdlib_module_names}


def digest(value: Any) -> str:
    text = json.dumps(
        value, default=lambda array: [array.shape, crc32(array.astype(complex, order="C"))]
    )
    return hashlib.sha256(text.encode()).hexdigest()


def changed(old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """Of the parts that both have."""
    return [name for name in old if new.get(name, old[name]) != old[name]]


def of_function(function: Any) -> Fingerprint:
    """Its source, and the numbers and the user's functions that it names, and so on."""
    parts: Fingerprint = {}
    seen: set[int] = set()

    def read(name: str, value: Any, names: Collection[str]) -> None:
        inner: dict[Any, Any] = {}
        if isinstance(value, partial):
            read(name, value.func, names)
            inner = dict(enumerate(value.args)) | value.keywords
        elif inspect.ismethod(value):
            read(name, value.__func__, names)
            held = getattr(value.__self__, "__dict__", {})
            inner = {key: part for key, part in held.items() if not callable(part)}
        elif not isinstance(getattr(value, "__dict__", None), Mapping):
            # Text is left out, being mostly paths. So is all that is not plain data.
            with suppress(AttributeError, TypeError, ValueError):
                parts.update({} if isinstance(value, str | None) else {name: digest(value)})
        elif id(value) not in seen and (not name or _is_own(value)):
            seen.add(id(value))
            if inspect.isfunction(body := inspect.unwrap(value)):
                if text := _source(body.__code__):
                    parts[name or "its source"] = digest(text)
                inner, names = _named_by(body), _names(body.__code__)
            elif inspect.isfunction(type(value).__call__):
                read(name, value.__call__, names)
            else:
                inner = {key: part for key, part in vars(value).items() if key in names}
        for key, part in inner.items():
            read(f"{name}.{key}".lstrip("."), part, names)

    read("", function, ())
    return parts


def of_file(path: str) -> str:
    """The digest of its content."""
    stat = os.stat(path)
    read = _large_file if stat.st_size > 1 << 20 else _file
    return read(path, (stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns))


def _file(path: str, stamp: tuple[int, ...]) -> str:
    try:
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except PermissionError:  # a program may be allowed to run, and not to be read
        return str(stamp)


_large_file = lru_cache(_file)  # read again only when its size or its times change


def _is_own(thing: Any) -> bool:
    """Whether it is no library's function, class or module. Any object may hold the user's data."""
    is_code = inspect.ismodule(thing) or callable(thing)
    if not is_code or not (module := inspect.getmodule(thing)):
        return True
    installed = re.search("(site|dist)-packages", getattr(module, "__file__", None) or "")
    return not installed and module.__name__.partition(".")[0] not in _LIBRARIES


def _named_by(function: Any) -> dict[str, Any]:
    code, scope = function.__code__, function.__globals__
    named = {name: scope[name] for name in _names(code) if name in scope}
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # not yet assigned
            named[name] = cell.cell_contents
    defaults = zip(code.co_varnames[: code.co_argcount][::-1], (function.__defaults__ or ())[::-1])
    return named | dict(defaults) | (function.__kwdefaults__ or {})


@cache
def _names(code: CodeType) -> list[str]:
    """Of the globals and the attributes that it uses."""
    inner = (_names(part) for part in code.co_consts if inspect.iscode(part))
    return sorted(set(code.co_names).union(*inner))


@cache  # because a script may be edited while its study runs
def _source(code: CodeType) -> str:
    """Empty if it is not kept."""
    try:
        return inspect.getsource(code)
    except Exception:  # also whatever the tokenizer makes of an edited file
        return ""
