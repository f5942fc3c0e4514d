"""A Model from a table of variables."""

import re
from collections.abc import Collection, Mapping
from typing import Any, Literal

from relcore.core.notes import Doubt, announce
from relcore.variables.derived import Truncated
from relcore.variables.families import Lognormal
from relcore.variables.model import Model
from relcore.variables.tables.cells import Grid, grids
from relcore.variables.tables.header import columns_read, locate, require_one_unit, unread_numbers
from relcore.variables.tables.numerals import decimal_mark
from relcore.variables.tables.row import NUMBERS, read_row
from relcore.variables.tables.vocabulary import CORRELATION, simplified

#: The heading of a column that gives each row's unit, as "Unit" and "Unit of std" do.
_UNIT_COLUMN = r"(mean|std|sd|평균|표준편차)?(units?|단위)(of)?(mean|std|sd|\d)?"


def read_variables(
    source: Any,
    *,
    correlation: Mapping[tuple[str, str], float] | None = None,
    ignore: Collection[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
) -> Model:
    """A Model from a CSV file, an xlsx workbook or a DataFrame, with one variable to a row.

    The columns are name, distribution, mean (or nominal and bias), std or cov, and any bounds, in
    English or Korean. Whatever is ambiguous, blank or repeated raises a ValueError that names its
    row. Other columns of text are ignored; other columns of numbers raise a warning. No cell is
    ever evaluated. The reference page "Tables of variables" lists the forms accepted.

    Parameters
    ----------
    correlation
        As for Model.
    ignore
        The headings of columns that only inform, such as the largest value in a set of tests.
    sheet, encoding, decimal
        Needed only where a message asks for them.

    Examples
    --------
    >>> import pandas as pd, relcore as rc
    >>> row = {"Name": "R", "Distribution": "Log-normal", "Mean (kN)": 336, "C.O.V.": "10%"}
    >>> rc.read_variables(pd.DataFrame([row])).variables["R"]
    Lognormal(mean=336, std=33.6)
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}.')
    try:
        grid = locate(grids(source, encoding), sheet)
        ignored = _ignored(grid.rows[0][1], ignore, correlation is not None)
        variables, doubts = _variables(grid, decimal, ignored)
        model = Model(variables, correlation)
    except ValueError as error:
        where = "The table" if hasattr(source, "itertuples") else str(source)[:200]
        raise ValueError(f"{where}: {error}") from None
    announce(doubts)
    return model


def _ignored(header: list[Any], ignore: Collection[str], correlated: bool) -> set[int]:
    """The columns that the user dismisses, by naming them or by giving the correlations."""
    titles = [str(title) for title in header]
    bare = [simplified(title.split("(")[0]) for title in titles]
    found = {k for k, title in enumerate(bare) if correlated and CORRELATION.search(title)}
    for name in [ignore] if isinstance(ignore, str) else ignore:
        meant = {k for k, title in enumerate(titles) if name in (title, title.split(" (")[0])}
        if not meant:
            raise ValueError(f"ignore names {name!r}, and the columns are {titles}.")
        found |= meant
    return found


def _variables(
    grid: Grid, decimal: str | None, ignored: set[int]
) -> tuple[dict[str, Any], list[Doubt]]:
    (top, header), *body = grid.rows
    columns = columns_read(top, header, ignored)
    percent = {key for key, k in columns.items() if "%" in str(header[k])}
    padded = [[*cells, *[""] * len(header)] for _, cells in body]
    rows = [{key: cells[k] for key, k in columns.items()} for cells in padded]
    mark = decimal or decimal_mark([r[k] for r in rows for k in NUMBERS if k in r], grid.delimiter)
    unread = [
        str(title)
        for k, title in enumerate(header)
        if k not in {*ignored, *columns.values()}
        and unread_numbers(title, [cells[k] for cells in padded], [row["name"] for row in rows])
    ]
    passed_over = f"The numbers under {' and '.join(map(repr, unread))} were not read."
    cure = f"If they only inform, pass ignore={unread}."
    doubts = [Doubt("input", f"{passed_over} {cure}")] if unread else []
    # Every row may end in the same empty cells, but one row that is longer has been split.
    width = max(len(header), min((len(cells) for _, cells in body if len(cells) > 1), default=0))
    units = [k for k, title in enumerate(header) if re.fullmatch(_UNIT_COLUMN, simplified(title))]
    for (place, _), cells in zip(body, padded):
        require_one_unit([f"{header[k]} ({cells[k]})" for k in units if k not in ignored], place)
    variables: dict[str, Any] = {}
    places: dict[str, str] = {}
    for (place, cells), row in zip(body, rows):
        if all(cell == "" for cell in row.values()):
            continue
        name = str(row["name"])
        try:
            if grid.delimiter and (any(cells[len(header) :]) or len(cells) > width):
                raise ValueError("it has more cells than the header. Is there a comma in a number")
            if not name:
                raise ValueError("the name is blank")
            if grid.garbled and not all(str(cell).isascii() for cell in row.values()):
                cure = 'Pass encoding="cp949", "cp1252" or another'
                raise ValueError(f"its encoding is unclear. {cure}")
            if places.setdefault(name, place) != place:
                raise ValueError(f"this name is also in {places[name]}. Remove or rename one")
            variables[name] = read_row(row, percent, mark)
        except ValueError as error:
            label = f" ({name[:40]})" if name and not grid.garbled else ""
            also = f" {passed_over}" if unread else ""
            raise ValueError(f"{place}{label}: {str(error).rstrip('.')}.{also}") from None
    lowest = simplified(header[columns["lower"]]) if "lower" in columns else ""
    return variables, doubts + _doubts_of_bounds(variables, lowest.startswith(("min", "최")))


def _doubts_of_bounds(variables: dict[str, Any], is_minimum: bool) -> list[Doubt]:
    """A "minimum" may be only the least of some tests, and as a bound it would hide the tail."""
    texts = []
    if cut := [name for name, x in variables.items() if isinstance(x, Truncated)]:
        moments = "and the table's moments were taken as those before the cut"
        texts.append(f"The bounds cut off the tails of {', '.join(cut)}, {moments}.")
    shifted = [name for name, x in variables.items() if isinstance(x, Lognormal) and x.lower]
    if shifted and is_minimum:
        texts.append(f"The minimum shifts the lognormal {', '.join(shifted)}, to start there.")
    cure = "If a bound only informs, name its column in ignore=."
    return [Doubt("input", f"{text} {cure}") for text in texts]
