"""The public interface: what is exported, and what its docstrings hold."""

import doctest
import inspect
import os
import pkgutil
import re
import typing
from unittest import mock

import matplotlib as mpl
import pytest

import relcore as rc
from relcore import bridges, display, frames, solvers
from relcore.core.notes import Kind
from tools.book import ROOT

PACKAGES = [rc, frames, bridges, solvers, display]
PUBLIC = {f"{p.__name__}.{name}": getattr(p, name) for p in PACKAGES for name in p.__all__}
REFERENCE = (ROOT / "book/reference/api.md").read_text(encoding="utf-8")
#: Every function but those that only read, build or draw something.
METHODS = [
    name
    for name, value in PUBLIC.items()
    if inspect.isfunction(value)
    and name.split(".")[1] not in ("bridges", "display", "read_variables")
    and value not in (frames.propped_cantilever, solvers.read_runs)
]
EXAMPLES = [
    example
    for module in pkgutil.walk_packages(rc.__path__, "relcore.")
    for example in doctest.DocTestFinder().find(pkgutil.resolve_name(module.name))
    if example.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_runs_on_its_own(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example.globs, report = {"__name__": "__main__"}, []
    with mock.patch.dict(os.environ), mpl.rc_context():
        outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert not outcome.failed, "".join(report)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_says_what_it_returns_and_where_it_comes_from(name):
    sections = re.findall(r"(?m)^(\w+)\n-+$", inspect.getdoc(PUBLIC[name]))
    assert {"Returns", "References", "Examples"} <= set(sections)


def test_every_public_function_has_an_example():
    functions = {name: f for name, f in PUBLIC.items() if inspect.isfunction(f)}
    assert [name for name, f in functions.items() if ">>>" not in f.__doc__] == []


def own_types(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("relcore"):
        yield hint
    for part in typing.get_args(hint):
        yield from own_types(part)


def returned_by(value):
    """The types of relcore's own that a function gives, or a class's fields and methods."""
    if inspect.isfunction(value):
        return set(own_types(typing.get_type_hints(value).get("return")))
    found = set()
    if inspect.isclass(value):
        for name, hint in typing.get_type_hints(value).items():
            found |= set() if name.startswith("_") else set(own_types(hint))
        for name, member in inspect.getmembers(value):
            member = getattr(member, "fget", None) or getattr(member, "func", member)
            if not name.startswith("_") and inspect.isfunction(member):
                found |= returned_by(member)
    return found


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_every_type_that_is_returned_is_exported(package):
    here = [getattr(package, name) for name in package.__all__]
    for value in here:
        allowed = here if inspect.isfunction(value) else list(PUBLIC.values())
        assert [kind for kind in returned_by(value) if kind not in allowed] == [], value


def test_the_reference_has_every_public_name_and_no_other():
    listed = set(re.findall(r"\.\. auto\w+:: ([\w.]+)", REFERENCE))
    assert listed == {name for name, value in PUBLIC.items() if callable(value)}


def test_whatever_has_a_probability_or_notes_is_a_result():
    parts = (rc.Convergence, frames.Branch)  # rows of a result
    for kind in [k for k in PUBLIC.values() if inspect.isclass(k) and k not in parts]:
        if {"pf", "notes"} & set(typing.get_type_hints(kind)):
            assert issubclass(kind, rc.Result), kind


def test_the_reference_explains_every_kind_of_note():
    listed = re.findall(r'(?m)^\| `"([a-z ]+)"` \|', REFERENCE)
    assert sorted(listed) == sorted(typing.get_args(Kind))
