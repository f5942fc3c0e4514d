"""Write problem sheets, as notebooks and PDF, and a separate key with the working."""

import argparse
import io
import re
import secrets
import sys
from collections.abc import Iterator
from pathlib import Path

from pypdf import PdfWriter

from tools.book import Book, BookError, Page
from tools.handouts import folder
from tools.handouts.printer import Printer, printer
from tools.handouts.sheet import Sheet
from tools.handouts.spreadsheet import spreadsheet
from tools.handouts.students import HEADINGS, Student, folder_names, read_students
from tools.labels import Labels
from tools.notebook import as_text
from tools.problems.sets import load, pages_with_problems

ANSWERS = "key/answers.xlsx"


def draw_sheets(
    book: Book, names: list[str], students: list[Student], seed: str, checks: bool = False
) -> list[Sheet]:
    pages = _pages(book, names)
    labels, sheets = Labels(book), []
    for chosen in map(load, pages):
        shown = (chosen.page.problems or {"problems": []})["problems"]
        if [p["label"] for p in shown] != [problem.label for problem in chosen.problems]:
            raise BookError(f"Its problems have changed: make refresh NOTEBOOKS={chosen.page.stem}")
        for student in students:
            versions = [problem.for_student(student.identity, seed) for problem in chosen.problems]
            sheets.append(Sheet(chosen, labels, student, versions, checks))
        if not students:
            versions = [problem.for_book() for problem in chosen.problems]
            sheets.append(Sheet(chosen, labels, None, versions, checks))
    return sheets


def _pages(book: Book, names: list[str]) -> list[Page]:
    if not (offered := pages_with_problems(book)):
        raise BookError(
            "There is no course/problems here. Handouts need a clone of the repository."
        )
    pages = []
    for name in names:
        try:
            pages.append(book.page(name))
        except BookError:
            stems = ", ".join(page.stem for page in offered)
            raise BookError(f"There is no chapter '{name}'. Choose from: {stems}.") from None
    return list(dict.fromkeys(pages)) or offered


def write_handouts(sheets: list[Sheet], out: Path, seed: str, made_up: bool) -> None:
    """Nothing in `out` changes until every file has been made. A seed may be `made_up` just now."""
    folders = folder_names(list({sheet.student for sheet in sheets if sheet.student}))
    places = {
        f"sheets/{folders[s.student]}/{s.stem}" if s.student else f"sheets/{s.stem}": s
        for s in sheets
    }
    names = [f"{place}.{kind}" for place in places for kind in ("pdf", "ipynb")]
    folder.refuse_to_overwrite(out, [*names, *{f"key/{s.stem}.pdf" for s in sheets}, ANSWERS])
    if made_up and (old := [name for name in names if (out / name).exists()]):
        cure = "Give it as SEED, or name another folder with OUT=."
        raise BookError(f"{out / old[0]} was drawn with a seed that is not kept here. {cure}")
    with printer() as press:
        files = dict(_printed(places, press))
        for student in folders:
            if missing := press.missing(str(student)):
                print(f"No font has {missing}, in {student}. Install Noto Sans CJK, and run again.")
    if seed:
        folder.keep_seed(out, seed)
        print(f"The seed is in {out / folder.SEEDS}. Keep it as secret as the key.")
    for path in folder.write(out, {ANSWERS: spreadsheet(sheets, out / ANSWERS)} | files):
        print(f"{path} is from an earlier run, and is not in this chapter's new key.")
    print(f"The sheets are in {out / 'sheets'}, and the key is in {out / 'key'}.")


def _printed(places: dict[str, Sheet], press: Printer) -> Iterator[tuple[str, bytes]]:
    for stem in dict.fromkeys(sheet.stem for sheet in places.values()):
        key = PdfWriter()
        for place, sheet in places.items():
            if sheet.stem == stem:
                name = str(sheet.student or "")
                yield f"{place}.ipynb", as_text(sheet.notebook()).encode()
                yield f"{place}.pdf", press.pdf(sheet.title, sheet.html(key=False), name)
                printed = press.pdf(f"Key to {sheet.title}", sheet.html(key=True), name)
                key.append(io.BytesIO(printed), outline_item=sheet.whose)
        key.compress_identical_objects()
        key.write(buffer := io.BytesIO())
        yield f"key/{stem}.pdf", buffer.getvalue()
        print("Printed", stem, flush=True)


def main(book: Book, arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.handouts", description=__doc__)
    parser.add_argument("--students", help="a list of students, who each get their own numbers")
    parser.add_argument("--chapters", default="", help='such as "form-sorm examination"')
    parser.add_argument("--seed", default="", help="a secret word, on which the numbers depend")
    parser.add_argument("--checks", default="", help="yes, for checks in the sheets' notebooks")
    parser.add_argument("--headings", default="", help='such as "Voornaam=first, Naam=last"')
    parser.add_argument("--encoding", help="of the list, if it cannot be told")
    parser.add_argument("--out", help="the folder to write in; course/handouts if none")
    options = parser.parse_args(arguments)
    out = Path(options.out or book.root / "course" / "handouts").expanduser().resolve()
    if out.is_relative_to(book.root) and not out.is_relative_to(book.root / "course" / "handouts"):
        raise BookError(
            "OUT must be outside the book, or within course/handouts: it holds the key."
        )
    if options.checks.lower() not in ("", "yes", "no"):
        raise BookError(f"CHECKS is yes or no, and not '{options.checks}'.")
    students, seed, made_up = [], options.seed, False
    if options.students:
        pairs = re.findall(r"\s*([^=]+?)\s*=\s*(\w+),?", options.headings)
        if (options.headings and not pairs) or {key for _, key in pairs} - {*HEADINGS, "none"}:
            raise BookError(
                f'HEADINGS is like "Voornaam=first", with {", ".join(HEADINGS)} or none.'
            )
        path = Path(options.students).expanduser()
        students = read_students(path, options.encoding or None, dict(pairs))
        made_up = not (seed or folder.seeds(out))
        seed = seed or (secrets.token_hex(16) if made_up else folder.seeds(out)[-1])
    elif seed:
        raise BookError("SEED changes the students' numbers, so it needs STUDENTS too.")
    chapters = options.chapters.replace(",", " ").split()
    sheets = draw_sheets(book, chapters, students, seed, options.checks.lower() == "yes")
    write_handouts(sheets, out, seed, made_up)


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        main(Book(), sys.argv[1:])
    except (BookError, OSError) as error:
        sys.exit(str(error))
