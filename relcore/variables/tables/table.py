"""The one reader of tables, for variables and for students: the header, and the rows under it."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from relcore.variables.tables.cells import END, Grid, Row

#: The header is looked for in this many rows, which leaves room for any title above it.
HEADER_ROWS = 100
#: No western word begins with two such letters, but Korean or Greek does when it is read as one.
_GARBLED = re.compile(r"(?<![A-Za-z\x80-\xff])[\xa1-\xff]{2}")

#: What a heading means, and its rank. Of two columns with one meaning, the lower rank is read.
Meaning = tuple[str, int]


class Table(NamedTuple):
    grid: Grid
    titles: list[Row]  # the rows above the header
    header: list[str]
    meanings: dict[int, Meaning]  # by column
    rows: list[Row]  # each as wide as the header


def simplified(cell: Any) -> str:
    """The text without case, accents, spaces or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", str(cell)).lower() if c.isalnum())
    return unicodedata.normalize("NFC", letters)  # Hangul is put together again


def is_named(title: Any, name: str) -> bool:
    """Whether a user means this heading, which may have a unit in brackets."""
    names = str(title), re.split(r" *[(\[]", str(title))[0]
    return name.casefold() in map(str.casefold, names)


def locate(
    options: list[Grid],
    meaning: Callable[[Any], Meaning | None],
    columns: Mapping[str, str],
    needed: Collection[str] = (),
) -> Table | None:
    """By the row that names most columns, with the needed ones. `columns` has the last word."""

    def meanings(cells: list[Any]) -> dict[int, Meaning]:
        told = {k: (columns[n], -1) for k, c in enumerate(cells) for n in columns if is_named(c, n)}
        return {k: found for k, cell in enumerate(cells) if (found := told.get(k) or meaning(cell))}

    headers = []
    for grid in options:
        for at, (_, cells) in enumerate(grid.rows[:HEADER_ROWS]):
            if (keys := {key for key, _ in meanings(cells).values()}) and keys >= set(needed):
                headers.append((len(keys), grid, at))
    if len(sheets := list(dict.fromkeys(grid.name for _, grid, _ in headers))) > 1:
        raise ValueError(f"the sheets {sheets} all hold a table. Pass sheet=, or save one alone.")
    if not headers:
        return None
    _, grid, at = max(headers, key=lambda found: found[0])
    header = [str(cell) for cell in grid.rows[at][1]]
    columns_named(header, columns, "columns")
    body, width = grid.rows[at + 1 :], len(header)
    require_whole(grid, body, width, meanings(header))
    rows = [(place, cells + [""] * (width - len(cells))) for place, cells in body]
    return Table(grid, grid.rows[:at], header, meanings(header), rows)


def columns_named(header: list[str], names: Collection[str], argument: str) -> set[int]:
    for name in names:
        if not any(is_named(title, name) for title in header):
            raise ValueError(f"{argument} names {name!r}, and the columns are {header}.")
    return {k for k, title in enumerate(header) if any(is_named(title, name) for name in names)}


def require_whole(grid: Grid, rows: list[Row], width: int, read: Collection[int]) -> None:
    """Refuse a text whose rows have run together or been split, or whose names are garbled."""
    # Every row may end in the same empty cells, but one row that is longer has been split.
    longest = max(width, min((len(cells) for _, cells in rows if len(cells) > 1), default=0))
    for place, cells in rows if grid.delimiter else ():
        inner = [line for cell in cells for line in cell.split("\n")[1:]]
        if END[1:] in inner or any(line.count(grid.delimiter) >= width - 1 for line in inner):
            raise ValueError(
                f"{place}: a quotation mark is never closed, or closed rows later. Write out any "
                "ditto. If it is only a remark of several lines, put that on one."
            )
        if width > 1 and (any(cells[width:]) or len(cells) > longest):
            raise ValueError(f"{place} has more cells than the header. Quote any that has a comma.")
        if grid.detected == "cp1252" and any(_GARBLED.search("".join(cells[k:][:1])) for k in read):
            raise ValueError(f'{place}: its encoding is unclear. Give one, as in encoding="cp949".')
