"""Named modes, in every method that takes a limit state."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

import relcore as rc
from relcore import solvers

Z = rc.Normal(mean=0, std=1)
#: A load S and two strengths, all normal, so that each margin is a plane.
MODEL = rc.Model(
    {
        "S": rc.Normal(mean=10, std=2),
        "M": rc.Normal(mean=20, std=2),
        "V": rc.Normal(mean=17, std=1.2),
    }
)
OWN = {"bending": ndtr(-10 / 8**0.5), "shear": ndtr(-7 / 5.44**0.5)}
BOTH = quad(lambda s: stats.norm.pdf(s, 10, 2) * ndtr(s / 2 - 10) * ndtr((s - 17) / 1.2), 0, 30)[0]
EITHER = sum(OWN.values()) - BOTH
PARALLEL = rc.Arrangement.k_out_of_n(2, 2)

#: Each method, its options, and how near it must come on planes.
METHODS = [
    (rc.fosm, {}, 1e-4),
    (rc.form, {}, 1e-4),
    (rc.sorm, {}, 1e-3),
    (rc.system_form, {}, 1e-4),
    (rc.adaptive_surface, {}, 1e-3),
    (rc.monte_carlo, {"samples": 4 * 10**6, "rng": 0}, 0.2),
    (rc.importance_sampling, {"samples": 40_000, "rng": 0}, 0.08),
    (rc.subset_simulation, {"rng": 0}, 0.2),
    (rc.failure_probability, {"cov": 0.02, "rng": 0}, 0.15),
    (rc.active_learning, {}, 0.15),
]
NEED_A_SLOPE = rc.fosm, rc.adaptive_surface  # and so name a mode that has none
each_method = pytest.mark.parametrize(
    ("method", "options", "near"), METHODS, ids=[method.__name__ for method, *_ in METHODS]
)


def margins(S, M, V):
    return {"bending": 1e6 * (M - S), "shear": 1e-3 * (V - S)}


FUNCTIONS = {"bending": lambda M, S: 1e-4 * (M - S), "shear": lambda V, S: 1e5 * (V - S)}


@each_method
def test_modes_are_in_series_and_each_has_its_own_probability(method, options, near):
    result = method(margins, MODEL, **options)
    assert result.pf == approx(EITHER, rel=near)
    assert {name: mode.pf for name, mode in result.modes.items()} == approx(OWN, rel=near)
    assert result.governing == "shear"
    assert "shear" in repr(result)


@each_method
def test_an_arrangement_says_which_modes_must_fail_together(method, options, near):
    result = method(margins, MODEL, arrangement=PARALLEL, **options)
    assert result.pf == approx(BOTH, rel=max(near, 1e-3) * (2 if method is rc.monte_carlo else 1))
    assert result.governing == "bending"


@pytest.mark.parametrize(
    ("method", "options"),
    [
        (rc.subset_simulation, {"runs": 4}),
        (rc.importance_sampling, {}),
        (rc.failure_probability, {"cov": 0.05}),
    ],
)
def test_a_unit_does_not_change_a_single_sample(method, options):
    def in_other_units(S, M, V):
        return {
            "bending": 2.0**-30 * margins(S, M, V)["bending"],
            "shear": 2.0**30 * 1e-3 * (V - S),
        }

    one, other = (method(g, MODEL, rng=1, **options).pf for g in (margins, in_other_units))
    assert other == approx(one, 1e-6)


def test_a_batch_has_a_governing_mode_for_each_problem():
    def g(S, M, V, web):
        return {"bending": M - S, "shear": V + web - S}

    result = rc.form(g, MODEL, parameters={"web": [0, 5]})
    assert list(result.governing) == ["shear", "bending"]
    assert result.pf[0] == approx(EITHER, rel=1e-4)
    assert result.modes["shear"].beta == approx(np.array([7, 12]) / 5.44**0.5)
    assert result.design_point["M"] == approx([20, 15])


def test_calibration_aims_at_the_index_of_the_system():
    def g(S, M, V, size):
        return margins(S / size, M, V)

    found = rc.calibrate(g, MODEL, target=-ndtri(EITHER), factor="size")
    assert found.value == approx(1, abs=1e-3)


def test_a_response_surface_keeps_the_names():
    surfaces = rc.response_surface(margins, MODEL)
    assert surfaces["shear"](S=11, M=20, V=18) == approx(7e-3)
    assert list(surfaces) == ["bending", "shear"]


def test_survival_of_every_mode_is_evidence():
    model = rc.Model({"a": Z, "b": Z})
    result = rc.failure_probability(
        lambda a, b: {"a": 2 - a, "b": 1e6 * (2 - b)},
        model,
        survived=lambda a, b: {"a": 3 - a, "b": 1e-6 * (2.5 - b)},
        rng=0,
    )
    own = {"a": 1 - ndtr(2) / ndtr(3), "b": 1 - ndtr(2) / ndtr(2.5)}
    assert result.pf == approx(1 - (1 - own["a"]) * (1 - own["b"]), rel=0.04)
    assert {name: mode.pf for name, mode in result.modes.items()} == approx(own, rel=0.15)


@pytest.mark.parametrize("method", [rc.form, rc.importance_sampling, rc.failure_probability])
def test_a_mode_that_cannot_fail_adds_nothing(method):
    result = method({"never": lambda M: 1 + M**2, "shear": FUNCTIONS["shear"]}, MODEL)
    assert result.pf == approx(OWN["shear"], rel=0.15)
    assert result.modes["never"].pf == 0


@pytest.mark.parametrize("method", [rc.monte_carlo, rc.subset_simulation, rc.failure_probability])
def test_sampling_says_what_matters_as_form_does_on_a_plane(method):
    result = method(FUNCTIONS["shear"], MODEL, rng=0)
    assert result.importance == approx({"S": 4 / 5.44, "M": 0, "V": 1.44 / 5.44}, abs=0.04)


def test_sampling_sees_that_a_load_in_either_direction_matters():
    result = rc.failure_probability(
        lambda a, b: 3 - abs(a) + b / 10, rc.Model({"a": Z, "b": Z}), rng=0
    )
    assert result.importance["a"] > 0.9


def test_a_function_of_scalars_can_name_its_modes():
    @np.vectorize
    def g(S, M, V):
        return {"bending": M - S if M > 0 else -1, "shear": V - S}

    assert rc.form(g, MODEL, verify=False).pf == approx(EITHER, rel=1e-4)


def test_two_units_in_one_margin_round_a_solver():
    model = rc.Model({"M": rc.Normal(mean=1000, std=100), "d": rc.Normal(mean=0.02, std=0.002)})
    both = solvers.Function(lambda M, d: min(1420 - M, 0.03 - d))
    result = rc.failure_probability(both, model, rng=0)
    assert result.pf == approx(1 - ndtr(4.2) * ndtr(5), rel=0.2)


@pytest.mark.parametrize(
    ("g", "options", "words"),
    [
        (lambda S: {}, {}, "named margins"),
        (lambda S: {"a": 20 - S, "b": "fine"}, {}, "mode b"),
        (lambda S: {"a": 20 - S, "b": np.nan * S}, {}, "nan at the medians"),
        (lambda S: {"a" if np.size(S) == 1 else "b": 20 - S}, {}, "same"),
        (lambda S, M: {"a": 20 - S, "b": np.min(M - S)}, {}, "mode b returned shape"),
        ({"a": lambda T: T}, {}, "a: "),
        (lambda S: 20 - S, {"arrangement": PARALLEL}, "needs named modes"),
        (margins, {"arrangement": rc.Arrangement.k_out_of_n(2, 3)}, "of 2 elements"),
    ],
)
def test_bad_modes_are_refused_with_the_cause(g, options, words):
    with pytest.raises(ValueError, match=words):
        rc.failure_probability(g, MODEL, rng=0, **options)


@pytest.mark.parametrize("method", [rc.form, rc.sorm])
def test_each_function_takes_only_its_own_parameters_in_a_batch(method):
    modes = {
        "bending": lambda M, S, plate: M + plate - S,
        "shear": lambda V, S, web: V + web - S,
        "bearing": lambda S: 30 - S,
    }
    result = method(modes, MODEL, parameters={"plate": [[0], [20]], "web": [0, 5, 10]})
    assert result.pf[0, 0] == approx(EITHER, rel=1e-3)
    assert result.modes["bearing"].beta == approx(np.full((2, 3), 10))
    assert result.governing.tolist() == [["shear", "bending", "bending"], ["shear"] * 3]


@pytest.mark.parametrize("method", [rc.form, rc.system_form, rc.failure_probability])
def test_names_are_kept_as_they_are_given(method):
    def g(S, M, V):
        return dict(zip([("a", 1), 1, "1"], [18 - S, M - S, V - S]))

    result = method(g, MODEL, **{"rng": 0} if method is rc.failure_probability else {})
    assert (list(result.modes), result.governing) == ([("a", 1), 1, "1"], "1")
    assert result.modes[1].pf == approx(OWN["bending"], rel=0.3)
    assert "('a', 1)" in repr(result)


@each_method
def test_a_dict_of_functions_with_a_check_that_no_variable_enters(method, options, near):
    g, own = {"depth": lambda h: h - 0.3} | FUNCTIONS, {"depth": 0} | OWN
    if method in NEED_A_SLOPE:
        with pytest.raises((ValueError, rc.ConvergenceError), match=r"^depth: "):
            method(g, MODEL, parameters={"h": 1.0})
        result, own = method(FUNCTIONS, MODEL), OWN
    else:
        result = method(g, MODEL, parameters={"h": 1.0}, **options)
    assert result.pf == approx(EITHER, rel=near)
    assert {name: mode.pf for name, mode in result.modes.items()} == approx(own, rel=near, abs=0)
    assert result.governing == "shear"


@each_method
def test_a_returned_check_that_no_variable_enters(method, options, near):
    def g(S, V, h):
        return {"depth": h - 0.3, "shear": V - S}

    if method in NEED_A_SLOPE:
        with pytest.raises((ValueError, rc.ConvergenceError), match=r"^depth: "):
            method(g, MODEL, parameters={"h": 1.0})
        return
    result = method(g, MODEL, parameters={"h": 1.0}, **options)
    assert result.pf == approx(OWN["shear"], rel=near)
    assert result.modes["depth"].pf == 0


def test_a_function_gets_its_variables_in_the_models_order_and_no_parameter_of_another():
    modes = {"load": lambda **x: 16 - next(iter(x.values())), "own": lambda S, w=20: w - S}
    result = rc.form(modes, MODEL)
    assert result.modes["load"].beta == approx(3)
    modes["load"] = lambda S, W: W - S
    result = rc.form(modes, MODEL, parameters={"W": 14})
    assert [mode.beta for mode in result.modes.values()] == approx([2, 5])


def test_calibration_names_a_mode_that_the_factor_cannot_help():
    with pytest.raises(ValueError, match="also in the mode shear"):
        rc.calibrate(lambda S, M, V, phi: margins(S, M / phi, V), MODEL, target=4)


def test_modes_in_a_tuple_are_asked_for_their_names():
    model = rc.Model({"R": rc.Normal(mean=3, std=1)})
    with pytest.raises(ValueError, match="in a dict, by name"):
        rc.form(lambda R: (R, R + 1), model)
