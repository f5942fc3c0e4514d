"""What goes into a program and what comes out is the number that was meant, or an error."""

import shutil

import pytest
from pytest import approx

import relcore as rc
from relcore import solvers
from relcore.solvers import output


def printing(folder, output, pattern=r"U = (\S+)", **options):
    (folder / "said").write_bytes(output if isinstance(output, bytes) else output.encode())
    options = {"template": "${x}", "input_file": "in", "files": [folder / "said"]} | options
    command = ["cp", "said", "out"] if "output_file" in options else ["cat", "said"]
    return solvers.Program(command, pattern=pattern, **options)


def echo(template, input_file="in"):
    command = ["cat", input_file]
    return solvers.Program(command, template=template, input_file=input_file, pattern=r"(\S+)")


@pytest.mark.parametrize(
    "line",
    [
        " *ERROR in e_c3d: nonpositive jacobian",
        " *ERROR: increment size smaller than minimum = 1e-5",
        " ***ERROR: TOO MANY ATTEMPTS",
        " *** ERROR ***   CP = 0.5",
        " *** USER FATAL MESSAGE 9050",
        "Error: matrix is singular",
        "[error] no convergence",
        "ERROR 42",
        "Abaqus/Analysis exited with errors",
        "OpenSees > analyze failed, returned: -3 error flag",
        "WARNING: analysis did not converge",
        "Warning: no convergence after 50 iterations",
        "Newton's method failed to converge",
        " Solution not converged at time 1",
        "CONVERGENCE NOT ACHIEVED",
        "NO CONVERGENCE after 50 iterations",
        "converged: False",
        "Maximum number of iterations exceeded",
        " THE ANALYSIS HAS NOT BEEN COMPLETED",
        "The solution has diverged",
        "Pushover analysis FAILED",
        "StaticAnalysis::analyze() - the Algorithm failed at step: 3",
        "Convergence failures: 2",
        "Status: NOT CONVERGED",
        "Newton iteration not converged after 50 iterations",
        "Analysis aborted",
        "Non-converged steps: 10",
    ],
)
def test_reports_of_an_error(line):
    with pytest.raises(output.Unreadable):
        output.require_no_error(f"U = 1\n{line}\n", output.ERRORS)


@pytest.mark.parametrize(
    "line",
    [
        "0 errors",
        "Errors: 0",
        "Fatal errors: 0",
        "error = 1e-9",
        "Error: 1.2e-9",
        "error 1e-09",
        "ERROR NORM 3",
        "error estimate: small",
        "largest error 0.1",
        "NUMBER OF ERROR MESSAGES ENCOUNTERED= 0",
        "0 ERROR MESSAGES",
        " *WARNING in calinput",
        " no convergence",  # CalculiX, after each iteration but the last
        " divergence allowed: residual force too large",
        "iteration 2: not converged",
        "The analysis converged",
        "Convergence failures: 0",
        "No convergence problems",
        "Non-converged steps: 0",
        " PROGRAM BEHAVIOR UPON NONCONVERGENCE . . . TERMINATE",
    ],
)
def test_lines_that_report_none(line):
    output.require_no_error(f"U = 1\n{line}\n", output.ERRORS)


@pytest.mark.parametrize("options", [{}, {"output_file": "out"}])
def test_an_error_with_status_0(tmp_path, options):
    said = "U = 1.5\n *ERROR in step 2\n"
    with pytest.raises(solvers.SolverError, match="ERROR in step 2"):
        printing(tmp_path, said, **options)(x=1)
    assert printing(tmp_path, said, error_pattern=None, **options)(x=1) == 1.5
    with pytest.raises(solvers.SolverError, match="발산"):
        printing(tmp_path, "U = 1\n발산".encode("cp949"), error_pattern="발산", **options)(x=1)


