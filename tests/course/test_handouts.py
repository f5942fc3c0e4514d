"""Handouts, from the small book with a problem and an examination."""

import html
import io
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from openpyxl import load_workbook
from pypdf import PdfReader, PdfWriter

from tests.small_book import POINT, WORKING, add_problems
from tools.book import ROOT, Book, BookError
from tools.handouts import folder
from tools.handouts.__main__ import draw_sheets, main
from tools.handouts.printer import printer
from tools.handouts.students import Student
from tools.pdf import NO_CHROMIUM, chromium
from tools.problems.sets import publish

AWKWARD = "=1+1 <b>*$x$*</b> \\(y\\)"


@pytest.fixture
def course(small_book):
    add_problems(small_book)
    return small_book


@pytest.fixture
def blank_pages(monkeypatch):
    """In place of the browser, for a test that reads no PDF."""
    pdf = PdfWriter()
    pdf.add_blank_page(595, 842)
    pdf.write(blank := io.BytesIO())
    press = SimpleNamespace(pdf=lambda *_: blank.getvalue(), missing=lambda _: "")
    monkeypatch.setattr("tools.handouts.__main__.printer", lambda: nullcontext(press))


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def contents(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_each_student_has_a_sheet_and_the_key_follows(course, monkeypatch, capsys):
    if not chromium():
        pytest.skip(NO_CHROMIUM)
    publish(Book(course), [])
    (course / "list.csv").write_text(f"이름\n김민수\n김민수\n{AWKWARD}\n", encoding="utf-8")
    monkeypatch.chdir(course)
    main(Book(course), ["--students=list.csv", "--seed=spring"])
    assert "No font" not in capsys.readouterr().out
    out = course / "course/handouts"
    cells = list(load_workbook(out / "key/answers.xlsx").active.iter_rows(min_row=2))
    assert "f" not in {cell.data_type for row in cells for cell in row}
    rows = [[cell.value for cell in row] for row in cells[:3]]
    assert [row[0] for row in rows] == ["김민수", "김민수 (2)", AWKWARD]
    assert len({row[6] for row in rows}) == 3
    key = text_of(out / "key/01-one.pdf")
    assert key.count(WORKING) == 3
    for row, name in zip(rows, ["김민수", "김민수-2", "1-1-b-x-b-y"]):
        printed = text_of(out / "sheets" / name / "01-one.pdf")
        notebook = nbformat.read(out / "sheets" / name / "01-one.ipynb", 4)
        nbformat.validate(notebook)
        written = "\n".join(cell.source for cell in notebook.cells)
        assert row[0] in printed
        assert row[0] in html.unescape(re.sub("</?span>", "", notebook.cells[0].source))
        assert not re.search(r"<b>|\$", notebook.cells[0].source)
        for text in (printed, written):
            mean, cov = map(float, re.search(r"of (\d+) kN and a COV of (0.\d+)", text).groups())
            assert row[6] == pytest.approx((mean - 50) / (cov * mean), rel=1e-4)
            assert "Problem 1.2: A rope" in text
            assert "by equation (1.1)" in text
            assert not re.search(f"{WORKING}|SelfCheck|variance|{POINT}", text)
            assert "The checks in the book know only the book's numbers" in text
    assert POINT not in key
    assert "Two hours. There are 20 marks" in text_of(out / "sheets/김민수/examination.pdf")
    assert WORKING in text_of(out / "key/examination.pdf")

    before = contents(out)
    for bad, reason in [
        ("--students=absent.csv", "absent.csv"),
        ("--chapters=two", "two has no problems"),
        ("--chapters=nine", "no chapter 'nine'"),
        ("--out=book", "OUT must be outside"),
        ("--checks=x", "CHECKS is yes or no"),
    ]:
        with pytest.raises(BookError, match=reason):
            main(Book(course), [bad])
    assert contents(out) == before


def test_a_refusal_is_one_line_and_a_failure():
    command = [sys.executable, "-m", "tools.handouts", "--checks=x"]
    refused = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert (refused.returncode, refused.stderr) == (1, "CHECKS is yes or no, and not 'x'.\n")


def test_a_sheets_notebook_can_check_its_own_numbers(course, capsys):
    publish(book := Book(course), [])
    (sheet,) = draw_sheets(book, ["one"], [Student("Kim", "007")], "spring", checks=True)
    numbers, cells = sheet.versions[0].numbers, sheet.notebook().cells
    code = "\n".join(cell.source for cell in cells if "self_check" in cell.source)
    for R, V in [(numbers["R"], numbers["V"]), (80, 0.12)]:  # the sheet's, and then the book's
        exec(code.replace("a=...", f"a={(R - 50) / (V * R)}"), {})
    assert ["Right." in line for line in capsys.readouterr().out.splitlines()[-2:]] == [True, False]
    for text in (cells[0].source, sheet.html(key=False)):
        assert "notebook know the numbers of this sheet" in text
    assert POINT not in str(cells)


@pytest.mark.parametrize("student", ["0020261", "A0123X"])
def test_the_second_project_takes_any_students_id(student):
    text = (ROOT / "book/reference/projects.md").read_text(encoding="utf-8")
    code = re.search(r"(?m)^student = .*\nseed = .*\nrng = .*", text)[0].replace("0020261", student)
    first, again = {"np": np}, {"np": np}
    exec(code, first), exec(code, again)
    assert first["rng"].random() == again["rng"].random()


def test_later_pages_say_whose_they_are(tmp_path):
    if not chromium():
        pytest.skip(NO_CHROMIUM)
    pages = '<p>One</p><p style="break-before: page">Two</p>'
    with printer() as press:
        for name in ("김민수 (0020261)", f'"{AWKWARD}";', ""):
            (path := tmp_path / "sheet.pdf").write_bytes(press.pdf("Title", pages, name))
            first, second = (" ".join(p.extract_text().split()) for p in PdfReader(path).pages)
            assert first == "One Title · 1 of 2"
            assert second.replace(name, "").split() == ["Two", "Title", "·", "2", "of", "2"]
            assert name in second


def test_a_wrong_chapter_is_offered_only_pages_with_problems(course):
    with pytest.raises(BookError, match=r"no chapter 'nine'\. Choose from: one, examination\.$"):
        draw_sheets(Book(course), ["nine"], [], "")


def test_numbers_stay_when_the_list_is_sorted_or_grows(course):
    publish(book := Book(course), [])
    kim, lee, new = Student("Kim", "1"), Student("Lee"), Student("Ahn")
    first, second = (
        {s.student: s.versions[0].numbers for s in draw_sheets(book, ["one"], students, "")}
        for students in ([kim, lee], [new, lee, kim])
    )
    assert first == {kim: second[kim], lee: second[lee]}


def test_a_rerun_writes_over_its_own_files_and_deletes_none(tmp_path):
    folder.write(tmp_path, {"a/one": b"1", "b/one": b"1", "c/one": b"1", "a/two": b"1"})
    (tmp_path / "b/marks").write_bytes(b"mine")
    (tmp_path / "c/one").write_bytes(b"edited")
    before = contents(tmp_path)
    for name in ("b/marks", "c/one", "b/marks/one"):
        with pytest.raises(BookError, match="in the way"):
            folder.write(tmp_path, {name: b"2"})
    assert contents(tmp_path) == before
    assert folder.write(tmp_path, {"a/one": b"2"}) == [tmp_path / "b/one", tmp_path / "c/one"]
    assert folder.write(tmp_path, {"a/two": b"2"}) == []
    assert contents(tmp_path).keys() == before.keys()


@pytest.mark.usefixtures("blank_pages")
def test_with_no_seed_a_secret_one_is_kept_and_so_are_earlier_chapters(course, capsys):
    publish(Book(course), [])
    (course / "list.csv").write_text("Naam,ID\nAnn Lee,7\n")
    out = course / "course/handouts"
    listed = [f"--students={course / 'list.csv'}", "--headings=Naam=name"]

    def answers(chapter):
        main(Book(course), [*listed, f"--chapters={chapter}"])
        printed = capsys.readouterr().out
        assert "  Ann Lee (7)\n" in printed
        assert (out / folder.SEEDS).read_text().strip() not in printed
        return set(load_workbook(out / "key/answers.xlsx").active.values)

    first, sheets = answers("one"), contents(out / "sheets")
    both = answers("examination")
    assert contents(out / "sheets").items() > sheets.items()
    assert first < both == answers("one")
    (seed,) = folder.seeds(out)
    (out / folder.SEEDS).unlink()
    with pytest.raises(BookError, match="seed that is not kept"):
        main(Book(course), listed)
    shutil.rmtree(out)
    answers("one")
    assert folder.seeds(out) != [seed]


def test_a_new_seed_does_not_lose_the_old_one(tmp_path):
    for seed in ("spring", "spring", " 가을 "):
        folder.keep_seed(tmp_path, seed)
    assert folder.seeds(tmp_path) == ["spring", " 가을 "]
