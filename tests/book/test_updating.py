"""The chapter "Evidence and Bayesian updating": its copies of the tie and the girder."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtri

from tests.book.cells import run
from tools.book import Book


@pytest.fixture(scope="module")
def page():
    return Book().page("updating")


@pytest.fixture(scope="module")
def girder(page):
    return run(page, "= Girder(", "def margin(")


def test_the_tie_is_that_of_the_chapter_on_time(page):
    theirs = Book().page("time-evidence").parameters
    shared = page.parameters.keys() & theirs.keys()
    assert {"mean_R", "load_location", "kinds"} <= shared
    assert {n: page.parameters[n].value for n in shared} == {n: theirs[n].value for n in shared}


def test_a_rusting_tie_that_has_stood_fails_as_often_as_simulated_ones(page):
    """Against a count of ties, each followed through its own fifty winters."""
    names = run(page, "= Tie(", "def updated", "def stands")
    rng, stands = np.random.default_rng(0), names["stands"]
    strength = names["R"].from_standard(rng.normal(size=(200_000, 1)))
    passes = strength * (1 - 0.004 * np.arange(50)) > rng.gumbel(100, 10, (200_000, 50))
    counted = 1 - passes.all(axis=1).sum() / passes[:, :30].all(axis=1).sum()
    found = names["updated"](1 - stands(31, 50, 0.004), stands(1, 30, 0.004))
    assert found == approx(counted, rel=0.03)


def test_the_girder_is_the_middle_girder_of_the_papers_model(girder, paper_model):
    paper = paper_model("yang-kim-2021")
    g, whole = paper.BRIDGE.whole_problem("B-CS", "3 to 7")
    theirs = whole.sample(200_000, rng=0)
    ours = girder["studies"].lives(girder["eight"], girder["rust"])
    assert list(ours) == list(theirs)
    for name in ours:
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-9, atol=1e-12)
    rust = paper.corrosion("B-CS", "3 to 7")
    assert girder["rust"].sf(2000, [30, 75]) == approx(rust.sf(2000, [30, 75]))
    assert girder["last_age"] == paper.BRIDGE.life

    d, psi = ours.pop("d"), ours.pop("psi")
    for year in (0, 1, 30, 75):
        margins = girder["margin"](d * year**psi, year, **ours)
        np.testing.assert_allclose(margins, g(year=year, **theirs), atol=1e-6)


def test_the_shortcut_of_one_maximum_is_that_of_counted_girders(girder):
    """Against girders that each meet one heaviest past truck, and then one of a year."""
    rc, margin, rng = girder["rc"], girder["margin"], np.random.default_rng(1)
    truck = rc.Gumbel(location=420, scale=60)  # heavy, so that a count will do
    parts = girder["eight"], girder["rust"]
    x = girder["studies"].lives(*parts)
    found = girder["studies"].with_one_maximum(girder["middle"], margin, truck, *parts)
    d, psi, _ = x.pop("d"), x.pop("psi"), x.pop("M_truck")
    past, coming = rng.gumbel([420 + 60 * np.log(30), 420], 60, (len(d), 2)).T
    stood = margin(d * 30**psi, 50, M_truck=past, **x) > 0
    falls = margin(d * 31**psi, 50, M_truck=coming, **x) <= 0
    assert found == approx(falls[stood].mean(), rel=0.1)


def test_relcore_updates_the_old_tie_as_the_chapters_integrals_do(page):
    """The chapter says that the two agree, and that half the mean strength is a conflict."""
    marks = "= Tie(", "def updated", "def stands", "def old_tie", "def today", "odd = "
    names = run(page, *marks)
    found, mean = names["found"], names["updated"](names["r"], names["both"])
    for life, exact in [(names["old_tie"](), names["later"]), (found, names["by_hand"])]:
        assert life.cumulative[-1] == approx(exact, rel=0.04)  # four times its `cov`
    assert found.updated.mean["R"] == approx(mean, rel=0.005)
    assert "conflict" not in [note.kind for note in found.notes]
    assert "conflict" in [note.kind for note in names["odd"].notes]


def test_the_sampled_table_that_stands_in_for_sorm_agrees_with_a_count(girder):
    margin, eight, losses = girder["margin"], girder["eight"], np.array([0, 8000, 20_000])
    table = girder["studies"].sampled_table(margin, eight, [50], losses)
    sample = eight.sample(400_000, rng=1)
    counted = [-ndtri((margin(loss, 50, **sample) <= 0).mean()) for loss in losses]
    assert table.conditional[0] == approx(counted, abs=0.03)


def test_the_chapter_needs_no_file_from_another_folder(page):
    assert [name for name in page.files if name.startswith("..")] == []
