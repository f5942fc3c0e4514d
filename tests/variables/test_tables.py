import contextlib
import datetime
import math
import zipfile

import openpyxl
import pandas as pd
import pytest

import relcore as rc

CLEAN = "name,distribution,mean,cov\nR,lognormal,1250.5,0.12\nS,gumbel,-60,0.25\nc,constant,2,\n"
EXPECTED = repr(
    rc.Model(
        {"R": rc.Lognormal(mean=1250.5, cov=0.12), "S": rc.Gumbel(mean=-60, cov=0.25), "c": 2.0}
    )
)


@pytest.fixture
def read(tmp_path):
    def read(content, saved_as="utf-8", **options):
        path = tmp_path / "variables.csv"
        path.write_bytes(content.encode(saved_as) if isinstance(content, str) else content)
        return rc.read_variables(path, **options)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp949"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, newline):
    assert repr(read(("교량의 확률변수\n" + CLEAN).replace("\n", newline), encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nBridge 7, span 2;;;\n\nName;Distribution;Mean;C.O.V.\n;;;\n"
        "R;Log-normal;1.250,5;0,12\nS;GUMBEL;-60;25 %\nc;Constant;2;-\n",
        "NAME\tDistribution type\tMean (kN)\tCOV [%]\tsource\n"
        "R\tLog Normal\t1 250.5\t12\tmill\nS\tGumbel\t−60\t25\t\nc\tdeterministic\t2\n",
        ",name, distribution, nominal, Bias factor, mean, Std. dev., cov,\n"
        ",R, lognormal, 1000, 1.2505,,, 12%,\n"
        ",S, gumbel,,, -6e1, 15, 0.25,\n,c, constant,,, 2,,,\n",
        "cov,mean,distribution,name,note\n"
        '0.12,"1,250.5",lognormal,R,"two\nlines"\n0.25,-60,gumbel,S,\n,2,constant,c,\n',
    ],
    ids=["european", "pasted", "padded", "reordered"],
)
def test_tables_as_people_write_them(read, text):
    assert repr(read(text)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("고정하중", "cp949"),
        ("Größe", "cp1252"),
        ("résistance", "cp1252"),
        ("NA", "ascii"),
        ("=1+1", "ascii"),
    ],
)
def test_a_name_survives_as_text(read, name, encoding):
    assert read(CLEAN.replace("R,", f"{name},"), encoding).names == (name, "S")


def test_an_unclear_encoding_matters_only_in_the_cells_that_are_read(read):
    russian = CLEAN.replace("R,", "прочность,")
    with pytest.raises(ValueError, match=r"row 2: its encoding is unclear"):
        read(russian, "cp1251")
    assert read(russian, "cp1251", encoding="cp1251").names[0] == "прочность"
    assert repr(read("Мост через реку\n" + CLEAN, "cp1251")) == EXPECTED


@pytest.mark.parametrize("name", ["저항", "σ_y", "폭", "θ", "두께", "김똠"])
def test_too_little_korean_to_tell_is_read_rightly_or_refused(read, name):
    text = CLEAN.replace("R,", f"{name},")
    with contextlib.suppress(ValueError):
        assert read(text, "cp949").names[0] == name
    assert read(text, "cp949", encoding="cp949").names[0] == name


def test_a_workbook_and_a_data_frame(tmp_path):
    rows = [
        ["Bridge"],
        [],
        ["Name", "Distribution", "Mean", "COV"],
        ["R", "lognormal", 1250.5, 0.12],
        [],
        ["S", "gumbel", "-60", "25%"],
        ["c", "constant", 2],
    ]
    assert (
        repr(rc.read_variables(workbook(tmp_path / "a.xlsx", notes=[["hello"]], data=rows)))
        == EXPECTED
    )
    frame = pd.read_excel(tmp_path / "a.xlsx", sheet_name="data", header=2)
    assert (
        repr(rc.read_variables(frame))
        == repr(rc.read_variables(frame.set_index("Name")))
        == EXPECTED
    )
    two = workbook(tmp_path / "b.xlsx", old=rows[:4], new=rows)
    with pytest.raises(ValueError, match="Pass sheet="):
        rc.read_variables(two)
    assert repr(rc.read_variables(two, sheet="new")) == EXPECTED


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=2*3", "the mean is blank"),
        (datetime.date(2020, 1, 5), "not a number"),
        (True, "not a number"),
    ],
)
def test_a_formula_or_a_date_in_a_workbook(tmp_path, cell, message):
    rows = [["name", "distribution", "mean", "std"], ["R", "normal", cell, 1]]
    with pytest.raises(ValueError, match=rf"row 2 \(R\): .*{message}"):
        rc.read_variables(workbook(tmp_path / "a.xlsx", data=rows))


