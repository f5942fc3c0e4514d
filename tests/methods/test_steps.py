"""Each method's own file, against closed forms; and proof that it is the code that runs."""

import ast
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import ndtr

import relcore as rc
from relcore import frames, methods
from relcore.engine.limit_state import LimitState
from relcore.engine.subset import by_size
from relcore.methods import bounds, form, fosdif, fosm, monte_carlo, sorm, systems, unzipping
from relcore.methods import importance_sampling as importance
from relcore.methods import response_surface as surface
from relcore.methods import subset_simulation as subset

FOLDER = Path(methods.__file__).parent


def test_the_public_calls_run_every_function_of_the_methods():
    model = rc.Model(dict.fromkeys("ab", rc.Normal(mean=0, std=1)))
    both, ran = rc.Arrangement.k_out_of_n(2, 2), set()
    loads = rc.Model({"Mp": rc.Normal(mean=60, std=4), "P": rc.Normal(mean=60, std=8)})

    def g(a, b):
        return 2 + a**2 / 10 - a / 5 - b

    def listen(frame, event, _):
        if event == "call" and frame.f_code.co_filename.startswith(str(FOLDER)):
            ran.add((Path(frame.f_code.co_filename).name, frame.f_code.co_name))

    sys.setprofile(listen)
    try:
        rc.fosm(g, model), rc.sorm(g, model), rc.adaptive_surface(g, model)
        rc.response_surface(g, model, design="central composite")
        rc.monte_carlo(g, model, samples=1000, rng=0), rc.importance_sampling(g, model, rng=0)
        rc.subset_simulation(g, model, runs=2, rng=0), rc.active_learning(g, model)
        rc.series([3, 3], 0.5), rc.series([3, 3], -0.5), rc.simple_bounds([3, 3])
        rc.equivalent_margin([2, 2], np.eye(2), both), rc.ditlevsen_bounds([3, 3], 0, pairs="hand")
        frames.unzip(frames.propped_cantilever(), loads, 2)
        frames.fosdif(frames.propped_cantilever(), loads, rule="paper")
    finally:
        sys.setprofile(None)
    written = {
        (path.name, node.name)
        for path in FOLDER.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
    }
    assert written - ran == set()


def test_fosm_gives_the_moments_of_a_correlated_difference():
    rho = np.array([[1, 0.5], [0.5, 1]])
    found = fosm.fosm(lambda x: x[0] - 2 * x[1], np.array([30, 5.0]), np.array([4, 1.5]), rho, 1e-3)
    assert found == approx((20 / 13**0.5, 20, 13**0.5))  # 16 + 9 - 2 * 0.5 * 4 * 3


def test_one_hlrf_step_finds_a_plane_from_anywhere():
    u = np.array([[0.0, 7, -1], [0, 2, 5]])
    plane = 10 - 3 * u[0] + 4 * u[1], np.tile([[-3.0], [4]], 3)
    alpha, beta, error = form.hlrf(lambda u: plane, u, tolerance=1e-9, iterations=1)
    assert error == approx([2, 6.8 / 53**0.5, 6.6])  # across, along as an angle, and across
    assert beta == approx([2, 2, 2])
    assert approx(np.tile([0.6, -0.8], (3, 1))) == alpha.T


def test_the_iteration_finds_the_nearest_point_of_a_circle():
    """Failure is a disc of radius 10 about (5, 12), which is 13 from the origin."""
    centre, visited = np.array([[5.0], [12]]), []

    def linearise(u):
        visited.append(u)
        return ((u - centre) ** 2).sum(axis=0) - 100, 2 * (u - centre)

    alpha, beta, _ = form.hlrf(linearise, np.array([[1.0], [0]]), 1e-9, 100)
    assert (*alpha[:, 0], *beta) == approx((5 / 13, 12 / 13, 3))
    assert len(visited) < 30


def test_the_curvatures_of_a_turned_paraboloid():
    turn, kappa = stats.special_ortho_group.rvs(3, random_state=1), np.array([-0.1, 0.4])

    def g(u):
        v, *w = np.moveaxis(turn @ u, -2, 0)
        return 7 * (3 + (kappa[0] * w[0] ** 2 + kappa[1] * w[1] ** 2) / 2 - v)

    (found,), (directions,) = sorm.principal_curvatures(g, 3 * turn[:1].T, turn[:1].T, 0.01)
    assert found == approx(kappa)
    assert abs(turn[1:] @ directions) == approx(np.eye(2), abs=1e-8)
    psi, beta = stats.norm.pdf(3) / ndtr(-3), np.array([3.0])
    assert np.exp(sorm.breitung(beta, kappa[None])) == approx(ndtr(-3) / (0.7 * 2.2) ** 0.5)
    expected = ndtr(-3) / ((1 - 0.1 * psi) * (1 + 0.4 * psi)) ** 0.5
    assert np.exp(sorm.hohenbichler(beta, kappa[None])) == approx(expected)


