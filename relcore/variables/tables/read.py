"""A Model from a table of variables."""

import re
from collections.abc import Collection, Mapping
from typing import Any, Literal

from relcore.core.notes import Doubt, announce
from relcore.variables.derived import Truncated
from relcore.variables.model import Model
from relcore.variables.tables import columns as known
from relcore.variables.tables.cells import grids
from relcore.variables.tables.numerals import decimal_mark, readings
from relcore.variables.tables.row import NUMBERS, RATIOS, read_row
from relcore.variables.tables.table import Table, columns_named, locate, simplified
from relcore.variables.tables.vocabulary import CORRELATION, HEADINGS, family_named

#: The heading of a column that gives each row's unit, as "Unit" and "Unit of std" do.
_UNIT_COLUMN = r"(mean|std|sd|평균|표준편차)?(units?|dimension|단위)(of)?(mean|std|sd|\d)?"


def read_variables(
    source: Any,
    *,
    correlation: Mapping[tuple[str, str], float] | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
) -> Model:
    """A Model from a CSV file, an xlsx workbook or a DataFrame, with one variable to a row.

    The columns are name, distribution, mean (or nominal and bias), std or cov, and any bounds, in
    English or Korean. Whatever is ambiguous, blank or repeated raises a ValueError that names its
    row. Other columns of numbers raise a warning, and other text is ignored unless it says what
    a number is. No cell is ever evaluated. "Tables of variables" lists the forms accepted.

    Parameters
    ----------
    correlation
        As for Model.
    columns
        What any other heading means, as in ``{"Mittelwert": "mean"}``.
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
    if wrong := set((columns := dict(columns or {})).values()) - HEADINGS.keys():
        raise ValueError(f"columns maps a heading to one of {[*HEADINGS]}, not to {wrong.pop()!r}.")
    where = "The table" if hasattr(source, "itertuples") else str(source)[:200]
    try:
        if not (options := [g for g in grids(source, encoding) if sheet in (None, g.name)]):
            raise ValueError(f"there is no sheet called {sheet!r}.")
        if options[0].detected.startswith("cp"):
            where += f" (read as {options[0].detected}; encoding= changes that)"
        if not (table := locate(options, known.meaning, columns, ("name", "distribution"))):
            raise ValueError(
                "no header was found. One row must name the columns name, distribution, mean and "
                'std or cov. For other headings, pass columns={"Verteilung": "distribution"}.'
            )
        table, ignore = known.with_units(table), [ignore] if isinstance(ignore, str) else ignore
        ignored = columns_named(table.header, ignore, "ignore")
        if correlation is not None:
            ignored |= {k for k, h in enumerate(table.header) if CORRELATION.search(known.bare(h))}
        variables, doubts = _variables(table, decimal, ignored)
        model = Model(variables, correlation)
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None
    announce(Doubt("input", text) for text in doubts)
    return model


def _variables(table: Table, decimal: str | None, ignored: set[int]) -> tuple[Any, list[str]]:
    header, columns = table.header, known.columns_read(table, ignored)
    others = [k for k in range(len(header)) if k not in {*ignored, *columns.values()}]
    units = [k for k in others if re.fullmatch(_UNIT_COLUMN, simplified(header[k]))]
    sized = [k for key, k in columns.items() if key in set(NUMBERS) - {*RATIOS, "variance"}]
    percent = {key for key, k in columns.items() if "%" in header[k]}
    rows = [{key: cells[k] for key, k in columns.items()} for _, cells in table.rows]
    numbers = [row[key] for row in rows for key in NUMBERS if key in row]
    mark = decimal or decimal_mark(numbers, table.grid.delimiter)
    unread = [header[k] for k in others if known.has_numbers(table, k, columns.get("name", 0))]
    cure = f"were not read. Say what they are with columns=, or pass ignore={unread}."
    doubts = [f"The numbers under {' and '.join(map(repr, unread))} {cure}"] if unread else []
    variables, places, cut = dict[str, Any](), dict[str, str](), []
    for (place, cells), row in zip(table.rows, rows):
        if all(cell == "" for cell in row.values()):
            continue
        try:
            if not (name := str(row.get("name", ""))):
                raise ValueError("the name is blank")
            if places.setdefault(name, place) != place:
                raise ValueError(f"this name is also in {places[name]}. Remove or rename one")
            if stray := [cells[k] for k in units if set(readings(str(cells[k])).values()) - {1}]:
                raise ValueError(
                    f"its unit is {stray[0]!r}, a number. Quote any cell that has a comma"
                )
            typed = [cells[k] for k in sized if "%" not in str(cells[k])]
            known.require_one_unit(typed + [header[k] for k in sized if "%" not in header[k]])
            known.require_one_unit(typed + [cells[k] for k in units])
            known.require_one_unit(typed + re.findall(r"\(.*\)$", name))
            for k in others:
                if table.meanings.get(k, ("",))[0] != "name":
                    known.require_same_meaning(header[k], cells[k], row)
            variables[name] = read_row(row, percent, mark)
        except ValueError as error:
            fault = f"{place}{name and f' ({name[:40]})'}: {str(error).rstrip('.')}."
            raise ValueError(" ".join([fault, *doubts])) from None
        if isinstance(variables[name], Truncated) and not family_named(row["distribution"])[1]:
            moments = 'with its moments before the cut. If that is meant, write "truncated"'
            cut.append(f"A bound cuts off a tail of {name}, {moments} before its family.")
    return variables, doubts + cut
