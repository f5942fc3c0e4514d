"""A solver that gives several results from one run."""

import sys

import pytest
from pytest import approx
from scipy.special import ndtr

import relcore as rc
from relcore import solvers

MODEL = rc.Model({"w": rc.Normal(mean=10, std=2), "L": rc.Normal(mean=4, std=0.1)})


def beam(w, L):
    return {"moment": w * L**2 / 8, "shear": w * L / 2}


def test_one_run_serves_all_modes_and_the_store_keeps_them_all(tmp_path, found_by):
    def study():
        solver = solvers.Function(beam, store=tmp_path / "runs.db", label="beam")
        modes = {
            "bending": lambda w, L: 34 - solver(w=w, L=L)["moment"],
            "shear": lambda w, L: 33 - solver(w=w, L=L)["shear"],
        }
        return found_by(rc.active_learning, modes, MODEL, budget=10), solver.runs

    (first, made), (again, more) = study(), study()
    assert (made, more) == (first.runs, 0)
    assert again.pf == first.pf
    assert list(again.modes) == ["bending", "shear"]


def test_a_program_reads_each_named_result(tmp_path):
    def program():
        return solvers.Program(
            [sys.executable, "beam.py"],
            template="print('M =', ${w} * ${L}**2 / 8); print('V =', ${w} * ${L} / 2)",
            input_file="beam.py",
            pattern={"moment": "M = (.+)", "shear": "V = (.+)"},
            store=tmp_path / "runs.db",
        )

    first, again = program(), program()
    assert first(w=3, L=6) == again(w=3, L=6) == beam(3, 6)
    assert again(w=[3, 4], L=6)["shear"].tolist() == [9, 12]
    assert (first.runs, again.runs) == (1, 1)


def test_a_missing_result_fails_the_run():
    job = {"template": "print('M =', ${w})", "input_file": "beam.py"}
    solver = solvers.Program(
        [sys.executable, "beam.py"], pattern={"moment": "M = (.+)", "shear": "V = (.+)"}, **job
    )
    with pytest.raises(solvers.SolverError, match="V = "):
        solver(w=1)
    with pytest.raises(solvers.SolverError, match="not one number or a dict"):
        solvers.Function(lambda w: {"a": w, "b": float("nan")})(w=1)
    with pytest.raises(solvers.SolverError, match="text for keys"):
        solvers.Function(lambda w: {1: w})(w=1)


def test_a_refusal_loses_no_run(tmp_path):
    def solver():
        return solvers.Function(lambda w, L: 34 - w * L**2 / 8, store=tmp_path / "s.db", label="b")

    with pytest.raises(rc.ConvergenceError, match="budget of 10") as refusal:
        rc.active_learning(solver(), MODEL, budget=10)
    assert refusal.value.result.surrogate.response.size == 10
    result = rc.active_learning(resumed := solver(), MODEL)
    assert resumed.runs == result.runs - 10


def test_a_solver_that_is_called_only_near_failure_is_still_spared():
    solver = solvers.Function(lambda w: 16 - w)

    def g(w):
        margin, near = 16 - w, w > 14
        if near.any():
            margin[near] = solver(w=w[near])
        return margin

    assert rc.form(g, MODEL).pf == approx(ndtr(-3))
    assert solver.runs < 10


def test_a_rare_mode_round_a_solver_claims_only_what_was_checked():
    """The sway fails on both sides, and a local search finds one."""
    model = rc.Model({"S": rc.Normal(mean=0, std=1), "H": rc.Normal(mean=0, std=1)})
    slow = solvers.Function(lambda S, H: {"strength": 2.5 - S, "sway": 4.2 - abs(H)})
    modes = rc.failure_probability(slow, model, rng=0).modes
    assert modes["sway"].interval[0] <= 2 * ndtr(-4.2) <= modes["sway"].interval[1]
    assert modes["strength"].interval == approx((ndtr(-2.5),) * 2, rel=0.4)