def test_an_ambiguous_number_needs_the_decimal_mark(read):
    text = "name;distribution;mean;std\nE;normal;21.000;300\n"
    with pytest.raises(ValueError, match=r"row 2 \(E\): mean '21.000' could be 21.000 or 21000"):
        read(text)
    assert read(text, decimal=",").variables["E"].mean == 21_000
    assert read(text.replace(";", ",")).variables["E"].mean == 21


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("R,normal,1,0.1", "also in row 2"),
        (",normal,1,0.1", "name is blank"),
        ("T,,1,0.1", "distribution is blank"),
        ("T,lognormel,1,0.1", "Did you mean lognormal"),
        ("T,normal,,0.1", "mean is blank"),
        ("T,normal,1,", "both blank"),
        ("T,normal,1,12", "may be meant as 12%"),
        ("T,normal,5%,0.1", "only cov, bias and"),
        ("T,normal,1,5,0.1", "more cells than the header"),
        ("T,normal,2*3,0.1", "not a number"),
        ("T,normal,10³,0.1", "not a number"),
        ("T,normal,nan,0.1", "not a number"),
        ("T,normal,1e999,0.1", "finite"),
        ("T,normal,5k,0.1", "not a number"),
        ("T,normal,5 million,0.1", "not a number"),
        ("T,normal,5,0.1 kN", "is a ratio"),
        ("T,truncated normal,5,0.1", "no lower or upper"),
        ("T,lognormal,-1,0.1", "the mean must lie"),
        ("T,constant,1,0.1", "cannot have"),
        ('T,normal,1,"\nU,normal,1,"', "never closed"),  # two marks for ditto
        ('T,normal,1,0.1,"oops\nU,normal,1,0.1', "never closed"),
    ],
)
def test_a_bad_row_is_named(read, row, message):
    with pytest.raises(ValueError, match=f"row 5.*{message}"):
        read(CLEAN + row + "\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header"),
        ("a,b\n1,2\n", "no header"),
        ("name,distribution,mean,cov\n", "no random variable"),
        ("name,distribution,mean,Mean,cov\n", "two columns for mean"),
        ("name,distribution,mean (ln),cov\nR,lognormal,3,0.1", "mean is blank"),
        ("name,distribution,mean,std,cov\nR,normal,10,1,0.2", "Keep one"),
        ("name,distribution,mean,cov (%)\nR,normal,10,0.2", "under a % heading"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
        (b"x" * 3_000_000, "over 2 MB"),
        (b"x\n" * 6000, "over 5,000 rows"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_a_workbook_that_unpacks_to_far_too_much(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 4 * 10**7)
    with pytest.raises(ValueError, match="unpacked"):
        rc.read_variables(tmp_path / "a.xlsx")


BOUNDED = "name,distribution,mean,std,Lower bound,Max (kN),range\n"


@pytest.mark.parametrize(
    ("row", "ends"),
    [
        ("beta,0.6,0.05,0.5,0.9,", (0.5, 0.9)),
        ("beta,30,5,,50,", (0, 50)),
        ("uniform,,,2,5,", (2, 5)),
        ("uniform,3.5,0.87,2,5,", (2, 5)),
        ("lognormal,3,1,0,inf,-", (0, float("inf"))),
        ("exponential,3,1,2,,", (2, float("inf"))),
    ],
)
def test_bounds_are_read(read, row, ends):
    x = read(f"{BOUNDED}x,{row}\n").variables["x"]
    assert (x.lower, x.upper) == ends


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("uniform,3.5,0.5,2,5,", "std is 0.5 but"),
        ("uniform,3.5,0.5,3,,", "lower is 3, but"),
        ("exponential,3,1,1,,", "lower is 1, but"),
        ("truncated normal,3,1,5,4,", "lower"),
        ("constant,3,,4,5,", "outside its bounds"),
        ("normal,3,1,,,0 to 5", "'range' would change the model"),
    ],
)
def test_a_bound_that_cannot_be_met_is_refused(read, row, message):
    with pytest.raises(ValueError, match=message):
        read(f"{BOUNDED}x,{row}\n")


