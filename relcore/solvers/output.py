"""Reading a program's output: one whole number, or the reason why there is none."""

import math
import re
from decimal import Decimal
from itertools import product

from relcore.core.text import encoding_of
from relcore.solvers.reuse import Outcome

#: How programs report an error, whatever their exit status.
ERRORS = r"""(?mx)
    \*[ ]*ERROR\b(?![ ]+(?:NORM|ESTIMAT))           # CalculiX, Abaqus, ANSYS
  | ^[^\w\n]*(?i:(?:user[ ]|system[ ])?(?:error|fatal)\b
        (?![ ]*(?:=|-\w|norm|estimat|toleran|indicat|bound|count|\w+[ ]*=)  # but not a measure,
          |[ ]*\(%|(?:[ ]errors?)?[ :]*(?:0|none|[-+]?\d*\.\d\S*|\d+e[-+]\d+)[ %]*$))  # nor a value
  | Card[ ]image[ ]cannot[ ]be[ ]inter              # CalculiX goes on without that card
  | exited[ ]with[ ]error | analyze[ ]failed        # Abaqus, OpenSees
  | Segmentation[ ]fault | forrtl:[ ]severe | Fortran[ ]runtime[ ]error  # under a launcher
  | (?i:(?:\b(?:did|does|has|could|would)(?:[ ]not|n't)[ ](?:be[ ])?
          |\b(?:fail\w*|unable)[ ]to[ ])converge
      | (?:warning\b.*|\b(?:analysis|solution|solver)[ ](?:is[ ]|has[ ]|was[ ])?)
        (?:\bnot?[ ]converge|diverged)               # CalculiX says "no convergence" as it goes
      | \bno[ ]convergence[ ]+(?!problem|failure|difficult)\w
      | (?:^|status)[ :=]*not[ ]converged | not[ ]converged[ ]after | analysis[ ]aborted
      | (?:^|warning.*)[ *]*(?:non-?|un)converge(?!d[ ]\w+s[ :=]+0$)
      | \b(?:analysis|algorithm|factori[sz]ation|solution|solver)[ ](?:has[ ])?failed
      | converged[ :=]+(?:false|no\b) | max.*iterations?[ ]exceeded | has[ ]not[ ]been[ ]completed
      | convergence[ ](?:fail(?!ures[ :=]+0$)|(?:was[ ])?not[ ](?:achiev|reach|attain|obtain)))
  | ^Traceback[ ]\(most[ ]recent
"""
#: Fortran may write D for E, and drops the letter from an exponent of three digits.
_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([-+]?\d+)|([-+]\d{3}))?\s*")
_WHOLE = re.compile(r"[-−]?\d*\.?\d+")
#: A minus or a dot just before a pattern's group is left out on purpose.
_LEADER = re.compile(r"(-|\\\.)[]?+*]*\((?!\?)")
_EXPONENT = re.compile(r"\.?\d*(?:[eEdD][-+]?\d|[-+]\d{3}(?![\d.]))")
#: What a pattern may pass over in a later result. Each kind is tried by itself, since
#: the pattern may name a number of another kind, as that of a step or a node.
_PASSED_OVER = {
    "overflowed, or is not a finite number": r"\*{3,}|[-+]?\b(?i:nan|inf|infinity)\b",
    r"touches the number before it. Give the columns' widths, as in (.{12})": r"(?<=\d)-\d*\.\d\S*",
    "is blank, or a word. If that line is no result, begin the pattern with (?m)^": (
        r"(?<=[=:])[ \t]*(?:[^\d\s=:]+(?!\S)|(?!.))"
    ),
    r"has a sign that the pattern does not take. Use (\S+)": r"(?<![\w.])[-+−]\.?\d[-+\w.]*",
    r"has a form that the pattern does not take. Use (\S+)": r"(?<![-+\w.])(\d+[.eE]|\.\d)[-+\w.]*",
    r"is a whole number, which the pattern does not take. Use (\S+)": r"(?<![-+\w.])\d+(?![\w.])",
}
#: The characters quoted from where an error is reported: a few lines, which hold its cause.
QUOTED = 300


class Unreadable(Exception):
    """The output holds no result that can be trusted."""


def decode(output: bytes, encoding: str | None, errors: str | None) -> str:
    found = encoding or encoding_of(output)
    # In the wrong code page, a report of an error would be missed in silence.
    sought = "" if encoding or output.isascii() else errors or ""
    if sought.encode(found, "replace").decode(found) != sought:
        raise Unreadable(f"Its output seems {found}, unlike `error_pattern`. Give `encoding`.")
    return re.sub(r"\r\n?", "\n", output.decode(found, "replace"))


def require_no_error(text: str, errors: str | None) -> None:
    if errors and (found := re.search(errors, text)):
        report = text[text.rfind("\n", 0, found.start()) + 1 :].strip()[:QUOTED]
        raise Unreadable(f"It reported an error, as `error_pattern` judges:\n{report}\n")


def read(text: str, pattern: str) -> Outcome:
    """The last match, with its significant digits."""
    matches = list(re.finditer(pattern, text))
    if not matches:
        cure = "" if pattern.isascii() else " If that is garbled, give `encoding`."
        raise Unreadable(f"Nothing in its output matches {pattern!r}.{cure}")
    last = matches[-1]
    parts = _NUMBER.fullmatch(last[1] or "")
    exponent = (parts[2] or parts[3]) if parts else None
    number = Decimal(f"{parts[1]}e{exponent or 0}" if parts else "nan")
    if not math.isfinite(number) or re.match(r"\.?#[A-Z]", text[last.end(1) :]):  # as 1.#INF
        raise Unreadable(f"Its result, {last[1]!r}, is not a finite number.")
    if not exponent and _EXPONENT.match(text, last.end(1)):
        raise Unreadable(rf"The pattern cuts the exponent off {last[1]!r}. Use (\S+).")
    if last[1].lstrip("+-").isdigit() and re.match(r",\d", text[last.end() :]):
        raise Unreadable(f"A comma and more digits follow {last[1]!r}, so it is part of a number.")
    start, end = last.span(1)
    for whole in _WHOLE.finditer(text, max(start - 2, 0), end + 2):
        begins = whole.start() + bool(whole[0][0] in "-." and _LEADER.search(pattern))
        if begins < start < whole.end() or whole.start() < end < whole.end():
            raise Unreadable(rf"The pattern takes only {last[1]!r} of a longer number. Use (\S+).")
    if last[0].strip() != last[1].strip():
        _require_last(text, last, len(matches))
    return float(number), len(number.as_tuple().digits)


def _require_last(text: str, last: re.Match[str], count: int) -> None:
    """A pattern may pass over *****, -2 or a wider gap, and find an earlier step's result.

    It would find one more, if that result stood there.
    """
    before, value = text[: last.start(1)], last[1]
    stand_ins = {value, f" {value}", before[len(before.rstrip(" \t")) :] + value}
    padded = r"is spaced otherwise than the pattern allows. Use \s*(\S+)"
    kinds = [*_PASSED_OVER.items(), *((padded, rf"[ \t]*(?:{x})") for x in _PASSED_OVER.values())]
    for (fault, other), stand_in in product(kinds, stand_ins):
        mended = text[: last.end()] + re.sub(other, stand_in, text[last.end() :])
        if value.strip() in map(str.strip, last.re.findall(mended)[count:]):
            raise Unreadable(f"Its last result {fault}.")
