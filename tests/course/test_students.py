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
    assert read("이름\n김똠\n金敏洙", "cp949") == [Student("김똠"), Student("金敏洙")]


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
        ("name,id\nKim,2.02601E+11", "row 2: a spreadsheet has cut the id"),
        ("학번,성명,학번,성명\n1,김,2,이", "two columns are headed"),
        ("Name;Voornaam\nJansen;Anna\nDe;Jan", "does 'Voornaam' hold names"),
        ("ID,Naam\n1,Anna Jansen", 'HEADINGS="Naam=last"'),
        ("CE 501, Spring 2026\nAnn Lee\nBo Kim", "headings or a title"),
        ('name,id,note\nKim,7,"\nLee,8,"', "quotation mark"),
        ("Kim,7,60,civil", "several columns"),
        ("Imię,Numer\nKim,7\nLee,8", "seems to hold headings"),
        ('name,id\n"Kim,7\nLee,8', "quotation mark"),
    ],
)
def test_a_faulty_list_is_refused(read, text, message):
    with pytest.raises(BookError, match=message):
        read(text)


CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,HW 1 (88),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Lee, Ann",501,A1,alee,CE 501,9,90
"Kim, Min",502,,mkim,CE 501,8,80
"Student, Test",599,,0f3a,CE 501,,
"""
MOODLE = """"First name","Last name","ID number",Institution,"Email address","Quiz (Real)"
Ann,Lee,501,,a@example.org,9
Min,Kim,502,,m@example.org,-
Overall average,,,,,9
"""
BLACKBOARD = """"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: 10] |7"
"Lee"\t"Ann"\t"alee"\t"501"\t"9"
"Kim"\t"Min"\t"mkim"\t"502"\t""
"Park_PreviewUser"\t"Jo"\t"jo_previewuser"\t""\t""
"""
REGISTRY = """2026학년도 1학기 수강생 명단,,,
담당교수,성명,박교수,
No.,학과,학 번,성명(한글),성명(영문)
1,토목공학과,007,김민수,KIM MINSU
No.,학과,학 번,성명(한글),성명(영문)
2,토목공학과,012,이서연,LEE SEOYEON
,,합계,2명,
,,,평균,
출력일: 2026-03-02,,,,
"""


@pytest.mark.parametrize(
    ("text", "expected", "passed_over"),
    [
        (CANVAS, "Lee, Ann (501); Kim, Min (502)", 3),
        (MOODLE, "Ann Lee (501); Min Kim (502)", 1),
        (BLACKBOARD, "Ann Lee (501); Min Kim (502)", 1),
        (REGISTRY, "김민수 (007); 이서연 (012)", 6),
        ("Name,ID,Role\nAnn Lee,501,Student\nJo Park,7,Teacher\nAl Ray,8,TA", "Ann Lee (501)", 2),
        ("Name,ID\nAnn Lee,501.0\nMin Kim,\nMax,\nMin,\nTotal,2", "Ann Lee (501); Min Kim", 3),
        ("Name,ID\nAnn Lee,501\nBo (from 2026),-\nMin,", "Ann Lee (501); Bo (from 2026); Min", 0),
        (
            "순번,학번,성명\n1,007,김민수\n합계,1명,\n,,이하 여백\n,담당교수,홍길동",
            "김민수 (007)",
            3,
        ),
        ("Student,Name\n501,Ann Lee", "Ann Lee (501)", 0),
        ("Class list\nMax\nMin\nAverage", "Max; Min", 2),
        ("Student #,Name\n501,Ann Lee", "Ann Lee (501)", 0),
        ('"Name (Last, First)",ID\n"Lee, Ann",501', "Lee, Ann (501)", 0),
        ("Name (Last, First);ID\nLee, Ann;501", "Lee, Ann (501)", 0),
        ("Prénom;Nom\nAnn;Lee", "Ann Lee", 0),
        ("Name;Vorname\nLee;Ann", "Ann Lee", 0),
    ],
)
def test_exactly_its_students_and_the_run_shows_them(read, capsys, text, expected, passed_over):
    assert "; ".join(map(str, read(text))) == expected
    shown = capsys.readouterr().out
    assert all(f"  {student}\n" in shown for student in expected.split("; "))
    assert shown.count("Passed over row") == passed_over


def test_other_headings_and_code_pages_are_given(tmp_path):
    (tmp_path / "list.csv").write_bytes("Imię;Nazwisko;Miasto\nŁucja;Żak;Łódź".encode("cp1250"))
    columns = {"Imię": "first", "Nazwisko": "last"}
    assert read_students(tmp_path / "list.csv", "cp1250", columns) == [Student("Łucja Żak")]


def test_a_surname_in_two_columns(tmp_path):
    (tmp_path / "list.csv").write_text("First;Prefix;Last\nJan;van der;Berg\nPiet;;Bos")
    students = read_students(tmp_path / "list.csv", columns={"Prefix": "last"})
    assert [student.name for student in students] == ["Jan van der Berg", "Piet Bos"]


def test_folder_names_are_safe_and_distinct():
    names = ["../../x", "CON", "Kim", "KIM", "kim.", "a:b*?", "..", "가" * 200, "가" * 201]
    students = [Student(name) for name in names] + [Student("Kim", "", 2)]
    folders = folder_names(students)
    assert [folders[student] for student in students] == [
        *("x", "student-CON", "Kim_2", "KIM", "kim_3", "a-b", "student"),
        *("가" * 20, "가" * 20 + "_2", "Kim-2"),
    ]
    assert folder_names(students[::-1]) == folders
