"""From a file or a DataFrame, as people save them, to rows of cells."""

import codecs
import csv
import io
import itertools
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from os import PathLike
from typing import Any, NamedTuple

#: Sizes far beyond any table of variables, so that the wrong file cannot fill the memory.
MAX_BYTES, MAX_UNPACKED, MAX_ROWS, MAX_COLUMNS = 2 * 10**6, 3 * 10**7, 5000, 200
#: A sheet may hold many rows that are formatted but empty.
MAX_ROWS_SCANNED = 20 * MAX_ROWS
#: A row has at least a name, a distribution, a mean and a scatter.
DELIMITERS_IN_ROW = 3

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


class Grid(NamedTuple):
    """One way to read a source: a sheet of a workbook, or a text split at one delimiter."""

    name: str
    #: The rows that are not empty, each with the words by which to point at it.
    rows: list[tuple[str, list[Any]]]
    delimiter: str = ""
    #: The text's encoding could not be told, so only its ASCII can be trusted.
    garbled: bool = False


def grids(source: Any, encoding: str | None) -> list[Grid]:
    """Every way to read the source."""
    if hasattr(source, "itertuples"):
        return [_from_frame(source)]
    if not isinstance(source, str | PathLike):
        raise ValueError("Give the path of a CSV or xlsx file, or a DataFrame.")
    with open(source, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise _too_large(f"{MAX_BYTES // 10**6} MB")
    if data.startswith(b"PK\x03\x04"):  # a zip archive, as xlsx is
        return _from_workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or a password-protected workbook. Save it as xlsx or CSV.")
    text, garbled = _decode(data, encoding)
    return [Grid("", _kept(_split(text, mark)), mark, garbled) for mark in ",;\t|"]


def _kept(rows: Iterable[tuple[str, Iterable[Any]]]) -> list[tuple[str, list[Any]]]:
    kept = []
    for count, (place, row) in enumerate(rows):
        cells = [_trimmed(cell) for cell in itertools.islice(row, MAX_COLUMNS)]
        if any(cell != "" for cell in cells):
            kept.append((place, cells))
        if len(kept) > MAX_ROWS or count > MAX_ROWS_SCANNED:
            raise _too_large(f"{MAX_ROWS:,} rows")
    return kept


def _trimmed(cell: Any) -> Any:
    """Text without its padding and invisible characters, and "" for an empty cell."""
    if not isinstance(cell, str):
        return "" if cell is None else cell
    return unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\u200e\u200f\x1a]", "", cell)).strip()


def _split(text: str, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            # An unclosed quote swallows the rows after it, whose variables would silently vanish.
            holds_row = any("\n" in c and c.count(delimiter) >= DELIMITERS_IN_ROW for c in row)
            if holds_row and text.count('"') % 2:
                raise csv.Error("a quotation mark is never closed")
            yield f"row {line}", row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"row {line}: {error}.") from None


def _decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its characters beyond ASCII are in doubt."""
    marked = (name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark))
    encoding = encoding or next(marked, None)
    if encoding is None and b"\x00" in data:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if encoding:
        try:
            return data.decode(encoding), False
        except (UnicodeError, LookupError):
            raise ValueError(f"The file is not {encoding} text. Save it as UTF-8 CSV.") from None
    readings = {}
    for name in ("utf-8", "cp949", "cp1252"):
        with suppress(UnicodeError):
            readings[name] = data.decode(name)
    if "utf-8" in readings:
        return readings["utf-8"], False
    plausible = [text for name, text in readings.items() if _plausible(text, name)]
    if len(plausible) == 1:
        return plausible[0], False
    return readings.get("cp949", data.decode("latin-1")), True


def _plausible(text: str, encoding: str) -> bool:
    """Most bytes decode in both code pages, but in the wrong one they make no words."""
    foreign = {c for c in text if not c.isascii()}
    if encoding == "cp949":  # everyday syllables, Greek and symbols, and no Chinese characters
        return all(min(c.encode("cp949")) > 0xA0 and c.encode("cp949")[0] < 0xCA for c in foreign)
    runs = re.search(r"[^\x00-\x7f]{4}", text)  # no western word has four accents in a row
    return not runs and all(c.isalpha() or c in "\xa0°²³·×±€£§–—‘’“”…‰" for c in foreign)


def _from_workbook(data: bytes) -> list[Grid]:
    try:
        import openpyxl
    except ModuleNotFoundError:
        cure = "Install it, or save the table as CSV."
        raise ValueError(f"Reading xlsx needs openpyxl. {cure}") from None
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise _too_large(f"{MAX_UNPACKED // 10**6} MB unpacked")
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            # A formula gives the value that the spreadsheet saved with it, or else a blank.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            found = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                rows = ((f"row {n}", row) for n, row in enumerate(sheet.values, 1))
                found.append(Grid(sheet.title, _kept(rows)))
            return found
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError) as error:
        raise ValueError(f"The file is not a readable xlsx workbook ({error}).") from None


def _from_frame(frame: Any) -> Grid:
    if len(frame) > MAX_ROWS:
        raise _too_large(f"{MAX_ROWS:,} rows")
    places = [f"the row with index {label!r}" for label in frame.index]
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    return Grid("", _kept([("the header", map(str, frame.columns)), *zip(places, values)]))


def _too_large(limit: str) -> ValueError:
    return ValueError(
        f"This is over {limit}, far more than a table of variables. Is it the right file?"
    )
