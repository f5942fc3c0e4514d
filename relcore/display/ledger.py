"""The record of what a paper printed, what was recomputed, and whether the two agree."""

import csv
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from relcore.core.checks import as_number
from relcore.core.report import Table
from relcore.display.ledger_view import view

MIME = "application/vnd.relcore.ledger+json"
BASES = ("printed", "sourced", "fitted", "assumed")
#: The basis of a row that follows from the paper's other results, and so reproduces nothing.
ARITHMETIC = "arithmetic"
OF_NUMBERS = ("matches", "close", "differs", "used in fit", "not recomputable")
VERDICTS = (*OF_NUMBERS, "holds", "fails", "undecided")
#: One standard of "close" for every paper: this much in an index, or this share of another number.
CLOSE = Decimal("0.05")
#: A computed value is recorded to two digits more than were printed, so that its rounding shows.
SPARE_DIGITS, FEWEST_DIGITS = 2, 4
#: No spare digit is recorded beyond this one: later digits differ from one processor to another.
STEADY_DIGITS = 8
#: Below this a value keeps all its whole digits, which read more easily than an exponent.
WRITTEN_OUT = 1e12


class Row(NamedTuple):
    """One row of a ledger, with the text of each column of its file."""

    paper: str
    item: str
    quantity: str
    printed: str
    computed: str
    basis: str
    verdict: str
    note: str
    statement: str


class Ledger:
    """One row for each printed result and each testable claim of a paper.

    No verdict is typed: each follows from the two numbers, or from a computed condition.

    In every method `item` is the place in the paper, such as "Table 1", and `quantity` the cell
    or the claim. `basis` is the weakest input behind the result: "printed", "sourced", "fitted"
    or "assumed"; or "arithmetic" if it only checks one printed result against others. `note` is
    always kept. `why` is kept only if the verdict is not "matches" or "holds", and then one of the
    two is required. A claim's `statement` is what the paper says, and where.

    Examples
    --------
    >>> from relcore.display import Ledger
    >>> ledger = Ledger("A paper")
    >>> ledger.value("Table 1", "index", "3.54", 100 / 800**0.5, basis="printed", index=True)
    >>> ledger.rows[0].computed, ledger.rows[0].verdict
    ('3.5355', 'matches')
    """

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self._rows: dict[tuple[str, str], Row] = {}

    @property
    def rows(self) -> list[Row]:
        """The rows so far. Recording the same item and quantity again replaces its row."""
        return list(self._rows.values())

    def value(
        self,
        item: str,
        quantity: str,
        printed: str,
        computed: float,
        *,
        basis: str,
        index: bool = False,
        interval: tuple[float, float] | None = None,
        used_in_fit: bool = False,
        note: str = "",
        why: str = "",
    ) -> None:
        """Record a number. `printed` is text, because its digits set the standard of a match.

        The verdict is "matches" if `computed` rounds to the printed digits. It is "close" within
        0.05 for a reliability `index`, within 5% for anything else, or if the printed value lies
        in a simulation's 95% `interval`. Otherwise it is "differs". A value to which an input was
        solved is `used_in_fit`, and no reproduction.
        """
        theirs = _decimal(printed, quantity)
        ours = _written(as_number(computed, f"The computed value of {quantity}"), theirs)
        number = float(theirs)
        gap = abs(Decimal(ours) - theirs)
        half_last_digit = Decimal("0.5").scaleb(int(theirs.as_tuple().exponent))
        allowed = CLOSE if index else CLOSE * abs(theirs)
        if used_in_fit:
            verdict = "used in fit"
        elif gap <= half_last_digit:
            verdict = "matches"
        elif gap <= allowed or (interval is not None and interval[0] <= number <= interval[1]):
            verdict = "close"
        else:
            verdict = "differs"
        self._add([item, quantity, _plain(printed), ours, basis, verdict], note, why)

    def missing(
        self, item: str, quantity: str, printed: str = "", *, why: str, statement: str = ""
    ) -> None:
        """Record a number, or with no `printed` a claim, that cannot be recomputed."""
        if printed:
            _decimal(printed, quantity)
        columns = [item, quantity, _plain(printed), "", "printed", "not recomputable"]
        self._add(columns, "", why, statement)

    def claim(
        self,
        item: str,
        quantity: str,
        holds: Any,
        *,
        basis: str,
        note: str = "",
        why: str = "",
        statement: str = "",
    ) -> None:
        """Record a claim, with the computed condition that decides it.

        Where the paper leaves an input or a method open, `holds` is a dict with the condition under
        each plausible choice, by a name such as "a local FORM search". If they do not all agree,
        the verdict is "undecided", and the note names the choices on the smaller side.
        """
        outcomes = dict(holds) if isinstance(holds, Mapping) else {"": holds}
        if not outcomes or not all(isinstance(one, bool | np.bool_) for one in outcomes.values()):
            raise ValueError(
                f"The claim '{quantity}' needs one true or false, or a dict with one for each "
                f"choice, not {holds!r}."
            )
        held = [str(choice) for choice, outcome in outcomes.items() if outcome]
        failed = [str(choice) for choice, outcome in outcomes.items() if not outcome]
        verdict = "fails" if failed else "holds"
        if held and failed:
            side, few = ("holds", held) if len(held) < len(failed) else ("fails", failed)
            split = f"It {side} in {len(few)} of the {len(outcomes)} cases tried: {'; '.join(few)}."
            verdict, why = "undecided", f"{split} {why}".strip()
        self._add([item, quantity, "", "", basis, verdict], note, why, statement)

    def part(self, *items: str, where: Callable[[Row], bool] = bool) -> "Ledger":
        """The rows of some items, or of all, that pass a test: to show beside what they concern."""
        if absent := set(items) - {row.item for row in self.rows}:
            raise ValueError(f"The ledger has no item {min(absent)}.")
        part = _Part(self.paper)
        own = {key: row for key, row in self._rows.items() if row.item in items or not items}
        part._rows = {key: row for key, row in own.items() if where(row)}
        return part

    def to_csv(self, path: str | Path) -> None:
        """Write the rows in the format of book/reproduction.csv."""
        write_rows(self.rows, path)

    def _add(self, columns: list[str], note: str, why: str, statement: str = "") -> None:
        item, quantity, _, _, basis, verdict = columns
        if basis not in (known := (*BASES, ARITHMETIC)):
            raise ValueError(f"basis must be one of {', '.join(known)}, not {basis!r}.")
        if verdict not in ("matches", "holds"):
            note = f"{why} {note}".strip()
            if not note:
                raise ValueError(f"{item}, {quantity}: the verdict is '{verdict}'. Say why.")
        self._rows[item, quantity] = Row._make([self.paper, *columns, note, statement])

    def _summary(self) -> Table:
        counts = Counter((row.item, row.verdict) for row in self.rows)
        rows = [
            [item, ", ".join(f"{v} ({counts[item, v]})" for v in VERDICTS if counts[item, v])]
            for item in dict.fromkeys(row.item for row in self.rows)
        ]
        return Table(["item", "verdicts"], rows)

    def __repr__(self) -> str:
        return f"Ledger for {self.paper}\n{self._summary().text()}"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {
            "text/html": view(self.rows, ["verdict", "kind", "basis", "item"]),
            # The book's table is gathered from this entry of the stored notebooks.
            MIME: {"rows": [list(row) for row in self.rows]},
        }


