"""The textbook's equations by themselves, against closed forms."""

import numpy as np
from pytest import approx
from scipy.special import ndtr

from relcore.frames import textbook


def test_unzipping_follows_the_windows_and_stops_at_a_mechanism():
    def next_hinges(branch):
        left = [k for k in range(3) if k not in [hinge.section for hinge in branch]]
        return [textbook.Hinge(k, 1, k, None, None, "mechanism" if k == 1 else None) for k in left]

    def name(branch):
        return "".join(str(hinge.section) for hinge in branch)

    assert textbook.unzip(next_hinges, [1, 5], list, name, list) == ["01", "02", "1"]
    assert textbook.section_margins(np.array([[5]]), np.array([[2]])).tolist() == [[3], [7]]
    beta, alpha = textbook.plane(np.array([10.0]), np.array([[3.0, -4]]))
    assert (*beta, *alpha[0]) == approx((2, -0.6, 0.8))


def test_fosdif_on_a_propped_cantilever_by_hand():
    """P = 60 gives -45 at A and 37.5 at B. A yields at P = 80, when B has 50; B at 96, and A 72."""
    paths, left = textbook.fosdif(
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
    assert textbook.load_to_yield(0, a @ mu_P, a, mu_P, mu_R) == approx([1, -1.2 - 2.5])
    assert textbook.load_to_yield(0, a @ mu_P, -a, mu_P, mu_R) is None  # each load relieves it
    assert textbook.load_to_yield(0, np.zeros(2), a, mu_P, mu_R) is None


def test_fosdif_loads_the_hinged_frame_and_counts_what_it_leaves():
    """Moments of 0.4, 0.2, 0.1 reach 1, 0.5, 0.25. With a hinge at 0 they reach 1, 1, 0.5."""

    def run(cutoff, max_branches=100):
        return textbook.fosdif(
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
