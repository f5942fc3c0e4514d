"""A list of students, as people save it."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from relcore.variables.tables.cells import Grid, grids
from relcore.variables.tables.numerals import BLANK
from relcore.variables.tables.table import Meaning, Table, locate, require_whole, simplified
from tools.book import BookError

#: What each column may be headed, in lower case and without accents, spaces or punctuation.
HEADINGS = {
    "name": "(student|full|students)?names?|students?|firstname(lastname|surname)|nom|nombre"
    "|이름|성명|학생|학생명|학생이름|학생성명|한글성명|姓名",
    "first": "(first|given|fore)names?|first|vorname|prenom",
    "last": "(last|family|sur)name|last|nachname|nomdefamille|apellidos?|성",
    "id": "(student|sis|sisuser|user)?id(number|no)?|(student|matriculation|candidate)(number|no)"
    "|학번|학생번호|수험번호",
    "email": "email(address)?|이메일|메일",
    "role": "roles?|역할",
}
PARTS = "first", "last"  # of a name, each of which may take several columns
#: A row with no id and such a name sums up the class, or heads the list.
SUMMARY = re.compile(
    r"(?i)points possible|mögliche punkte|puntos posibles|(\w+ )?(averages?|totals?|median)( .*)?"
    r"|mean|sum|count|highest|lowest|m(ax|in)imum.*|st\w*\.? dev.*|number of .*|\w*durchschnitt"
    r"|moyenne|(합 ?계|총 ?계|소 ?계|총 ?인?원|평 ?균|만점|배점|총 ?\d|合计)(\W.*|\d.*|명)?|계"
    r"|이하 ?여백|담당 ?교수.*|.*(명단|출석부|class list|roster|\d[-./년] ?\d+[-./월]|: ?\d).*"
)
#: The accounts with which Canvas and Blackboard show a lecturer the student's view.
PREVIEW = r"(?i)(test|demo) student|student, test|테스트 학생|학생, 테스트|.*_previewuser"
STAFF = (
    r"(?i).*(teach|instructor|professor|assistant|tutor|grader|observer|교수|조교).*|ta|designer"
)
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


class Entry(NamedTuple):
    place: str
    name: str
    id: str
    role: str = ""


def read_students(
    path: Path, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Student]:
    """It prints whom it read, and every row that it passed over."""
    try:
        if not (options := [grid for grid in grids(path, encoding) if grid.rows]):
            raise ValueError("the list is empty.")
        table = locate(options, _meaning, columns or {})
        entries = _by_headings(table) if table else _without_headings(options)
        students = _students(kept := [entry for entry in entries if _is_student(entry, entries)])
    except OSError as error:
        raise BookError(f"Cannot read {path}: {error.strerror}.") from None
    except ValueError as error:
        reason = str(error).replace("encoding=", "ENCODING=").replace("columns n", "HEADINGS n")
        raise BookError(f"{path}: {reason.replace('Pass sheet=, or s', 'S')}") from None
    print(f"Students: {len(students)}", *(f"  {student}" for student in students), sep="\n")
    rows = dict([*table.titles, *table.rows] if table else options[0].rows)
    for place in [place for place in rows if place not in {entry.place for entry in kept}]:
        print(f"Passed over {place}: {_text(' '.join(map(str, rows[place])))[:70]}")
    return students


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


def _is_student(entry: Entry, entries: list[Entry]) -> bool:
    """A row with a name and an id like those of the others is one, unless it says otherwise."""
    _, name, number, role = entry
    if re.fullmatch(PREVIEW, name) or re.fullmatch(STAFF, role) or not (name or number):
        return False
    others = [other for other in entries if other.name and other.id and other != entry]
    usual = not others or any(len(other.id) == len(number) for other in others)
    if name and others and usual and re.search(r"[\d@]", number):
        return True
    is_heading = _meaning(name) and _meaning(number)  # repeated on each page
    sums_up = SUMMARY.fullmatch(name) or (number[:1].isalpha() and SUMMARY.fullmatch(number))
    both_ends = {"max", "min"} <= {other.name.lower() for other in entries if not other.id}
    if others and both_ends and name.lower() in ("max", "min"):
        return False
    return bool(name or usual) and not (is_heading or sums_up)


def _students(entries: list[Entry]) -> list[Student]:
    students, places, names = [], dict[str, str](), Counter[str]()
    for place, name, number, _ in entries:
        if re.fullmatch(r"(?i)\d[.,]\d+e\+?\d+|\de\+\d+", number):
            cure = "Export the list again, or format that column as text before it is typed."
            raise ValueError(f"{place}: a spreadsheet has cut the id to {number}. {cure}")
        if number and places.setdefault(number, place) != place:
            raise ValueError(f"{places[number]} and {place} have the same id, {number}.")
        names[name] += not number
        students.append(Student(name, number, 1 if number else names[name]))
    if not students:
        raise ValueError("the list has no students.")
    return students


def _text(cell: Any) -> str:
    """One line, without the characters that control a terminal or the direction of writing."""
    text = re.sub(r"^(\d+)[.,]0+$", r"\1", str(cell))  # a whole number, from a spreadsheet
    unseen = "[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
    return " ".join(re.sub(unseen, " ", text).split())


def _meaning(cell: Any) -> Meaning | None:
    text = re.sub(r"\(.*\)", "", str(cell)).replace("#", "no")
    found = [key for key, words in HEADINGS.items() if re.fullmatch(words, simplified(text))]
    return (found[0], 0) if found and not re.search("[,;\t|]", text) else None  # or split wrongly


def _by_headings(table: Table) -> list[Entry]:
    columns = defaultdict[str, list[int]](list)
    for k in sorted(table.meanings, key=lambda k: table.meanings[k][1]):
        key = table.meanings[k][0]
        if table.header.count(table.header[k]) > 1 and key != "none":
            raise ValueError(f"two columns are headed {table.header[k]!r}. Make them one list.")
        numbers = table.rows and all(_text(row[k]).isdigit() for _, row in table.rows)
        columns["number" if key == "name" and numbers else key].append(k)  # as under "Student"
    entries = []
    for place, row in table.rows:
        if len(table.header) == 1:
            row = [f"{table.grid.delimiter} ".join(filter(None, map(str, row)))]  # Kim, Minsu
        cells = defaultdict(str, {key: _text(row[at[0]]) for key, at in columns.items()})
        cells |= {
            key: _text(" ".join(str(row[k]) for k in sorted(columns.get(key, [])))) for key in PARTS
        }
        name, first, last = cells["name"], cells["first"], cells["last"]
        if last and not first and not (last in name and len(name) > 2):
            first, name = name, ""  # beside a surname, "name" and 이름 mean the given name
        if not name or ("first" in columns and not last):
            parts = [first, last or name]
            korean = re.fullmatch("[가-힣]+", "".join(parts))
            name = "".join(parts[::-1]) if korean else " ".join(filter(None, parts))
        number = "" if cells["id"] in BLANK else cells["id"]
        entries.append(
            Entry(place, name, number or cells["email"] or cells["number"], cells["role"])
        )
    if not any(re.search("[ 가-힣]", entry.name) for entry in entries):
        _require_no_other_names(table)
    return entries


def _require_no_other_names(table: Table) -> None:
    """Where no name has two words, an unknown column of proper nouns may hold the rest."""
    for k, title in enumerate(table.header):
        cells = [str(row[k]) for _, row in table.rows]
        names = all(re.fullmatch(r"[^\d@]{2,}", cell) and not cell.islower() for cell in cells)
        if k not in table.meanings and names and 2 * len(set(cells)) > len(cells) > 0:
            raise ValueError(
                f'does {title!r} hold names? Head it, or say HEADINGS="{title}=last" or =none.'
            )


def _without_headings(options: list[Grid]) -> list[Entry]:
    """A cell with a digit or an @ is an id, and the other is the name, which may hold a comma."""
    if len(options) > 1 and not options[0].delimiter:
        raise ValueError("it has several sheets. Save the one that you want by itself.")
    parted = (g for g in options[1:] if 2 * sum(len(row) > 1 for _, row in g.rows) > len(g.rows))
    grid, entries = next(parted, options[0]), []
    require_whole(grid, grid.rows, 1, range(3))
    for place, row in grid.rows:
        cells = [text for cell in row if (text := _text(cell))]
        ids = [cell for cell in cells if re.fullmatch(r"[\w./+-]*\d[\w./-]*|\S+@\S+\.\w+", cell)]
        words = [cell for cell in cells if cell not in ids]
        if len(words) > 2 or len(ids) > 1:
            raise ValueError(
                f"{place} has several columns. Head them name and id, or give HEADINGS."
            )
        entries.append(
            Entry(place, (", " if grid.delimiter == "," else " ").join(words), "".join(ids))
        )
    first, *rest = [(bool(e.id), bool(re.search(r"[\d:]", e.name))) for e in entries]
    if (
        len(rest) > 1
        and set(rest) == {rest[0]} != {first}
        and not first[0]
        and _is_student(entries[0], [])
    ):
        cure = "Put a line with 'name' and 'id' above the students."
        raise ValueError(f"{entries[0].place} seems to hold headings or a title. {cure}")
    if len(entries) > 1 and all(e.name and e.id == str(k) for k, e in enumerate(entries, 1)):
        return [entry._replace(id="") for entry in entries]  # they only count the rows
    return entries
