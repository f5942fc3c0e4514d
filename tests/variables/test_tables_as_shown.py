"""A table is read as its author saw it, or refused."""

import re
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from pytest import approx

import relcore as rc


def share_strings(source, target):
    """Move each cell's text to a table of strings, where spreadsheets keep it."""
    texts = []

    def numbered(cell):
        texts.append(f"<si>{cell[1]}</si>")
        return f't="s"><v>{len(texts) - 1}</v>'

    listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{SHARED_STRINGS}"/></Types>'
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            xml = re.sub('t="inlineStr"><is>(.*?)</is>', numbered, old.read(name).decode())
            new.writestr(name, xml.replace("</Types>", listed))
        new.writestr("xl/sharedStrings.xml", f'<sst xmlns="{SHEET_MAIN_NS}">{"".join(texts)}</sst>')


@pytest.fixture
def formatted(tmp_path):
    def variable(heading, mean, scatter, forms=("General", "General"), name="R"):
        book = openpyxl.Workbook()
        book.active.append(["Name", "Distribution", "Mean", heading])
        book.active.append([name, "Normal", mean, scatter])
        book.active["C2"].number_format, book.active["D2"].number_format = forms
        book.save(tmp_path / "inline.xlsx")
        share_strings(tmp_path / "inline.xlsx", tmp_path / "a.xlsx")
        return rc.read_variables(tmp_path / "a.xlsx").variables[str(name)]

    return variable


def raised(base, power, place="superscript"):
    return CellRichText(base, TextBlock(InlineFont(vertAlign=place), power))


@pytest.mark.parametrize(
    ("heading", "scatter", "forms", "std"),
    [
        ("COV", 0.015, ("General", "0.0%"), 4.5),
        ("COV (%)", 0.015, ("General", "0.0%"), 4.5),
        ("COV", 1.5, ("General", '0.0"%"'), 4.5),
        ("COV", 1.5, ("General", r"0.0\ \%"), 4.5),
        ("SD", 1.125, ('0.0" kN"', r"0.000\ \k\N;[Red]\-0.000"), 1.125),
        ("SD", 1.125, ("#,##0.00_);(#,##0.00)", "0.00E+00"), 1.125),
    ],
)
def test_a_format_that_gives_a_percentage_or_a_unit(formatted, heading, scatter, forms, std):
    R = formatted(heading, 300, scatter, forms)
    assert (R.mean, R.std) == approx((300, std))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (("SD", 300, 0.1, ("General", "0%")), "std is a percentage"),
        (("SD", 1.5, 10, ('0.0" m"', '0" mm"')), "different units"),
        (("COV", raised("10", "7"), 0.1), "'10\\^7' is not a number"),
    ],
)
def test_a_format_that_contradicts_the_value_is_refused(formatted, cells, message):
    with pytest.raises(ValueError, match=message):
        formatted(*cells)


def test_a_name_keeps_its_letters_in_any_font(formatted):
    assert formatted("SD", 300, 3, name=raised("f", "y", "subscript")).mean == 300
    assert formatted("SD", 300, 3, name=raised("M", "2")).mean == 300


@pytest.mark.parametrize("mark", [",", ";", "\t", "|", ", "])
@pytest.mark.parametrize("last", ['"', '"JCSS"', "JCSS"])
@pytest.mark.parametrize("more", [[], ["checked"]])
def test_a_mark_for_ditto_loses_no_row(tmp_path, mark, last, more):
    rows = [
        ["Name", "Distribution", "Mean", "COV", "Source", *["Remark" for _ in more]],
        ["R", "Normal", "12", "0.1", "JCSS", *more],
        ["L", "Gumbel", "60", "0.2", '"', *more],
        ["D", "Normal", "5", "0.1", last, *more],
    ]
    (tmp_path / "a.txt").write_text("".join(mark.join(row) + "\n" for row in rows))
    with pytest.raises(ValueError, match="row 3: a quotation mark"):
        rc.read_variables(tmp_path / "a.txt")


@pytest.mark.parametrize(
    ("columns", "row", "message"),
    [
        ("Nominal,Mean (bias),COV", "300,1.12,0.1", "mean is blank"),
        ("Nominal,Bias,COV", "300,+5%,0.1", "may mean 1.05"),
        ("Nominal,Bias,COV", "300,+0.05,0.1", "may mean 1.05"),
        ("Nominal,Bias,COV", "300,12%,0.1", "may mean 1.12"),
        ("Mean,SD,Unit,Source", "2,500,250,kNm", "its unit is '250'"),
    ],
)
def test_a_row_that_can_be_read_two_ways(tmp_path, columns, row, message):
    (tmp_path / "a.csv").write_text(f"Name,Distribution,{columns}\nR,Normal,{row}\n")
    with pytest.raises(ValueError, match=message):
        rc.read_variables(tmp_path / "a.csv")
