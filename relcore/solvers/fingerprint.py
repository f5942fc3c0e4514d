"""The parts of a solver that can be read, in which even a change to a rare branch shows.

Three repeated runs see whatever changes most results. This is for an edit that changes few. It
reads only what is the same in every session, since a false alarm costs all the stored runs.
"""

import dis
import hashlib
import inspect
import json
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial
from inspect import getattr_static
from pathlib import Path
from types import CodeType, MappingProxyType, MethodType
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
    """Its source, and the data and the user's functions that it names, and so on."""
    parts, seen = Fingerprint(), dict[Any, Any]()

    def read(name: str, value: Any, names: frozenset[str]) -> None:
        inner: dict[Any, Any] = {}
        if isinstance(value, partial):
            inner = {"": value.func, **value.keywords} | dict(enumerate(value.args))
        elif inspect.ismethod(value) and inspect.isfunction(value.__func__):
            inner = {"": value.__func__, "self": value.__self__}
            names = _names(value.__func__.__code__)
        elif hasattr(type(value), "_fingerprint") and hasattr(value, "_bare"):  # a solver
            if function := vars(value).get("_function"):
                inner = {"function": function}
            else:  # a file keeps its path for its name, since each worker has its own copy
                own = value._fingerprint().items()
                parts.update({k if os.path.isabs(k) else f"{name}: {k}": x for k, x in own})
        elif isinstance(value, str):  # a word, such as a grade of steel, and not a path
            parts.update({name: digest(value)} if value.isalnum() else {})
        elif not hasattr(value, "__dict__") and not isinstance(value, Mapping):
            try:
                parts[name] = digest(value)
            except (AttributeError, TypeError, ValueError):  # it is not plain data
                inner = dict(enumerate(value)) if isinstance(value, list | tuple) else {}
        elif inspect.isfunction(body := inspect.unwrap(getattr_static(value, "pyfunc", value))):
            if not name or _is_own(body):
                with suppress(Exception):  # whatever the tokenizer makes of an edited file
                    parts[name or "its source"] = digest(source(body.__code__))
                inner, names = _named_by(body), _names(body.__code__)
        else:
            inner = dict(value) if type(value) in (dict, MappingProxyType) else _held(value, names)
        if inner and (mark := (id(value), names)) not in seen:
            seen[mark] = value  # held, so that no id is used twice
            for key, part in inner.items():
                with suppress(Exception):  # an object may refuse in any way to be looked into
                    read(f"{name}.{key}".strip("."), part, names)

    with suppress(Exception):
        read("", function, frozenset())
    return parts


def _held(thing: Any, names: frozenset[str]) -> dict[str, Any]:
    """The attributes and methods that the code names; of a frame or a variable, all its data."""
    if (inspect.ismodule(thing) or inspect.isclass(thing)) and not _is_own(thing):
        return {}
    if type(thing).__module__.startswith(("relcore.frames", "relcore.variables")):
        return {key: part for key, part in vars(thing).items() if not key.startswith("_")}
    held = {key: getattr_static(thing, key, ...) for key in sorted({*names, "__call__"})}
    held = {key: part.fget if type(part) is property else part for key, part in held.items()}
    bound = {
        k: MethodType(f, thing) for k, f in held.items() if inspect.isfunction(f) and _is_own(f)
    }
    return {key: part for key, part in held.items() if part is not ...} | bound


def of_file(path: str) -> str:
    stat = os.stat(path)
    return _of_file(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)


@lru_cache
def _of_file(path: str, *stamp: int) -> str:
    """Read again only when its stamp changes. A program may be allowed to run, and not be read."""
    return hash_of(Path(path).read_bytes()) if os.access(path, os.R_OK) else str(stamp)


def _is_own(code: Any) -> bool:
    """Whether a function, a class or a module is no library's."""
    module = inspect.getmodule(code)
    installed = re.search("(site|dist)-packages", getattr(module, "__file__", None) or "")
    return not module or not (installed or module.__name__.partition(".")[0] in _LIBRARIES)


def _named_by(function: Any) -> dict[Any, Any]:
    code, scope = function.__code__, function.__globals__
    named = {name: scope[name] for name in sorted(_names(code, "LOAD_GLOBAL") & scope.keys())}
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # not yet assigned
            named[name] = cell.cell_contents
    return named | dict(enumerate(function.__defaults__ or ())) | (function.__kwdefaults__ or {})


@cache
def _names(code: CodeType, use: str = "LOAD_") -> frozenset[str]:
    """Of the globals and the attributes that it reads."""
    own = (i.argval for i in dis.get_instructions(code) if i.opname.startswith(use))
    inner = (_names(part, use) for part in code.co_consts if inspect.iscode(part))
    return frozenset(name for name in own if name in code.co_names).union(*inner)


source = cache(inspect.getsource)  # once, because a script may be edited while its study runs