@pytest.mark.parametrize(
    ("said", "pattern"),
    [
        ("U = 1.5\nU = ******", r"U = ([-\d.E+]+)"),
        ("U = 1.5\nU =******", r"U =\s+([-\d.E+]+)"),
        ("U = 1.5\nU = NaN", r"U = ([-\d.E+]+)"),
        ("U = 1.5\nU = \n", r"U = (\S+)"),
        ("U = 1.5\nU =", r"U =\s*(\S+)"),
        ("U: 1.5 mm\nU: n/a mm", r"U: ([\d.]+) mm"),
        ("U = 1.5\nU = undefined", r"U = ([-\d.]+)"),
        ("U = -1.00000E+00\nU =  8.00000E+00", r"U = (\S+)"),
        ("node 3 U=20.000\nnode 3 U= 8.000", r"node 3 U=(\S+)"),
        ("t 0.5 U =  20\nt 0.5 U =   8", r"t 0\.5 U =  (\S+)"),
        ("U =   8.0\nU =  20.0", r"U =   (\S+)"),
        (" 2 1.00E-01 4.00E-01\n 2 1.30E+00-1.25E+01", r"(?m)^ +2 +\S+ +(\S+)"),
        ("U = 1.25\nU = −2.50", r"U = ([-+\d.eE]+)"),
        ("U = -1.#IND00", r"U = ([-+\d.eE]+)"),
        ("U = 1.5E+03", r"U = ([\d.]+)"),
        ("U = 1.5D+03", r"U = ([-\d.E+]+)"),
        ("U = -5.878895-103", r"U = (-?\d+\.\d+)"),
        ("U = 12,345.6", r"U = ([-\d.E+]+)"),
        ("U = 1e999", r"U = (\S+)"),
        ("U = 1.5-2.5", r"U = (\S+)"),
        ("U = 650.0\nU = -100.0", r"U = ([\d.]+)"),
        ("U =  650\nU = -100", r"U =\s+(\d+)"),
        ("t 1.0 U = 6.5\nt 1.0 U = -.5", r"t 1\.0 U = ([\d.]+)"),
        ("U = 0.001\nU = 1e-05", r"U = (\d+\.\d+)"),
        ("U = 12.75", r"U = (\d+)"),
        ("U = 12.75", r"U.*(\d)"),
        ("U = 12.75", r"U.*\.(\d+)"),
        ("U = -12.75", r"U\D+([\d.]+)"),
        ("U = -12.75", r"U\D+([-\d.]+)"),
        ("U = 1.5\nU = 3", r"U = (-?\d+\.\d+)"),
        ("U = 1.5\nU = 3.", r"U = (-?\d+\.\d+)"),
        ("U = 1.5\nU = .75", r"U = (-?\d+\.\d+)"),
        ("U = −2.5", r"U\D*([\d.]+)"),
        ("-12.75", r"([\d.]+)"),
    ],
)
def test_part_of_a_result_or_an_earlier_one_is_refused(said, pattern):
    with pytest.raises(output.Unreadable):
        output.read(said, pattern)


@pytest.mark.parametrize(
    ("said", "pattern", "value"),
    [
        ("U = -5.878895-103", r"U = (\S+)", -5.878895e-103),
        ("U = 1.5+100\n*****", r"U = (\S+)", 1.5e100),
        ("U = 1.50-100.25", r"U = (.{4})", 1.5),
        ("처짐 = 2.5".encode("cp949"), r"처짐 = (\S+)", 2.5),
        ("U = 1.5\nV =\nstatus: done\nTimings:", r"U = (\S+)", 1.5),
        ("U = -12.5", r"U = -?([\d.]+)", 12.5),
        ("U = 12.\nV = -3.5", r"U = (\d+)", 12),
        ("U ......... 2.5", r"U \.+ (\S+)", 2.5),
        ("U.........25", r"U\.+(\S+)", 25),
        ("1.50-100.25", r"1\.50(\S+)", -100.25),
        ("node 3 U = 3.25\nnode 4 U = -1.5\ntime = 0.2", r"node 3.*U = (\S+)", 3.25),
        ("처짐 = 2.5", r"처짐 = (\S+)", 2.5),
        ("U = 2.5".encode("utf-16"), r"U = (\S+)", 2.5),
        ("U = 1\r\nU = 2.5\r\n", r"(?m)^U = (\S+)$", 2.5),
    ],
)
def test_results_that_can_be_read(tmp_path, said, pattern, value):
    assert printing(tmp_path, said, pattern)(x=1) == value


