"""Lists of students, as people save them."""

import unicodedata

import pytest
from openpyxl import Workbook

from tools.book import BookError
from tools.handouts.students import Student, folder_names, read_students

KIM, LEE = Student("김민수", "007"), Student("이서연", "012")


@pytest.fixture
def read(tmp_path):
    def saved(text, encoding="utf-8", told=None):
        (tmp_path / "list.csv").write_bytes(text.encode(encoding))
        return read_students(tmp_path / "list.csv", told)

    return saved


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949"])
@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize("head", ["", "학번,이름\r\n", "구조신뢰성\r\n\r\nStudent ID,성명\r\n"])
def test_a_korean_list(read, encoding, mark, head):
    text = f"{head}007,김민수\r\n\r\n012, 이서연 \r\n,\r\n"
    assert read(text.replace(",", mark), encoding) == [KIM, LEE]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (unicodedata.normalize("NFD", "이름,학번\n김민수,007"), [KIM]),
        ("번호,학과,학번,성,이름\n1,토목,007,김,민수", [KIM]),
        ("Last name,First name,ID\nKim,Minsu,7", [Student("Minsu Kim", "7")]),
        ("Surname;Name\nKim;Minsu", [Student("Minsu Kim")]),
        ("Name\nKim, Minsu\nLee", [Student("Kim, Minsu"), Student("Lee")]),
        ('name,id\n"Kim, Minsu",7', [Student("Kim, Minsu", "7")]),
        ("Kim, Minsu\nLee, Ann", [Student("Kim, Minsu"), Student("Lee, Ann")]),
        ("Kim, Minsu;7\nLee, Ann;8", [Student("Kim, Minsu", "7"), Student("Lee, Ann", "8")]),
        ("1,Kim\n2,Lee", [Student("Kim"), Student("Lee")]),
        ("007\n012", [Student("", "007"), Student("", "012")]),
        ("name,E-mail\nKim,k@example.org", [Student("Kim", "k@example.org")]),
        (
            "김민수\n이서연\n김민수",
            [Student("김민수"), Student("이서연"), Student("김민수", "", 2)],
        ),
    ],
)
def test_a_layout(read, text, expected):
    assert read(text) == expected


def test_a_western_list_and_one_with_rare_syllables(read):
    assert read("name\nSiobhán Müller", "cp1252") == [Student("Siobhán Müller")]
    assert read("이름\n김똠\n金敏洙", "cp949", "cp949") == [Student("김똠"), Student("金敏洙")]


def test_a_workbook(tmp_path):
    workbook = Workbook()
    for row in [["학번", "성명"], ["007", "김민수"], [], [20260012.0, "이서연"]]:
        workbook.active.append(row)
    workbook.create_sheet("notes").append(["Room 3"])
    workbook.save(tmp_path / "list.xlsx")
    assert read_students(tmp_path / "list.xlsx") == [KIM, Student("이서연", "20260012")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\n", "empty"),
        ("name,id\n", "no students"),
        ("name,id\nKim,7\nLee,7", "row 2 and row 3 have the same id"),
        ("name,id\nKim, Minsu,7", "row 2 has more cells"),
        ("name,id,mark\n,,60", "row 2 has neither"),
        ("Kim,7,60,civil", "several columns"),
        ("Nom,Matricule\nKim,7\nLee,8", "seems to hold headings"),
        ('name,id\n"Kim,7\nLee,8', "quotation mark"),
    ],
)
def test_a_faulty_list_is_refused(read, text, message):
    with pytest.raises(BookError, match=message):
        read(text)


def test_folder_names_are_safe_and_distinct():
    names = ["../../x", "CON", "Kim", "KIM", "kim.", "a:b*?", "..", "가" * 200, "가" * 201]
    students = [Student(name) for name in names] + [Student("Kim", "", 2)]
    folders = folder_names(students)
    assert [folders[student] for student in students] == [
        *("x", "student-CON", "Kim_2", "KIM", "kim_3", "a-b", "student"),
        *("가" * 20, "가" * 20 + "_2", "Kim-2"),
    ]
    assert folder_names(students[::-1]) == folders
