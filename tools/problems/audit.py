"""What must hold of every problem. Each function yields the faults that it finds."""

import inspect
import math
import re
from collections.abc import Iterator

from relcore.display.judge import judge
from tools.problems.writing import NotSensible, Problem, Version

#: How many students' numbers are tried, and how many of those by the second route too.
DRAWS, DRAWS_SOLVED_TWICE = 30, 3
#: The share of a tolerance that the two routes may use up between them.
AGREEMENT = 0.5
#: The least share of draws that are sensible, and of sensible ones that differ.
SENSIBLE, DIFFERENT = 0.2, 0.8


def faults(problem: Problem) -> Iterator[str]:
    book = problem.for_book()
    yield from _in_version(book)
    yield from _in_routes(book)
    yield from _in_checks(book)
    if not book.answers and problem.kind != "judgement":
        yield "Only a problem of judgement may have no numerical answer."
    if book.answers and not any(answer.mistakes for answer in book.answers.values()):
        yield "Give at least one common mistake, with its hint."
    if book.answers and "require(" not in inspect.getsource(problem.solve):
        yield "Say with require() what makes the numbers sensible."
    if problem.numbers or book.answers:
        yield from _in_draws(problem)


def _in_version(version: Version) -> Iterator[str]:
    for name, text in [("statement", version.statement), ("key", version.key)]:
        if found := re.search(r"<<|>>|\b(nan|inf)\b|\$\$ *\([\w-]+\)\s*$|(?m:^#)", text):
            yield f"The {name} has '{found[0]}' for {version.numbers}."
        if re.sub(r"(?s)(`+|~~~).+?\1|\\\$", "", text).count("$") % 2:  # code may have its own
            yield f"The {name} has a dollar sign with no partner."
    if len(version.key.split()) < 20:
        yield "The key needs the working, or a model answer."


def _in_routes(version: Version) -> Iterator[str]:
    for name, answer in version.answers.items():
        second, allowed = answer.second(), AGREEMENT * answer.within
        if not math.isclose(second, answer.value, abs_tol=allowed):
            yield f"({name}) is {answer.value}, but {second} by its second route: {version.numbers}"


def _in_checks(version: Version) -> Iterator[str]:
    """Only the book's own numbers have checks."""
    for name, answer in version.answers.items():
        part = answer.part(name)
        if f"({name})" not in version.statement and len(version.answers) > 1:
            yield f"The statement has no part ({name})."
        if re.search(r"[$\\`\n]", " ".join([answer.asked, answer.unit, *answer.mistakes])):
            yield f"({name}): what is asked, its unit and its hints are one line of plain text."
        spec = f".{max(3, answer.figures) - 1 if answer.within else 11}e"
        if judge(part, format(answer.value, spec))[0] != "right":
            yield f"({name}) is refused when it is rounded to {answer.value:{spec}}."
        for hint, wrong in answer.mistakes.items():
            if hint not in (reply := judge(part, format(wrong, spec))[1]):
                yield f"({name}) is {answer.value:.4g}. The mistake {wrong:.4g} gets: {reply}"
            quoted = re.findall(r"\d+\.\d+(?:e-?\d+)?|\d{2,}", hint)
            if any(judge(part, number)[0] == "right" for number in quoted):
                yield f"({name}): this hint gives the answer away: {hint}"


def _in_draws(problem: Problem) -> Iterator[str]:
    versions = []
    for student in range(DRAWS):
        try:
            versions.append(problem.with_numbers(problem.draw(str(student))))
        except NotSensible:
            continue
    if len(versions) < SENSIBLE * DRAWS:
        yield f"Only {len(versions)} of {DRAWS} draws are sensible. Narrow the ranges."
    for version in versions:
        yield from _in_version(version)
    for version in versions[:DRAWS_SOLVED_TWICE]:
        yield from _in_routes(version)
    answers = {tuple(f"{a.value:.5g}" for a in v.answers.values()) for v in versions if v.answers}
    if answers and len(answers) < DIFFERENT * len(versions):
        yield f"{len(versions)} students share {len(answers)} sets of answers. Vary more numbers."
