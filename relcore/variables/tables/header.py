"""A table's header: where it is, the units under it, and which columns are read."""

import re
from collections.abc import Collection
from typing import Any

from relcore.core.checks import is_number
from relcore.variables.tables.cells import Grid
from relcore.variables.tables.numerals import readings
from relcore.variables.tables.vocabulary import COLUMNS, UNREAD, simplified

#: The header is looked for in this many rows, which leaves room for any title above it.
HEADER_ROWS = 100
BLANK = ("", "-", "–", "—")
NO_BOUND = ("inf", "infinity", "∞", "none")

_LOGARITHM = r"(?i)\b(ln_?x?|log(\d*|_?x|s|arithms?|arithmic))\b|대수(?!정규)|로그(?!정규)"
#: A common logarithm for a natural one, or the probability above a value for that below it.
_OTHER_SENSE = r"(?i)(log|base)[\s_-]*10|₁₀|상용|exceed|초과|fractile.*(upper|above)"
_SCALED = r"(?i)\b10\s*[\^*]|[x×*]\s*10|10[²³⁰-⁹]|\b1e[+-]?\d|\b1,?000\b|thousand|million|‰"
#: In brackets, these are surely units and not symbols, as the σ of "std (σ)" is.
_FORCE = r"(?:[kKMG]?(?:N|Pa)|(?:kg|t|ton|lb)f?)(?:[·*. -]?[cm]?m|/[cm]?m\^?[23²³]?)?"
_UNITS = rf"{_FORCE}|[cm]?m|kips?(?:[·*. -]?(?:ft|in))?|[kp]s[if]|ft|in"
_UNIT = rf"[(\[]\s*({_UNITS})\s*[)\]]"
#: Text that states a number: >0, ×1000, 10^3, [0, 9], 0 to 9, 1.2x or 4 kN.
_QUANTITY = (
    r"[<>≤≥±x×]=?\s*-?\d.*|10[\^²³⁴-⁹].*|[(\[]\s*-?[\d.]+\s*[,;]\s*[-+\d.inf∞]+\s*[)\]]"
    rf"|-?\d[\d.,]*\s*([x×]|{_UNITS}|(to|~)\s*-?\d.*)"
)
_EMPTY = (*BLANK, *NO_BOUND, "n/a", "na", "없음")
_WITH_UNITS = ("mean", "nominal", "characteristic", "std", "lower", "upper", "location", "scale")
_UNITS_ROW = ("", "unit", "units", "단위")
_COUNTERS = ("no", "nr", "number", "id", "index", "item", "row", "번호", "순번")


def heading(cell: Any) -> str | None:
    """The column's name here. It may carry a unit in brackets, but not a change of meaning."""
    text = str(cell)
    if re.search(_SCALED, text) or re.search(_OTHER_SENSE, text):
        return None
    bare = simplified(re.split(r"[(\[]", text)[0])
    if re.search(_LOGARITHM, text) and not bare.startswith("log"):
        return None
    return COLUMNS.get(bare)


def locate(options: list[Grid], sheet: str | None) -> Grid:
    """The one grid that has a header, cut so that the header, with its units, is its first row."""
    if sheet is not None:
        options = [grid for grid in options if grid.name == sheet]
        if not options:
            raise ValueError(f"there is no sheet called {sheet!r}.")
    found = []
    for grid in options:
        for k, (_, cells) in enumerate(grid.rows[:HEADER_ROWS]):
            if {"name", "distribution"} <= set(map(heading, cells)):
                # Korean headings that can be read show that the code page was the right one.
                korean = any(heading(cell) and _korean(cell) for cell in cells)
                garbled = grid.garbled and not korean
                found.append(grid._replace(rows=_with_units(grid.rows[k:]), garbled=garbled))
                break
    if not found:
        raise ValueError(
            "no header was found. One row must name the columns name, distribution, mean (or "
            "nominal and bias) and std or cov."
        )
    if len(found) > 1:
        raise ValueError(f"the sheets {[g.name for g in found]} all hold variables. Pass sheet=.")
    return found[0]


def columns_read(place: str, header: list[Any], ignored: Collection[int]) -> dict[str, int]:
    """The position of each column that is read. An English heading goes before a Korean one."""
    columns: dict[str, int] = {}
    for k in sorted(set(range(len(header))) - set(ignored), key=lambda k: (_korean(header[k]), k)):
        if (key := heading(header[k])) and key not in columns:
            columns[key] = k
        elif key and _korean(header[k]) == _korean(first := header[columns[key]]):
            raise ValueError(f"{place} has two columns for {key}: {first!r} and {header[k]!r}.")
    require_one_unit([str(header[k]) for key, k in columns.items() if key in _WITH_UNITS], place)
    return columns


def require_one_unit(texts: list[str], place: str) -> None:
    """Refuse texts that have different units in their brackets."""
    units = [re.search(_UNIT, text) for text in texts]
    if len(different := {simplified(unit[1]): unit.string for unit in units if unit}) > 1:
        named = " and ".join(map(repr, different.values()))
        raise ValueError(f"{place}: {named} are in different units. Convert them to one.")


def unread_numbers(title: Any, cells: list[Any], names: Collection[str]) -> bool:
    """Whether a column that is not read holds numbers. One that surely matters is refused."""
    filled = [cell for cell in cells if cell not in BLANK]
    bare = simplified(re.split(r"[(\[]", str(title))[0])
    numbers = any(map(is_numeral, filled))
    scaled = re.search(_SCALED, str(title)) and any(map(bare.startswith, COLUMNS))
    if (filled and (UNREAD.fullmatch(bare) or scaled)) or (numbers and title in names):
        raise ValueError(
            f"the column {title!r} would change the model, and cannot be read. Put plain bounds "
            "under lower and upper, multiply out a power of ten, and give correlations as "
            f"correlation=. To leave the column out, pass ignore=[{title!r}]."
        )
    stated = [str(cell) for cell in filled if str(cell).lower().lstrip("+-−") not in _EMPTY]
    # With no heading, only whole numbers that all differ can be those of the rows.
    whole = {cell for cell in stated if cell.removesuffix(".0").isdigit()}
    counts = bare in _COUNTERS if bare else len(whole) == len(stated)
    return bool(stated) and not counts and all(map(is_quantity, stated))


def is_quantity(cell: Any) -> bool:
    return is_numeral(cell) or bool(re.fullmatch(_QUANTITY, str(cell)))


def is_numeral(cell: Any) -> bool:
    return is_number(cell) or (isinstance(cell, str) and bool(readings(cell)))


def _korean(cell: Any) -> bool:
    return bool(re.match("[가-힣]", str(cell)))


def _with_units(rows: list[tuple[str, list[Any]]]) -> list[tuple[str, list[Any]]]:
    """A first row that names no variable and holds no value gives the units of the columns."""
    if len(rows) == 1:
        return rows
    (place, header), (_, units), *body = rows
    units = [str(unit) for unit in units] + [""] * len(header)
    for key, unit in zip(map(heading, header), units):
        bracketed = re.fullmatch(r"[(\[].*[)\]]", unit)
        if key in ("name", "distribution") and not bracketed and simplified(unit) not in _UNITS_ROW:
            return rows
        if key and is_numeral(unit) and unit != "1":  # 1 is the unit of a pure number
            return rows
    joined = [f"{h} ({u.strip('()[]')})" if u not in BLANK else h for h, u in zip(header, units)]
    return [(place, joined), *body]