def test_a_count_has_the_binomial_error_and_scipys_interval():
    assert list(monte_carlo.failures(lambda x: x - 1, np.arange, 3)) == [True, True, False]
    assert monte_carlo.estimate(20, 100) == approx((0.2, 0.04))
    for k in (0, 1, 20, 99, 100):
        expected = stats.binomtest(k, 100).proportion_ci()
        assert monte_carlo.clopper_pearson(k, 100) == approx(tuple(expected))


@pytest.mark.parametrize("scales", [[[1, 1], [1, 1]], [[1, 2], [0.8, 1]], [[2, 2], [2, 2]]])
def test_a_weight_is_the_ratio_of_two_densities(scales):
    h = importance.Mixture(np.array([[3.0, 0], [1, -2]]), np.array(scales), np.array([0.7, 0.3]))
    u = h.draw(5, np.random.default_rng(0))
    each = stats.norm.pdf(u[:, None], h.centres[..., None], h.scales[..., None]).prod(axis=0)
    expected, failed = stats.norm.pdf(u).prod(axis=0) / (h.shares @ each), np.arange(5) < 4
    terms = importance.terms(u, failed, h)
    assert terms == approx(expected * failed)
    assert importance.estimate(terms.sum(), terms @ terms, 5) == approx(
        (terms.mean(), stats.sem(terms))
    )


def test_the_chains_keep_a_normal_tail_as_it_is():
    rng = np.random.default_rng(0)
    u = stats.truncnorm.rvs(1, np.inf, size=(1, 20_000), random_state=rng)
    visited, margins, _ = subset.wander(lambda u: -u[0], u, -u[0], -1, 0.6, rng)
    assert (margins == -visited[0]).all()
    assert visited[0, -20_000:].mean() == approx(stats.truncnorm.mean(1, np.inf), abs=0.01)
    assert np.mean(visited[0, -20_000:] != u[0]) > 0.9


def test_the_last_level_counts_only_what_fails():
    u = np.arange(100.0)[None]
    assert subset.subset_simulation(lambda u: u[0] - 24, u, np.random.default_rng(0))[0] == 0.25


def test_the_samples_kept_from_a_run_all_fail():
    state = LimitState(lambda a: 2 - a, rc.Model({"a": rc.Normal(mean=0, std=1)}))
    rng = np.random.default_rng(0)
    assert by_size(state, rng.standard_normal((1, 2000)), rng)[1].min() >= 2


def test_independent_elements_and_their_bounds():
    p, nil = np.array([0.5, 0.2, 0.1]), np.zeros((3, 3))
    assert (systems.series(p), systems.parallel(p)) == approx((0.64, 0.01))
    assert systems.series(np.array([1e-30, 2e-30])) == approx(3e-30, rel=1e-12, abs=0)
    assert bounds.simple(p, nil) == approx((0.5, 0.64))
    assert bounds.simple(p, nil - 0.1) == approx((0.5, 0.8))
    pairs = np.tril(np.outer(p, p), -1)
    assert bounds.ditlevsen(p, pairs, pairs) == approx((0.5 + 0.1 + 0.03, 0.5 + 0.1 + 0.05))


def test_at_full_correlation_a_pair_is_the_rarer_failure():
    least, most = bounds.hand_pairs(np.array([2.0, 2]), np.array([3.0, 2]), np.ones(2))
    assert least == approx(ndtr([-3, -2]))
    assert most == approx(least)


def test_exclusive_events_add_up_to_sheppards_formula():
    """Two planes through the origin, at an angle theta: either fails on 1/2 + theta / 2 pi."""
    alpha = np.array([[1.0, 0], [0.6, 0.8]])
    assert systems.correlation(alpha) == approx(np.array([[1, 0.6], [0.6, 1]]))
    assert systems.correlation(np.array([[1 + 1e-12], [-1]])).tolist() == [[1, -1], [-1, 1]]
    events = [{0: True}, {0: False, 1: True}]
    pf, _ = systems.exclusive_sum(np.zeros(2), alpha, events, 1e-4)
    assert pf == approx(0.5 + np.arccos(0.6) / (2 * np.pi), rel=1e-3)
    pf, _ = systems.exclusive_sum(np.array([1.0, 2]), np.eye(2), events, 1e-4)
    assert pf == approx(1 - ndtr(1) * ndtr(2), rel=1e-3)


def test_the_gradient_of_one_margins_index_is_its_alpha():
    alpha = np.array([[0.6, -0.8]])
    normal, slope = systems.equivalent_alpha(lambda beta: 2 * sum(beta), 3.0, alpha, np.eye(2))
    assert (*normal, slope) == approx((0.6, -0.8, 2))


