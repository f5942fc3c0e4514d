"""Every student's answers, one to a row."""

import io

from openpyxl import Workbook
from openpyxl.styles import Font

from tools.handouts.sheet import Sheet
from tools.problems.writing import rounded

#: The headings, with their widths.
COLUMNS = {"student": 28, "id": 14, "sheet": 22, "problem": 14, "part": 6, "asked": 30}
COLUMNS |= {"answer": 13, "within": 11, "unit": 9, "numbers": 70}


def spreadsheet(sheets: list[Sheet]) -> bytes:
    workbook = Workbook()
    table = workbook.active
    table.title, table.freeze_panes = "answers", "A2"
    table.append(list(COLUMNS))
    for sheet in sheets:
        student = sheet.student
        who = [student.name, student.id] if student and student.id else [sheet.whose, ""]
        for version in sheet.versions:
            numbers = "; ".join(f"{name} = {value}" for name, value in version.numbers.items())
            for name, answer in version.answers.items():
                part = [sheet.stem, sheet.number(version), name, answer.asked]
                value = [answer.part(name)["value"], rounded(answer.within, 2), answer.unit]
                table.append([*who, *part, *value, numbers])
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