def test_bounds_cut_a_tail_off_and_say_so(read):
    text = f"{BOUNDED}x,normal,3,1,3,,\n"
    with pytest.warns(rc.ReliabilityWarning, match="cuts off a tail of x"):
        x = read(text).variables["x"]
    assert x.mean == pytest.approx(3 + (2 / math.pi) ** 0.5)  # the half-normal's
    assert read(text, ignore=["Lower bound"]).variables["x"].mean == 3


def test_a_lower_bound_shifts_a_lognormal(read):
    x = read(f"{BOUNDED}x,lognormal,30,3,20,,\n").variables["x"]
    assert x.from_standard(0) == pytest.approx(20 + 10 / 1.09**0.5)  # the median


@pytest.mark.parametrize(
    "units", [",,kN,%", "-,-,[kN],[%]", "Unit,,(kN),(%)", "[-],[-],kN,%", "단위,,kN,%"]
)
def test_a_row_of_units(read, units):
    text = CLEAN.replace("cov\n", f"cov\n{units}\n").replace("0.12", "12").replace("0.25", "25")
    assert repr(read(text)) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8", "cp949", "utf-16"])
def test_a_korean_table(read, encoding):
    text = (
        "번호,변수,분포,평균 (kN),변동계수,비고\n1,R,대수정규,1250.5,0.12,抵抗\n"
        "2,S,극치 Ⅰ형 분포,-60,0.25,\n3,c,상수,2,,\n"
    )
    assert repr(read(text, encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("family", "names"),
    [
        (rc.Gumbel, "Extreme Value Type I; Extreme Type 1; EV-I; Type I Largest Value; EV1"),
        (rc.Gumbel, "Gumbel (max); Gumbel (Type I); 제1형 극치분포; Extreme I; type i largest"),
        (rc.GumbelMin, "Extreme Value Type I (smallest); Gumbel min; Type I minimum; EV I (min)"),
        (rc.Frechet, "Extreme Value Type II; Fréchet; Type II largest"),
        (rc.Weibull, "Extreme Value Type III; Type III smallest; Weibull (min); 와이블 분포"),
        (rc.Lognormal, "LN; 로그정규분포; 대수정규 (Lognormal); Log-Normal Distribution"),
        (rc.Normal, "N; 정규분포; Normal/Gaussian"),
    ],
)
def test_the_textbooks_names(read, family, names):
    for name in names.split("; "):
        assert type(read(f"name,distribution,mean,std\nx,{name},9,1").variables["x"]) is family


@pytest.mark.parametrize(
    "name",
    [
        *["Extreme value", "Type III largest", "Type II smallest", "Weibull (max)", "Type IV"],
        *["Gumbel (Type II)", "Log-Pearson Type III", "Pearson III", "1"],
        *["Type I (max/min)", "Normal (log)", "Extreme Type 11"],
    ],
)
def test_a_name_that_could_be_another_family_is_refused(read, name):
    with pytest.raises(ValueError, match="is unknown"):
        read(f"name,distribution,mean,std\nx,{name},9,1")


@pytest.mark.parametrize(
    ("header", "row", "mean", "std"),
    [
        ("mean,variance", "normal,10,4", 10, 2),
        ("characteristic,fractile,std", "normal,10,2.275%,2", 14, 2),
        ("characteristic value,bias,cov", "normal,10,1.2,0.1", 12, 1.2),
        ("location,scale", "gumbel,10,2", 11.1544, 2.5651),  # 10 + 2 gamma, and 2 pi / sqrt 6
        ("shape,scale,mean", "weibull,1,2,", 2, 2),
        ("mean,std,shape,location", "normal,10,2,I-section,midspan", 10, 2),
    ],
)
def test_other_ways_to_give_a_variable(read, header, row, mean, std):
    x = read(f"name,distribution,{header}\nx,{row}").variables["x"]
    assert (x.mean, x.std) == pytest.approx((mean, std), rel=1e-4)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("mean,std,variance", "normal,10,1,4", "root of the variance"),
        ("mean,std,location", "weibull,10,1,4", "has no location"),
        ("mean,std,scale", "gumbel,10,1,4", "scale is 4 but"),
        ("mean,std,characteristic,fractile", "normal,10,1,10,0.05", "characteristic is 10 but"),
        ("mean (kN),std (N)", "normal,10,900", "different units"),
        ("mean (mm),std (m)", "normal,10,1", "different units"),
        ("mean,std,max (×10³)", "normal,10,1,2", "would change the model"),
        ("mean,std\n,,10^3 kN,kN", "normal,10,1", "would change the model"),
        ("mean,std,Correlation with y", "normal,10,1,0.5", "would change the model"),
        ("mean,std,x", "normal,10,1,1", "would change the model"),
        ("mean,std,skewness", "gamma,10,1,0.5", "would change the model"),
        ("mean (tonf),std (kN)", "normal,10,9", "different units"),
        ("mean (MPa),std (kgf/cm2)", "normal,10,9", "different units"),
        ("mean,unit,std,unit", "normal,200,GPa,900,MPa", "row 2.*different units"),
        ("평균(대수),표준편차(로그)", "lognormal,5,0.1", "were not read"),
        ("mean (lnX),std (of logs)", "lognormal,5,0.1", r"\(lnX\)' and 'std"),
        ("log mean (base 10),log std (log10)", "lognormal,2,0.1", r"10\)' and 'log std"),
        ("characteristic,fractile (exceedance),cov", "gumbel,10,2%,0.2", "were not read"),
        ("mean,std,scale", "normal,10,1,×1000", "not a number"),
        ("mean,std,scale", "constant,10,,1000", "a constant has no scale"),
        ("mean,std,Lower cut-off", "normal,10,1,8 kN", "would change the model"),
        ("mean,std,depends on", "normal,10,1,H", "would change the model"),
        ("p1,p2", "normal,10,1", "under 'p1' and 'p2' were not read"),
    ],
)
def test_a_column_that_would_change_the_answer_is_not_ignored(read, header, row, message):
    with pytest.raises(ValueError, match=message):
        read(f"name,distribution,{header}\nx,{row}")


