"""Telling whether a Python function is the one whose runs were stored.

A store's keys are digests of what is read here, so any change to a description orphans old runs.
"""

import copyreg
import dataclasses
import dis
import hashlib
import inspect
import os
import re
import site
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from numbers import Number
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any

import numpy as np

from relcore.solvers.solver import Solver
from relcore.solvers.store import Identity, digest

#: Code in these folders is known by its name alone. The label answers for it.
_FOLDERS = (
    os.path.dirname(os.__file__),
    os.path.dirname(os.path.dirname(__file__)),
    site.getusersitepackages(),
    *site.getsitepackages(),
)
_LIBRARIES = tuple(os.path.join(folder, "") for folder in _FOLDERS)
_ATOMS = (type(None), bool, int, float, complex, str, bytes, range, type(...))
_DATA = (*_ATOMS, Number, tuple, list, dict, set, frozenset, np.ndarray)


class Unidentified(Exception):
    """The function holds something whose state cannot be read, such as a connection."""


def identify(function: Callable[..., float], label: str, digits: int) -> Identity:
    reader = _Reader()
    try:
        text, enough = _text(function)
        values = digest(reader.read(function))
    except Exception as error:  # an object may refuse in any way
        raise Unidentified(error) from error
    # The file may have been edited since it was loaded. Bytecode differs between Pythons.
    witnesses = {"values": values, sys.implementation.cache_tag: digest(reader.bytecode)}
    name = ["function", label, text, digits]
    return Identity(name, name if enough else ["object", label, values, digits], witnesses)


def _text(function: Any) -> tuple[str, bool]:
    """Its source, with any arguments bound by partial, and whether that says which it is."""
    if isinstance(function, partial):
        text, enough = _text(function.func)
        shown = _is_shown((function.args, function.keywords))
        return f"{text}{function.args!r}{function.keywords!r}", enough and shown
    if isinstance(function, MethodType):
        return _text(function.__func__)[0], False
    inner = inspect.unwrap(function)
    if isinstance(inner, FunctionType) and (text := _source(inner)):
        return text, not _closure(inner)
    return getattr(function, "__qualname__", type(function).__qualname__), False


def _is_shown(value: Any) -> bool:
    """Whether repr tells all of it. An array's is rounded, and a long one's is cut short."""
    if dataclasses.is_dataclass(value):
        return all(f.repr and _is_shown(getattr(value, f.name)) for f in dataclasses.fields(value))
    if isinstance(value, tuple | list | dict):
        return all(map(_is_shown, value.items() if isinstance(value, dict) else value))
    if type(value) is np.ndarray:
        text = repr(value)
        with np.printoptions(floatmode="unique"):
            return "..." not in text and not value.dtype.hasobject and text == repr(value)
    return type(value) in _ATOMS or isinstance(value, np.number | os.PathLike)


def _source(function: FunctionType) -> str:
    """Empty if it is not kept, or if it is a line with several lambdas."""
    text = _first_read(function.__code__, function.__code__.co_filename)
    if function.__name__ == "<lambda>" and len(re.findall(r"\blambda\b", text)) != 1:
        return ""
    return text


@cache
def _first_read(code: CodeType, file: str) -> str:
    """Once only, because a script may be edited while its study runs."""
    try:
        return inspect.getsource(code)
    except Exception:  # also whatever the tokenizer makes of an edited file
        return ""


def _closure(function: FunctionType) -> dict[str, Any]:
    """The variables that it takes from the function that made it."""
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # not yet assigned
            values[name] = cell.cell_contents
    return {name: value for name, value in values.items() if not _is_counter(name, function)}


def _is_counter(name: str, function: FunctionType) -> bool:
    """Whether the function only adds to it, as to a count of calls, and never reads it."""
    source, name = _source(function), rf"\b{re.escape(name)}\b"
    adds = rf"(?m)^\s*(?:(?:global|nonlocal) .*|{name}(?:\.append\(|(?:\[\S+\])? \+= 1$))"
    return bool(re.search(name, source)) and not re.search(name, re.sub(adds, "", source))