def test_a_fit_recovers_a_quadratic_and_a_line():
    assert surface.bucher_bourgund(2).tolist() == [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]
    x, pairs = surface.central_composite(2).T, [(0, 0), (1, 1), (0, 1)]
    assert np.linalg.norm(x, axis=0)[1:] == approx(2**0.5)  # in two variables, all on one circle
    assert x.T[5:].tolist() == [[1, 1], [1, -1], [-1, 1], [-1, -1]]
    coefficients, rank = surface.fit(
        x, 1 + 2 * x[0] - x[1] + 4 * x[1] ** 2 + 5 * x[0] * x[1], pairs
    )
    assert (*coefficients, rank) == approx((1, 2, -1, 0, 4, 5, 6))
    assert surface.quadratic(coefficients, np.array([2, 3]), pairs) == approx(68)
    assert surface.fit(np.array([[0.0, 1]]), np.array([2, 5]), [])[0] == approx([2, 3])


@pytest.mark.parametrize("unit", [1, -1, 1e-3])
@pytest.mark.parametrize(
    ("g_D", "t"), [(2, 1.25), (-2.5, 0.8), (9, 1.5), (-30, 0.5), (10, 0.5), (11, 0.5)]
)
def test_the_centre_moves_to_a_zero_that_is_near_and_otherwise_goes_back(unit, g_D, t):
    assert surface.next_centre(np.array([3, 4]), 10 * unit, g_D * unit) == approx([3 * t, 4 * t])


def test_unzipping_follows_the_windows_and_stops_at_a_mechanism():
    def next_hinges(branch):
        left = [k for k in range(3) if k not in [hinge.section for hinge in branch]]
        return [unzipping.Hinge(k, 1, k, None, None, "mechanism" if k == 1 else None) for k in left]

    def name(branch):
        return "".join(str(hinge.section) for hinge in branch)

    assert unzipping.unzip(next_hinges, [1, 5], list, name, list) == ["01", "02", "1"]
    assert unzipping.section_margins(np.array([[5]]), np.array([[2]])).tolist() == [[3], [7]]
    beta, alpha = unzipping.plane(np.array([10.0]), np.array([[3.0, -4]]))
    assert (*beta, *alpha[0]) == approx((2, -0.6, 0.8))


def test_fosdif_on_a_propped_cantilever_by_hand():
    """P = 60 gives -45 at A and 37.5 at B. A yields at P = 80, when B has 50; B at 96, and A 72."""
    paths, left = fosdif.fosdif(
        mu_P=np.array([60.0]),
        mu_R=np.array([60.0, 60]),
        sigma=np.array([7.0, 6]),
        influence=lambda path: np.array([[-0.75], [0.625]]),
        collapses=lambda path: len(path) == 2,
        goes_on=lambda path: True,
        cutoff=1e-9,
        max_branches=100,
    )
    assert left == 0
    assert paths == approx(
        {
            ((0, -1), (1, 1)): ndtr(-15 / 7) * ndtr(-10 / 6),
            ((1, 1), (0, -1)): ndtr(-22.5 / 6) * ndtr(12 / 7),
        }
    )


def test_only_the_dominant_load_grows():
    a, mu_P, mu_R = np.array([[0.02, 0.01], [0.03, -0.05]]), np.array([10.0, 30]), np.ones(2)
    # Section 0 has 0.2 + 0.3, so the second load adds 5/3 of itself: -2.5 at section 1.
    assert fosdif.load_to_yield(0, a @ mu_P, a, mu_P, mu_R) == approx([1, -1.2 - 2.5])
    assert fosdif.load_to_yield(0, a @ mu_P, -a, mu_P, mu_R) is None  # each load relieves it
    assert fosdif.load_to_yield(0, np.zeros(2), a, mu_P, mu_R) is None


def test_fosdif_loads_the_hinged_frame_and_counts_what_it_leaves():
    """Moments of 0.4, 0.2, 0.1 reach 1, 0.5, 0.25. With a hinge at 0 they reach 1, 1, 0.5."""

    def run(cutoff, max_branches=100):
        return fosdif.fosdif(
            mu_P=np.ones(1),
            mu_R=np.ones(3),
            sigma=np.full(3, 0.2),
            influence=lambda path: np.array([[0], [2], [1]] if path else [[0.4], [0.2], [0.1]]),
            collapses=lambda path: len(path) == 3,
            goes_on=lambda path: path[0][0] == 0,
            cutoff=cutoff,
            max_branches=max_branches,
        )

    first = ndtr(-3) * ndtr(-2.5) ** 2
    second = ndtr(-3) * ndtr(-3.75) * 1  # section 1 is then at twice its capacity: beta is -5
    paths, left = run(cutoff=0)
    assert left == 0
    assert paths == approx(
        {((0, 1), (1, 1), (2, 1)): first, ((0, 1), (2, 1), (1, 1)): second}, rel=1e-6, abs=0
    )
    assert run(cutoff=0, max_branches=0) == ({}, approx(ndtr([-3, -4, -4.5]).sum()))
    paths, left = run(cutoff=2)  # the third hinge at 1 comes first, and the other is too rare
    assert list(paths.values()) == approx([second], rel=1e-6, abs=0)
    assert left == approx(first, rel=1e-6, abs=0)
