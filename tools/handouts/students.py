"""A list of students, as people save it."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relcore.variables.tables.cells import Grid, grids
from tools.book import BookError

#: What each column may be headed, in lower case and without spaces or punctuation.
HEADINGS = {
    "name": "(student|full|students)?names?|students?|이름|성명|학생|학생명|학생이름|학생성명|姓名",
    "first": "(first|given|fore)names?|first",
    "last": "(last|family|sur)name|last|성",
    "id": "(student|sis|sisuser|user)?id(number|no)?|(student|matriculation|candidate)(number|no)"
    "|학번|학생번호|수험번호",
    "email": "email(address)?|이메일|메일",
}
#: A title and the course's details may come before the headings.
ROWS_BEFORE_HEADINGS = 10
#: Bytes of a name in a folder's name, which leaves room within Windows's limit on a path.
LONGEST = 60


@dataclass(frozen=True)
class Student:
    name: str
    id: str = ""
    count: int = 1  # 2 for the second of one name, where no id tells them apart

    @property
    def identity(self) -> str:
        """What the numbers are drawn from. With an id, mending a name changes nothing."""
        return self.id or self.name + (f"\n{self.count}" if self.count > 1 else "")

    def __str__(self) -> str:
        extra = self.id or (str(self.count) if self.count > 1 else "")
        return f"{self.name} ({extra})" if self.name and extra else self.name or extra


def read_students(path: Path, encoding: str | None = None) -> list[Student]:
    try:
        readings = grids(path, encoding)
        _refuse_an_open_quote(readings, path)
        return _students(readings)
    except OSError as error:
        raise BookError(f"Cannot read {path}: {error.strerror}.") from None
    except ValueError as error:
        reason = str(error).replace("a table of variables", "a list of students")
        raise BookError(f"{path}: {reason}") from None


def folder_names(students: list[Student]) -> dict[Student, str]:
    """Names that every system allows, and that differ even where capitals do not count."""
    names: dict[Student, str] = {}
    for student in sorted(students, key=lambda student: student.identity):
        kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in str(student))
        stem = "-".join("".join(kept).split()).encode()[:LONGEST].decode(errors="ignore")
        if re.fullmatch(r"(?i)|con|prn|aux|nul|(com|lpt)[\d¹²³]", stem):
            stem = f"student-{stem}".rstrip("-")
        name, count, taken = stem, 1, {_folded(name) for name in names.values()}
        while _folded(name) in taken:
            name = f"{stem}_{(count := count + 1)}"
        names[student] = name
    return names


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).upper().casefold()


def _refuse_an_open_quote(readings: list[Grid], path: Path) -> None:
    """It would swallow the rest of the list, as one cell."""
    if path.read_bytes().count(b'"') % 2:
        for grid in readings:
            if grid.delimiter and grid.rows and re.search("[\r\n]", grid.rows[-1][1][-1]):
                raise ValueError(f"{grid.rows[-1][0]} has a quotation mark that is never closed.")


def _students(readings: list[Grid]) -> list[Student]:
    readings = [grid for grid in readings if grid.rows]
    if not readings:
        raise ValueError("The list is empty.")
    if readings[0].garbled:
        raise ValueError("Its encoding is unclear. Save it as UTF-8, or add ENCODING=cp949, say.")
    headed = [(grid, *found) for grid in readings if (found := _headings(grid))]
    if not readings[0].delimiter and len(headed or readings) > 1:
        sheets = ", ".join(grid.name for grid in readings)
        raise ValueError(f"It has several sheets ({sheets}). Save the one that you want by itself.")
    if headed:
        grid, start, columns = max(headed, key=lambda found: len(found[2]))
        entries = [_by_heading(grid, start, row, columns) for row in grid.rows[start + 1 :]]
    else:
        grid = _likeliest(readings)
        entries = _without_headings(grid)
    students, places, names = [], dict[str, str](), Counter[str]()
    for place, name, number in entries:
        if not (name or number):
            raise ValueError(f"{place} has neither a name nor an id.")
        if number and places.setdefault(number, place) != place:
            raise ValueError(f"{places[number]} and {place} have the same id, {number}.")
        names[name] += not number
        students.append(Student(name, number, 1 if number else names[name]))
    if not students:
        raise ValueError("The list has headings, but no students.")
    return students


def _text(cell: Any) -> str:
    """One line, without the characters that control a terminal or the direction of writing."""
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    unseen = "[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
    return " ".join(re.sub(unseen, " ", text).split())


def _headings(grid: Grid) -> tuple[int, dict[str, int]] | None:
    """The row that names most of the columns that matter, and where those are."""
    best = None
    for index, (_, row) in enumerate(grid.rows[:ROWS_BEFORE_HEADINGS]):
        columns: dict[str, int] = {}
        for column, cell in enumerate(row):
            if re.search("[,;\t|]", str(cell)):  # split at the wrong mark
                continue
            word = re.sub(r"\(.*\)|[\W_]", "", _text(cell).lower())
            for role, pattern in HEADINGS.items():
                if re.fullmatch(pattern, word):
                    columns.setdefault(role, column)
        if len(columns) > (len(best[1]) if best else 0):
            best = index, columns
    return best


def _by_heading(
    grid: Grid, start: int, entry: tuple[str, list[Any]], columns: dict[str, int]
) -> tuple[str, str, str]:
    (place, row), width = entry, len(grid.rows[start][1])
    if grid.delimiter and any(row[width:]):
        if width > 1:
            raise ValueError(f"{place} has more cells than headings. Put its name in quotes.")
        row = [f"{grid.delimiter} ".join(filter(None, row))]  # Kim, Minsu
    cells = {role: _text(row[at]) if at < len(row) else "" for role, at in columns.items()}
    name, last = cells.get("name", ""), cells.get("last", "")
    first = cells.get("first", "")
    if last and not first and not (last in name and len(name) > 2):
        first, name = name, ""  # beside a surname, "name" and 이름 mean the given name
    if not name or ("first" in cells and not last):
        parts = [first, last or name]
        korean = re.fullmatch("[가-힣]+", "".join(parts))
        name = "".join(parts[::-1]) if korean else " ".join(filter(None, parts))
    return place, name, cells.get("id") or cells.get("email", "")


def _likeliest(readings: list[Grid]) -> Grid:
    """A tab or a semicolon in most rows parts the columns; a comma may lie within a name."""
    for grid in readings[1:]:
        if 2 * sum(len(row) > 1 for _, row in grid.rows) > len(grid.rows):
            return grid
    return readings[0]


def _without_headings(grid: Grid) -> list[tuple[str, str, str]]:
    """A cell with a digit or an @ is an id, and the others make the name."""
    entries = []
    for place, row in grid.rows:
        cells = [text for cell in row if (text := _text(cell))]
        ids = [cell for cell in cells if re.fullmatch(r"[\w./-]*[0-9][\w./-]*|\S+@\S+\.\w+", cell)]
        words = [cell for cell in cells if cell not in ids]
        if len(words) > 2 or len(ids) > 1:
            raise ValueError(f"{place} has several columns. Head them, with 'name' and 'id'.")
        name = (", " if grid.delimiter == "," else " ").join(words)
        entries.append((place, name, "".join(ids)))
    numbered = [bool(number) for _, _, number in entries]
    if len(entries) > 2 and not numbered[0] and all(numbered[1:]):
        raise ValueError(f"{entries[0][0]} seems to hold headings. Use 'name' and 'id'.")
    if len(entries) > 1 and all(e[1] and e[2] == str(k) for k, e in enumerate(entries, 1)):
        return [(place, name, "") for place, name, _ in entries]  # they only count the rows
    return entries
