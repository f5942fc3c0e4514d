"""Writing a program's input, so that it reads the numbers that were meant."""

import math
import re
from contextlib import suppress
from typing import Any

from relcore.solvers.solver import SolverError

FIELD = re.compile(r"\$\{([^\W\d]\w*)(?::([^}\n]*))?\}")
_WIDTH = re.compile(r"(?:.?[<>=^])?[-+ ]?z?#?(\d+)")
#: CalculiX reads this many characters of a number, and drops the rest without a word.
CALCULIX_WIDTH = 20
#: A cut is harmless within the twelve digits of a plain field, or below a float's rounding of 1.
HARMLESS_CUT = {"rel_tol": 1e-12, "abs_tol": 1e-17}
_KEYWORD = re.compile(r"(?im)^ *\*(step|node|material|elastic|cload|dload|include)\b")
_LONG_NUMBER = re.compile(
    rf"(?m)(?:^|,) *([-+.\d][-+.\deEdD]{{{CALCULIX_WIDTH},}})(?= *(?:,|\r?$))"
)


def names_in(template: str) -> list[str]:
    """The variables of a template, in which every ${ must open a field that can be filled."""
    if not isinstance(template, str) or "${" not in template:
        raise ValueError("template must be the input's text, with ${name} for each variable.")
    for opening in re.finditer(r"\$(?=(\{[^}\n]{0,40}\}?))", template):
        field = FIELD.match(template, opening.start())
        if not field or not _is_format(field[2] or ""):
            raise ValueError(
                f"The template's ${opening[1]} cannot be filled. Write ${{name}} or "
                "${name:10.4f}, with a name that Python allows. Text that is meant as it stands "
                "can go in `files`."
            )
    return list(dict.fromkeys(field[1] for field in FIELD.finditer(template)))


def _is_format(form: str) -> bool:
    for example in (1, 1.0, ""):
        with suppress(ValueError):
            format(example, form)
            return True
    return False


def fill(template: str, inputs: dict[str, Any]) -> str:
    """The input's text at one point."""

    def text(field: re.Match[str]) -> str:
        value, form = inputs[field[1]], field[2] or ""
        try:
            written = format(value, form or ("" if isinstance(value, str) else ".12g"))
        except (TypeError, ValueError) as error:
            raise SolverError(f"{field[0]} cannot be written: {error}.", inputs) from None
        if isinstance(value, float) and not math.isfinite(value):
            raise SolverError(f"{field[0]} is not a finite number.", inputs)
        # A width of 1, as in 1.6e, is a way of giving none.
        if (width := _WIDTH.match(form)) and 1 < int(width[1]) < len(written):
            raise SolverError(f"{written} overflows {field[0]}. Change the format.", inputs)
        return written

    return FIELD.sub(text, template)


def is_calculix(command: list[str], template: str, input_file: str) -> bool:
    """Whether it may be: a launcher can hide the program's name."""
    named = re.search(r"(?i)\bccx", " ".join(command))
    return bool(named or input_file.lower().endswith(".inp") or _KEYWORD.search(template))


def require_ended_steps(template: str) -> None:
    """CalculiX skips a last step with no end, and exits with 0 and the result of the one before."""
    last = re.findall(r"(?im)^\s*\* *(step\b|end *step|include)", template)[-1:]
    if last and last[0].lower() == "step":
        raise ValueError("The template's last *STEP has no *END STEP, so it would not be run.")


def require_short_numbers(text: str, inputs: dict[str, Any]) -> None:
    for number in _LONG_NUMBER.findall(re.sub(r"(?m)^\*\*.*", "", text)):  # ** opens a comment
        meant, read = _value(number), _value(number[:CALCULIX_WIDTH])
        if not math.isnan(meant) and not math.isclose(meant, read, **HARMLESS_CUT):
            cut = f"CalculiX reads only {CALCULIX_WIDTH} characters of {number}."
            raise SolverError(f"{cut} Use a shorter format, such as .12e.", inputs)


def _value(number: str) -> float:
    try:
        return float(number.lower().replace("d", "e"))
    except ValueError:
        return math.nan


def written_digits(text: str) -> int:
    """The significant digits of a formatted number; for a zero, its places."""
    figures = re.sub(r"\D", "", text.lower().partition("e")[0])
    return max(len(figures.lstrip("0") or figures), 1)