def test_an_encoding_that_is_given_or_asked_for(tmp_path):
    said = "прогиб = 2.5\nU = 1".encode("cp1251")
    assert printing(tmp_path, said, r"прогиб = (\S+)", encoding="cp1251")(x=1) == 2.5
    for options in ({"pattern": r"прогиб = (\S+)"}, {"error_pattern": "ошибка|計算ü"}):
        with pytest.raises(solvers.SolverError, match="`encoding`"):
            printing(tmp_path, said, **options)(x=1)
    assert printing(tmp_path, "U = 1", error_pattern="발산")(x=1) == 1
    with pytest.raises(LookupError, match="unknown encoding"):
        printing(tmp_path, said, encoding="korean windows")


def test_a_field_is_filled_within_its_width():
    assert echo("${하중:8.2f}")(하중=12345.67) == 12345.67
    assert echo("${x:.17e}")(x=1000.0) == echo("${x:1.3e}")(x=1000.0) == 1000
    for value in (123456.78, -12345.67, float("nan")):
        with pytest.raises(solvers.SolverError, match=r"8\.2f"):
            echo("${x:8.2f}")(x=value)
    with pytest.raises(solvers.SolverError, match="20 characters"):
        echo("*CLOAD\n1, 2, -${x:.14e}")(x=1000.0)


@pytest.mark.parametrize("field", ["${ y }", "${2y}", "${y-1}", "${}", "${y", "${y:10.4q}"])
def test_a_field_that_cannot_be_filled(field):
    with pytest.raises(ValueError, match="cannot be filled"):
        echo(f"${{x}} {field}\n${{x}}")


def test_a_copied_script_can_be_run(tmp_path):
    (script := tmp_path / "run.sh").write_text("#!/bin/sh\ncat in\n")
    script.chmod(0o755)
    options = {"template": "${x}", "input_file": "in", "pattern": r"(\S+)", "files": [script]}
    for command in (["./run.sh"], ["sh", "-c", "./run.sh"]):
        assert solvers.Program(command, **options)(x=3) == 3


BAR = """*NODE, NSET=ALL
1, 0, 0, 0
2, 100, 0, 0
*ELEMENT, TYPE=T3D2, ELSET=BAR
1, 1, 2
*MATERIAL, NAME=STEEL
*ELASTIC
20000, 0
*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL
1
*BOUNDARY
1, 1, 3
2, 2, 3
*STEP
*STATIC
*CLOAD
2, 1, ${P}
*NODE PRINT, NSET=ALL
U
*END STEP
"""


@pytest.mark.skipif(not shutil.which("ccx"), reason="Needs CalculiX (on Debian: calculix-ccx).")
def test_a_bar_in_calculix():
    def bar(template):
        files = {"input_file": "bar.inp", "output_file": "bar.dat"}
        pattern = r"(?m)^ +2 +(\S+)"
        return solvers.Program(["ccx", "-i", "bar"], template=template, pattern=pattern, **files)

    assert bar(BAR)(P=[1000, 2e-101]) == approx([5, 1e-103], rel=1e-6, abs=0)  # PL / EA
    assert bar(BAR.replace("*STEP", "*STEP, NLGEOM"))(P=1000) == approx(5, rel=0.1)  # it iterates
    assert bar("\ufeff" + BAR)(P=1000) == approx(5)  # as read_text gives a file from Notepad
    with pytest.raises(solvers.SolverError, match="CLAOD"):
        bar(BAR.replace("*NODE PRINT", "*CLAOD\n2, 1, 500\n*NODE PRINT"))(P=1000)
    with pytest.raises(solvers.SolverError, match="20 characters"):
        bar(BAR.replace("{P}", "{P:.15e}"))(P=1000)
    with pytest.raises(ValueError, match=r"no \*END STEP"):
        bar(BAR + "*STEP\n*STATIC\n*CLOAD\n2, 1, 5\n")
    with pytest.raises(solvers.SolverError, match=r"(?s)status 201.*ERROR"):
        bar(BAR + "*STEP\n*STATIC\n*CLOAD\nNOWHERE, 1, 5\n*END STEP\n")(P=1000)


def test_a_batch_of_whole_numbers_fills_a_field_for_one():
    model, count = rc.Model({"S": rc.Normal(mean=0, std=1)}), echo("${n:d}.000")
    found = rc.form(lambda S, n: count(n=n) - S, model, parameters={"n": [2, 3]}, step=0.1)
    assert found.beta == approx([2, 3])
