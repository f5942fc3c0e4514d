"""A method that claims the probability gives a tight interval, or refuses."""

import pickle

import pytest
from scipy import stats

import relcore as rc

UNIFORM = rc.Model({"x": rc.Uniform(lower=0, upper=1)})


@pytest.mark.parametrize("failures", range(1, 20))
def test_a_count_is_an_answer_only_within_a_factor_of_two(failures):
    limit = sorted(UNIFORM.sample(1000, rng=0)["x"])[failures - 1]
    low, high = stats.binomtest(failures, 1000).proportion_ci()
    is_tight = failures / 2000 <= low and high <= failures / 500
    try:
        result, refused = rc.monte_carlo(lambda x: x - limit, UNIFORM, samples=1000, rng=0), False
    except rc.ConvergenceError as refusal:
        result, refused = refusal.result, True
    assert (result.pf, refused) == (failures / 1000, not is_tight)


def test_a_refusal_says_what_to_do_and_keeps_its_result_in_another_process():
    with pytest.raises(rc.ConvergenceError, match="Use more samples") as refusal:
        rc.monte_carlo(lambda x: x - 0.002, UNIFORM, samples=1000, rng=0)
    back = pickle.loads(pickle.dumps(refusal.value))
    assert (str(back), back.result.interval) == (str(refusal.value), refusal.value.result.interval)


def test_a_seed_is_a_whole_number_in_any_form():
    assert (UNIFORM.sample(3, rng=7.0)["x"] == UNIFORM.sample(3, rng=7)["x"]).all()
    for seed in (0.5, -1, "7"):
        with pytest.raises(ValueError, match="rng must be"):
            rc.monte_carlo(lambda x: x - 0.5, UNIFORM, samples=100, rng=seed)