def test_other_numbers_warn_until_they_are_dismissed(read):
    text = "name,distribution,mean,std,years\nx,gumbel,10,1,50"
    with pytest.warns(rc.ReliabilityWarning, match=r"ignore=\['years'\]"):
        read(text)
    assert read(text, ignore=["years"]).names == ("x",)
    with pytest.raises(ValueError, match="ignore names 'year'"):
        read(text, ignore=["year"])


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("support", "[0; 9]", ">0"),
        ("cap", "12", "none"),
        ("cap", "12 kN", "n/a"),
        ("factor", "1.2x", "×2"),
        ("", "0.5", "7"),
        ("Correction", "1.2", "1"),
        ("Corrosion factor", "0.8", "1"),
    ],
)
def test_numbers_are_noticed_however_they_are_written(read, title, first, second):
    text = f"name,distribution,{title},mean,std\nx,normal,{first},9,1\ny,normal,{second},9,1"
    with pytest.warns(rc.ReliabilityWarning, match="were not read"):
        read(text, correlation={("x", "y"): 0.2})


def test_columns_that_only_inform_pass_in_silence(read):
    text = (
        ",name,distribution,mean,unit,std,unit,support,source,상관계수,corr. with x\n"
        "1,x,normal,9,kN,1,kN,pinned,[3],0.2,1\n2,y,normal,9,m,1,m,fixed,[4],0.2,0.2"
    )
    assert read(text, correlation={("x", "y"): 0.2}).names == ("x", "y")


@pytest.mark.parametrize(
    ("header", "row", "x", "below"),
    [
        (
            "shape,scale,upper",
            "truncated frechet,1.5,1,4",
            1,
            math.exp(1 / 8 - 1),
        ),  # an infinite std
        ("shape,lower,upper", "truncated pareto,1,1,4", 2, 2 / 3),
        (
            "shape,scale,lower",
            "truncated weibull,0.5,1,0.04",
            1,
            -math.expm1(0.2 - 1),
        ),  # near its zero
    ],
)
def test_a_bound_cuts_however_wide_the_scatter(read, header, row, x, below):
    model = read(f"name,distribution,{header}\nx,{row}")
    assert model.variables["x"].cdf(x) == pytest.approx(below)