def _is_own(thing: Any) -> bool:
    """Whether a function, a class or a module is the user's."""
    if isinstance(thing, FunctionType):
        return not thing.__code__.co_filename.startswith((*_LIBRARIES, "<frozen"))
    name = thing.__name__ if isinstance(thing, ModuleType) else thing.__module__
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    return name not in sys.builtin_module_names and not file.startswith(_LIBRARIES)


@cache
def _names(code: CodeType, *operations: str) -> set[str]:
    """Those that the code looks up in these ways."""
    inner = (_names(part, *operations) for part in code.co_consts if inspect.iscode(part))
    return {i.argval for i in dis.get_instructions(code) if i.opname in operations}.union(*inner)


def _globals(function: FunctionType) -> Iterator[tuple[str, Any]]:
    """The data, functions and user's objects that it names, also in the user's other modules."""
    code, scope = function.__code__, function.__globals__
    named = {name: scope[name] for name in _names(code, "LOAD_GLOBAL") & scope.keys()}
    for module in [m for m in named.values() if inspect.ismodule(m) and _is_own(m)]:
        for name in _names(code, "LOAD_ATTR", "LOAD_METHOD") & vars(module).keys():
            named[f"{module.__name__}.{name}"] = vars(module)[name]
    for name, value in sorted(named.items()):
        wanted = isinstance(value, _DATA) or callable(value) or _is_own(type(value))
        if wanted and not _is_counter(name, function):
            yield name, value


def _members(cls: type) -> dict[str, Any]:
    """A class's methods and constants, without Python's own bookkeeping."""
    members = {}
    for name, member in vars(cls).items():
        wanted = callable(member) if name.startswith("__") else name != "_abc_impl"
        if wanted and not inspect.ismemberdescriptor(member):
            members[name] = getattr(member, "func", member)  # of a cached_property
    return members


class _Reader:
    """Describes an object and all that it holds, in the same words in every session."""

    def __init__(self) -> None:
        self.bytecode: list[Any] = []
        self._seen: dict[int, tuple[int, Any]] = {}  # holds each object, so no id is used twice

    def read(self, value: Any) -> Any:
        """Nested lists for JSON to write. An object that was met before is given by its number."""
        if type(value) in _ATOMS:
            return repr(value)
        if type(value) is tuple:
            return [*map(self.read, value)]
        if type(value) in (set, frozenset):
            return sorted(digest(_Reader().read(item)) for item in value)
        if id(value) in self._seen:
            return self._seen[id(value)][0]
        self._seen[id(value)] = len(self._seen), value
        try:
            return [type(value).__name__, self.read(tuple(self._parts(value)))]
        except Exception:
            del self._seen[id(value)]  # so that it cannot pass as read
            raise

    def _parts(self, value: Any) -> Any:
        if type(value) is list:
            return value
        if type(value) in (dict, MappingProxyType):
            return value.items()
        if type(value) is np.ndarray or isinstance(value, np.generic):
            if value.dtype.hasobject:
                return str(value.dtype), value.shape, value.tolist()
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()
        if isinstance(value, CodeType):
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, MethodType):
            return value.__func__, value.__self__
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, type) and _is_own(value):
            return value.__name__, value.__bases__, _members(value)
        if isinstance(value, type | ModuleType):
            return [value.__name__]
        if isinstance(value, os.PathLike):
            return [os.fspath(value)]
        if isinstance(value, Solver):
            return [value._run]  # so the names in _call and _Job are part of a key
        if hasattr(value, "__wrapped__") and not _is_own(type(value)):
            return [value.__wrapped__]
        reduce = copyreg.dispatch_table.get(type(value))  # what pickle would save
        parts = reduce(value) if reduce else value.__reduce_ex__(4)
        return [tuple(part) if isinstance(part, Iterator) else part for part in parts]

    def _function(self, function: FunctionType) -> Any:
        if not _is_own(function):
            module = re.sub(r"^relcore\..*", "relcore", str(function.__module__))  # files may move
            return module, function.__qualname__, _closure(function)
        code = function.__code__
        self.bytecode.append(_Reader().read(code))
        used = []
        for name, value in _globals(function):
            with suppress(Exception):  # the label answers for a global that cannot be read
                used.append((name, digest(self.read(value))))
        defaults = function.__defaults__, function.__kwdefaults__
        return _source(function) or code, _closure(function), defaults, used
