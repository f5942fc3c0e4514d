"""The columns of a table of variables: which are read, and what the others must not hold."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from relcore.variables.families import Lognormal
from relcore.variables.tables.numerals import BLANK, NO_BOUND, UNIT, is_quantity, readings
from relcore.variables.tables.table import Meaning, Table, simplified
from relcore.variables.tables.vocabulary import COLUMNS, MEANINGS, UNREAD, family_named

#: Keys that a word in a cell or a bracket can put in place of one another.
KINDS = ("mean", "nominal", "bias", "characteristic", "median", "std", "cov", "variance")
_LOGARITHM = r"(?i)\b(ln_?x?|log(\d*|_?x|s|arithms?|arithmic))\b|대수(?!정규)|로그(?!정규)"
#: A common logarithm, the probability above a value, a tolerance, or a variance written V(X).
_OTHER_SENSE = (
    r"(?i)(log|base)[\s_-]*10|₁₀|상용|exceed|초과|fractile.*(upper|above)|(?-i:^Δ)|^V[(\[]X"
)
_SCALED = r"(?i)\b10\s*[\^*]|[x×*]\s*10|10[²³⁰-⁹]|\b1e[+-]?\d|\b1,?000\b|thousand|million|‰"
_EMPTY = (*BLANK, *NO_BOUND, "n/a", "na", "없음")
_UNITS_ROW = ("", "unit", "units", "단위")
_COUNTERS = ("no", "nr", "number", "id", "index", "item", "row", "번호", "순번")


def bare(title: Any) -> str:
    return simplified(re.split(r"[(\[]", str(title))[0])


def meaning(cell: Any) -> Meaning | None:
    """A heading may carry a unit in brackets, but not a change of meaning."""
    text, found = str(cell), COLUMNS.get(re.sub("(?<=[a-z]{2})[μσ]x?$", "", bare(cell)))
    if not found or re.search(_SCALED, text) or re.search(_OTHER_SENSE, text):
        return None
    other = _kind(re.sub(r"^[^(\[]*", "", text)) not in (None, "characteristic", found[0])
    return None if other or (re.search(_LOGARITHM, text) and "log" not in found[0]) else found


def _kind(text: Any) -> str | None:
    """What a word says that a number is. A single letter, such as V, may be anything."""
    word = re.sub("^(or|as|is|givenas)|(values?|given)$", "", simplified(text))
    key = COLUMNS.get(word, ("",))[0]
    return key if key in KINDS and len(word) > 1 else None


def with_units(table: Table) -> Table:
    """A first row that names no variable and holds no value gives the units of the columns."""
    units = [str(unit) for _, cells in table.rows[:1] for unit in cells]
    for k, (key, _) in table.meanings.items() if units else ():
        named = key in ("name", "distribution") and bare(units[k]) not in _UNITS_ROW
        if named or (readings(units[k]) and units[k] != "1"):  # 1 is the unit of a pure number
            return table
    header = [h if u in BLANK else f"{h} ({u.strip('()[]')})" for h, u in zip(table.header, units)]
    kept = {k: m for k, m in table.meanings.items() if units and (m[1] < 0 or meaning(header[k]))}
    return table._replace(header=header, meanings=kept, rows=table.rows[1:]) if units else table


def columns_read(table: Table, ignored: Collection[int]) -> dict[str, int]:
    """The position of each column that is read."""
    columns: dict[str, int] = {}
    for k in sorted(table.meanings.keys() - ignored, key=lambda k: (table.meanings[k][1], k)):
        first = columns.setdefault(table.meanings[k][0], k)
        if first != k and table.meanings[first] == table.meanings[k]:
            both = f"{table.meanings[k][0]}: {table.header[first]!r} and {table.header[k]!r}"
            raise ValueError(f"it has two columns for {both}. Pass one to ignore= or columns=.")
    return columns


def require_one_unit(texts: Iterable[Any]) -> None:
    """Refuse cells or headings that end in different units."""
    found = (re.search(rf"(?:^|[\d(\[])\s*({UNIT}|%)\s*[)\]]?$", str(text)) for text in texts)
    units = {simplified(unit[1]).replace("nmm2", "mpa"): unit.string for unit in found if unit}
    if len(units) > 1:
        named = " and ".join(map(repr, units.values()))
        raise ValueError(f"{named} are in different units. Convert them to one")


def require_same_meaning(title: str, cell: Any, row: dict[str, Any]) -> None:
    """Refuse a word that says that the row's numbers are not what their headings say."""
    family, sense = family_named(row.get("distribution"))
    symbol = cell in ("V", "δ", "%") and not bare(title).startswith("unit")
    said: set[Any] = {"cov" if symbol else _kind(cell)}
    if not re.search(r"\d", str(cell)):  # in a remark, "COV 7%" only quotes a source
        said |= set(map(_kind, re.split(r"[\s,;()]+", str(cell)))) & set(KINDS[4:])
    said |= {key for key, words in MEANINGS.items() if re.fullmatch(words, simplified(cell))}
    if family is Lognormal and re.search(_LOGARITHM, re.sub("(?i)log.normal", "", str(cell))):
        said.add("log_std")
    if family and any(row.get(key, "") in BLANK for key in said - {None, sense or None}):
        raise ValueError(
            f"does {cell!r}, under {title!r}, change what this row's numbers mean? If so, put each "
            "under its own heading, such as std or cov, and name the family in full. If not, pass "
            f"ignore=[{title!r}]"
        )


def has_numbers(table: Table, k: int, names: int) -> bool:
    """Whether a column that is not read holds numbers. One that surely matters is refused."""
    title, cells = table.header[k], (str(row[k]) for _, row in table.rows)
    stated = [cell for cell in cells if cell.lower().lstrip("+-−") not in _EMPTY]
    numbers = all(map(is_quantity, stated))
    of_matrix = numbers and title in (row[names] for _, row in table.rows)  # of correlations
    scaled = re.search(_SCALED, title) and bare(re.split(_SCALED, title)[0]) in COLUMNS
    if stated and (UNREAD.fullmatch(bare(title)) or scaled or of_matrix):
        raise ValueError(
            f"the column {title!r} would change the model, and cannot be read. Put plain bounds "
            "under lower and upper, multiply out a power of ten, and give correlations as "
            f"correlation=. To leave the column out, pass ignore=[{title!r}]."
        )
    # With no heading, only whole numbers that all differ can be those of the rows.
    whole = {cell for cell in stated if cell.removesuffix(".0").isdigit()}
    counts = bare(title) in _COUNTERS if bare(title) else len(whole) == len(stated)
    return bool(stated) and numbers and not counts