class _Part(Ledger):
    """It shows its rows with no filter, and is not gathered into the book's table."""

    def __repr__(self) -> str:
        lines = [[row.quantity, row.printed, row.computed, row.verdict] for row in self.rows]
        return Table(["result", "printed", "computed", "verdict"], lines).text()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {"text/html": view(self.rows, [])}


def write_rows(rows: Iterable[Row], path: str | Path) -> None:
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(Row._fields)
        writer.writerows(map(_cell, Row._fields, row) for row in rows)


def _cell(column: str, text: str) -> str:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    if column not in ("printed", "computed") and text.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{text}"
    return text


def _written(computed: float, printed: Decimal) -> str:
    given = len(printed.as_tuple().digits)
    digits = max(min(given + SPARE_DIGITS, STEADY_DIGITS), given, FEWEST_DIGITS)
    if 1 < abs(computed) < WRITTEN_OUT:
        digits = max(digits, math.floor(math.log10(abs(computed))) + 1)
    return f"{computed:z.{digits}g}"


def _plain(printed: str) -> str:
    return printed.strip().replace("−", "-")


def _decimal(printed: str, quantity: str) -> Decimal:
    try:
        if (number := Decimal(_plain(printed))).is_finite():
            return number
    except (InvalidOperation, AttributeError):
        pass
    raise ValueError(
        f"The printed value of {quantity} is {printed!r}. Give a plain number as text, with the "
        'digits that were printed, such as "3.20" or "9.61e-2".'
    )
