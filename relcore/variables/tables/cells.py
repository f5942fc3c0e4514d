"""From a file or a DataFrame, as people save them, to rows of cells."""

import csv
import io
import itertools
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from os import PathLike
from typing import Any, NamedTuple

from relcore.core.checks import is_number
from relcore.core.text import encoding_of
from relcore.variables.tables.numerals import UNIT, Shown

#: Sizes far beyond any table that is read here, so that the wrong file cannot fill the memory.
MAX_BYTES, MAX_UNPACKED, MAX_ROWS, MAX_COLUMNS = 2 * 10**6, 3 * 10**7, 5000, 200
#: A sheet may hold many rows that are formatted but empty.
MAX_ROWS_SCANNED = 20 * MAX_ROWS
TOO_LARGE = "it is over {}, the most that is read. Is it the right file?"
#: Put after a text. A quotation mark that is never closed takes it into its cell.
END = "\n\x1a"

#: The words by which to point at a row, and its cells.
Row = tuple[str, list[Any]]


class Grid(NamedTuple):
    """One way to read a source: a sheet of a workbook, or a text split at one delimiter."""

    name: str
    rows: list[Row]  # those that are not empty
    delimiter: str = ""
    detected: str = ""  # the encoding, if none was given


def grids(source: Any, encoding: str | None) -> list[Grid]:
    """Every way to read the source."""
    if hasattr(source, "itertuples"):
        return [_from_frame(source)]
    if not isinstance(source, str | PathLike):
        raise ValueError("give the path of a CSV or xlsx file, or a DataFrame.")
    with open(source, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(TOO_LARGE.format(f"{MAX_BYTES // 10**6} MB"))
    if data.startswith(b"PK\x03\x04"):  # a zip archive, as xlsx is
        return _from_workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old or a password-protected workbook. Save it as xlsx or CSV.")
    detected = "" if encoding else encoding_of(data)
    try:
        text = data.decode(encoding or detected).lstrip("\ufeff")
        return [Grid("", _kept(_split(text, mark)), mark, detected) for mark in ",;\t|"]
    except (UnicodeError, LookupError, csv.Error) as error:
        raise ValueError(f"it cannot be read as text ({error}). Check its encoding=.") from None


def _kept(rows: Iterable[tuple[str, Iterable[Any]]]) -> list[Row]:
    kept = []
    for count, (place, row) in enumerate(rows):
        cells = [_trimmed(cell) for cell in itertools.islice(row, MAX_COLUMNS)]
        if any(cell != "" for cell in cells):
            kept.append((place, cells))
        if len(kept) > MAX_ROWS or count > MAX_ROWS_SCANNED:
            raise ValueError(TOO_LARGE.format(f"{MAX_ROWS:,} rows"))
    return kept


def _trimmed(cell: Any) -> Any:
    """Text without its padding and invisible characters, and "" for an empty cell."""
    if not isinstance(cell, str):
        return "" if cell is None else cell
    text = re.sub("[\ufeff\u200b\u200e\u200f]|^\x1a$", "", cell)
    return unicodedata.normalize("NFC", text).strip()


def _split(text: str, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    lines = io.StringIO(text.rstrip("\x1a") + END, newline=None)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    # A mark for ditto stands alone in its cell, and opens a quotation that takes in the next row.
    # No remark begins with a delimiter, or begins with an empty line and has several.
    ditto = rf"(?s) *([{delimiter}].*\n|\n([^{delimiter}]*[{delimiter}]){{2}}|\n.*[{delimiter}]$)"
    for row in reader:
        yield f"row {line}", [cell + END if re.match(ditto, cell) else cell for cell in row]
        line = reader.line_num + 1


def _from_workbook(data: bytes) -> list[Grid]:
    try:
        import openpyxl

        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise ValueError(TOO_LARGE.format(f"{MAX_UNPACKED // 10**6} MB unpacked"))
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            # A formula gives the value that the spreadsheet saved with it, or else a blank.
            options = dict.fromkeys(["read_only", "data_only", "rich_text"], True)
            book = openpyxl.load_workbook(io.BytesIO(data), **options)
            found = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = ((f"row {n}", map(_as_shown, row)) for n, row in enumerate(sheet.rows, 1))
                found.append(Grid(sheet.title, _kept(rows)))
            return found
    except ModuleNotFoundError:
        raise ValueError("reading xlsx needs openpyxl. Install it, or save as CSV.") from None
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise ValueError(f"it is not a readable xlsx workbook ({error}).") from None


def _as_shown(cell: Any) -> Any:
    """A workbook's cell, with what its format adds to its meaning: a %, a unit or a power."""
    if isinstance(cell.value, list):  # runs of text, each in its own font
        text = ""
        for run in cell.value:
            raised = getattr(getattr(run, "font", None), "vertAlign", None) == "superscript"
            text += "^" * (raised and text[-1:].isdigit()) + str(run)
        return text
    if not is_number(cell.value):
        return cell.value
    # The format's first part, less its colours and padding. What is quoted is shown as it is.
    form = re.sub(r"\[.*?\]|[_*].", "", cell.number_format.split(";")[0])
    quoted = re.sub(r'["\\]', "", "".join(re.findall(r'".*?"|\\.', form))).strip()
    if quoted == "%":
        return Shown(cell.value / 100, "%")
    if "%" in form:
        return Shown(cell.value, "%")
    return Shown(cell.value, quoted) if re.fullmatch(UNIT, quoted) else cell.value


def _from_frame(frame: Any) -> Grid:
    places = (f"the row with index {label!r}" for label in frame.index)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    frame = frame.head(MAX_ROWS_SCANNED + 1)
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    return Grid("", _kept([("the header", map(str, frame.columns)), *zip(places, values)]))
