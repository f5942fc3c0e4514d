"""Every student's answers, one to a row."""

import io
from pathlib import Path

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

from tools.handouts.sheet import Sheet
from tools.problems.writing import rounded

#: The headings, with their widths.
COLUMNS = {"student": 28, "id": 14, "sheet": 22, "problem": 14, "part": 6, "asked": 30}
COLUMNS |= {"answer": 13, "within": 11, "unit": 9, "numbers": 70}


def spreadsheet(sheets: list[Sheet], earlier: Path) -> bytes:
    """With the rows of the `earlier` one, for the sheets that are not among these."""
    workbook = Workbook()
    table = workbook.active
    table.title, table.freeze_panes = "answers", "A2"
    table.append(list(COLUMNS))
    again = {(_who(sheet)[1] or sheet.whose, sheet.stem) for sheet in sheets}
    for row in list(load_workbook(earlier).active.values)[1:] if earlier.exists() else ():
        if (row[1] or row[0], row[2]) not in again:
            table.append(row)
    for sheet in sheets:
        for version in sheet.versions:
            numbers = "; ".join(f"{name} = {value}" for name, value in version.numbers.items())
            for name, answer in version.answers.items():
                part = [sheet.stem, sheet.number(version), name, answer.asked]
                value = [answer.part(name)["value"], rounded(answer.within, 2), answer.unit]
                table.append([*_who(sheet), *part, *value, numbers])
    for row in table.iter_rows():
        for cell in row:
            if isinstance(cell.value, str):  # never a formula, even once someone edits the cell
                cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", True
    for cell, width in zip(table[1], COLUMNS.values()):
        cell.font = Font(bold=True)
        table.column_dimensions[cell.column_letter].width = width
    table.auto_filter.ref = table.dimensions
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _who(sheet: Sheet) -> list[str]:
    student = sheet.student
    return [student.name, student.id] if student and student.id else [sheet.whose, ""]
