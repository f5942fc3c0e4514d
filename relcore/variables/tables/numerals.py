"""Numbers as people type them: 0.12, 0,12, 12%, 210,000, 1 234,5 and 80 kN."""

import re
import unicodedata
from decimal import Decimal
from typing import Any, Self

from relcore.core.checks import is_number

BLANK = ("", "-", "–", "—")
NO_BOUND = ("inf", "infinity", "∞", "none")
#: Up to four symbols, as in kN, kN·m and kgf/cm². A bare k, M or x would be a multiplier.
_METRIC = r"[kKMGcmµμ]?(?:N|Pa|g|Hz)|[kcmµμ]?m|[sh]|°C?|deg|rad|years?|[\u3380-\u33df℃]"
UNIT = rf"(?:[·*./ -]?(?:{_METRIC}|(?:kg|t|ton|lb)f?|kips?|[kp]s[if]|ft|in)(?:\^?[2-4²³⁴])?){{1,4}}"
#: Other text that states a number: >0, ×1000, 10^3, [0, 9], 0 to 9 or 1.2x.
_QUANTITY = (
    r"[<>≤≥±x×]=?\s*-?\d.*|10[\^²³⁴-⁹].*|[(\[]\s*-?[\d.]+\s*[,;]\s*[-+\d.inf∞]+\s*[)\]]"
    r"|-?\d[\d.,]*\s*([x×]|(to|~)\s*-?\d.*)"
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)


class Shown(float):
    """A number that a workbook shows with a unit, or as a percentage."""

    unit: str

    def __new__(cls, value: float, unit: str) -> Self:
        number = super().__new__(cls, value)
        number.unit = unit
        return number

    def __repr__(self) -> str:
        return f"{100 * self:g}%" if self.unit == "%" else f"{self:g} {self.unit}"


def readings(text: str) -> dict[str, Decimal]:
    """What the text means for each decimal mark under which it is a number, less any % or unit."""
    text = re.sub(rf"(?<=\d)\s*{UNIT}$", "", text)
    if re.search("[\u00b2\u00b3\u00b9\u2070-\u209f]", text):  # normalising would turn 10³ into 103
        return {}
    text = re.sub("[−–]", "-", unicodedata.normalize("NFKC", text)).removesuffix("%").strip()
    found = {}
    for mark, other in [(".", ","), (",", ".")]:
        # Digits in groups of three, with the same separator throughout, up to the decimal mark.
        thousands = rf"[+-]?[1-9]\d{{0,2}}([{other} '’])\d{{3}}(\1\d{{3}})*(?=$|[{mark}])"
        bare = text
        if grouped := re.match(thousands, text):
            bare = grouped[0].replace(grouped[1], "") + text[grouped.end() :]
        if other not in bare and _PLAIN.fullmatch(bare.replace(mark, ".")):
            found[mark] = Decimal(bare.replace(mark, "."))
    return found


def is_quantity(cell: Any) -> bool:
    return is_number(cell) or bool(readings(str(cell)) or re.fullmatch(_QUANTITY, str(cell)))


def decimal_mark(cells: list[Any], delimiter: str) -> str | None:
    """The mark that the unambiguous cells use; None if they use both, or nothing tells."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks = {mark for options in map(readings, texts) if len(options) == 1 for mark in options}
    if not marks and delimiter == "," and not any("," in text for text in texts):
        return "."
    return marks.pop() if len(marks) == 1 else None


def read_number(cell: Any, mark: str | None) -> tuple[float, bool]:
    """The cell's value, and whether it was written as a percentage."""
    if is_number(cell):
        return float(cell), str(cell).endswith("%")
    options = readings(cell) if isinstance(cell, str) else {}
    if not options:
        shown = str(cell)[:40]
        raise ValueError(f"{shown!r} is not a number. Give a plain one, with no formula")
    if len(set(options.values())) > 1 and mark is None:
        either = " or ".join(f"{value:f}" for value in options.values())
        raise ValueError(f'{cell!r} could be {either}. Pass decimal="." or decimal=","')
    percent = unicodedata.normalize("NFKC", cell).endswith("%")
    value = options[mark] if mark in options else next(iter(options.values()))
    return float(value / 100 if percent else value), percent
