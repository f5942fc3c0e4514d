"""Reading a number as a student types it, and saying whether it is right.

book/_static/problems.js does the same for the book's pages, and a test holds the two together.
"""

import math
import re
import unicodedata
from typing import NamedTuple, TypedDict

REPLIES = {
    "right": "Right.",
    "empty": "Type a number first.",
    "text": "That is not one number. Write it like 3.09 or 1.3e-4.",
    "infinite": "That is not a finite number. Look for a division by zero, or a negative root.",
    "ambiguous": "That comma could mark thousands or decimals. Leave it out, or use a point.",
    "unit": "Give the number in {unit}. You may leave the unit out.",
    "no unit": "Give the number alone, with nothing after it.",
    "digits": "That is too rough to judge. Give more digits.",
    "mistake": "Not yet. {hint}",
    "sign": "Not yet. Check the sign.",
    "percent": "Not yet. Is it a fraction or a percentage? You are out by a factor of 100.",
    "power": "Not yet. The digits look right, so check the units and the power of ten.",
    "near": "Close, but not close enough. Keep more digits in your working, and check each step.",
    "wrong": "Not yet. Check your working against the chapter.",
}
#: Of the last digit: half, and a little more, so that a tie may be rounded either way.
HALF_DIGIT = 0.51
#: A miss by up to so many tolerances is called close.
NEAR = 3
#: Pa for GPa, or mm⁴ for m⁴, is the farthest that a slip of units goes.
POWERS = range(-12, 13)
#: No number needs more characters.
LONGEST = 100

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"([-+]?) ?([.,]?[0-9](?:[0-9.,]|[ '’_](?=[0-9]{3}))*)"
    r"(?: ?(?:e|[x×*·] ?10 ?(?:\^|\*\*)) ?[({]?([-+]?[0-9]+)[)}]?)? ?(.*)"
)


class Part(TypedDict):
    """What is needed to judge one answer. It is plain data, since the pages read it too."""

    name: str
    asked: str
    unit: str
    value: float
    within: float  # the absolute error that is allowed
    figures: int  # the fewest significant figures to which the value may be rounded
    mistakes: list[tuple[float, str]]


class Reading(NamedTuple):
    value: float
    figures: int
    step: float  # the worth of the last digit that is surely meant
    unit: str


def judge(part: Part, text: str) -> tuple[str, str]:
    """The kind of reply, which is a key of REPLIES, and its words. They never quote the text."""
    reading = read(text)
    kind, hint = (reading, "") if isinstance(reading, str) else _verdict(part, reading)
    return kind, REPLIES[kind].format(unit=part["unit"], hint=hint)


def read(text: str) -> Reading | str:
    """The number in a text, or else the kind of reply that says why there is none."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_RAISED), text)
    text = " ".join(re.sub("[−–—‐]", "-", unicodedata.normalize("NFKC", text)).lower().split())
    if not text:
        return "empty"
    if len(text) > LONGEST:
        return "text"
    text = re.sub(r"^[^=≈<>]*[=≈] ?", "", text)  # as in "β = 3.09"
    if re.fullmatch(r"[-+]?(nan|inf|infinity|∞)", text):
        return "infinite"
    if not (found := _NUMBER.fullmatch(re.sub(r"^([-+]?)10 ?(?=\^|\*\*)", r"\g<1>1x10", text))):
        return "text"
    sign, digits, power, unit = found.groups("")
    if re.match(r"[-+*^×<(=]|[x/] ?[0-9]|[0-9.,]", unit):
        return "text"
    digits = re.sub("[ '’_]", "", digits)
    if not power and re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", digits):
        return "ambiguous"
    if re.fullmatch(r"[1-9][0-9]{0,2}((,[0-9]{3}){2,}|(,[0-9]{3})+\.[0-9]*)", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[1-9][0-9]{0,2}((\.[0-9]{3}){2,}|(\.[0-9]{3})+,[0-9]*)", digits):
        digits = digits.replace(".", "")
    whole, point, decimals = digits.replace(",", ".").partition(".")
    if "." in decimals:
        return "text"
    value = float(f"{sign}0{whole}.{decimals}0e{power or 0}")
    if not math.isfinite(value):
        return "infinite"
    figures = len((whole + decimals).lstrip("0"))
    # The zeros of 3400 may only hold places, though not that of 30, which has no other figure.
    zeros = 0 if point else max(0, min(len(whole) - len(whole.rstrip("0")), figures - 2))
    step = float(f"1e{int(power or 0) - len(decimals) + zeros}")
    return Reading(value, figures - zeros, step, unit)


def _verdict(part: Part, reading: Reading) -> tuple[str, str]:
    value, figures, step, unit = reading
    if _plain(unit) == "%" and part["unit"] != "%":
        value, step = value / 100, step / 100
    elif _plain(unit) not in ("", _plain(part["unit"])):
        return "unit" if part["unit"] else "no unit", ""
    answer, within = part["value"], part["within"]

    def is_(target: float, allowed: float) -> bool:
        rounding = HALF_DIGIT * step if figures >= part["figures"] else 0
        return abs(value - target) <= max(allowed, rounding, 1e-12 * abs(target))

    if is_(answer, within):
        return "right", ""
    if value and abs(value - answer) <= HALF_DIGIT * step:
        return "digits", ""
    for wrong, hint in sorted(part["mistakes"], key=lambda mistake: abs(mistake[0] - value)):
        if is_(wrong, within * abs(wrong / answer) if answer else within):
            return "mistake", hint
    if is_(-answer, within):
        return "sign", ""
    for power in POWERS:
        if answer and value and is_(answer * 10.0**power, within * 10.0**power):
            return "percent" if abs(power) == 2 and part["unit"] in ("", "%") else "power", ""
    return "near" if abs(value - answer) <= NEAR * within else "wrong", ""


def _plain(unit: str) -> str:
    """One spelling for kN·m, kN m and kNm, for mm² and mm^2, and for year and years."""
    unit = re.sub(r"[ .·⋅*^-]", "", unicodedata.normalize("NFKC", unit).lower().replace("−", ""))
    return re.sub("(?<=[a-z]{3})s$", "", unit).replace("percent", "%").replace("n/mm2", "mpa")
