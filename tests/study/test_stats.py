from itertools import combinations, product

import numpy as np
import pytest
from scipy.stats import ttest_ind_from_stats

from abcgsx.study import stats


def test_holm_by_hand():
    assert stats.holm([0.04, 0.01, 0.03, 0.005, 0.9]) == pytest.approx(
        [0.09, 0.04, 0.09, 0.025, 0.9]
    )


def test_signed_rank_against_all_choices_of_signs():
    d = np.array([-6.0, -5, 4, -3, -2, 1, 0])
    sums = [np.dot(signs, range(1, 7)) for signs in product([0, 1], repeat=6)]
    test = stats.signed_rank(d, "less")
    assert test == pytest.approx((np.mean(np.array(sums) <= 5), (16 - 5) / 21))


@pytest.mark.parametrize(("n", "least"), [(3, 0.25), (4, 0.125), (5, 0.0625), (6, 0.03125)])
def test_the_smallest_p_is_reached_when_all_signs_agree(n, least):
    d = -np.arange(1, n + 1)
    assert stats.smallest_p(d, sides=2) == stats.signed_rank(d, "two-sided").p_value == least


def test_rank_sum_against_all_splits():
    first, second = np.array([1, 2, 5]), np.array([3, 4, 6, 7])
    as_low = np.mean([sum(split) <= first.sum() for split in combinations(range(1, 8), 3)])
    effect = np.sign(second[:, None] - first).mean()
    assert stats.rank_sum(first, second) == pytest.approx((2 * as_low, effect))


def test_no_spread_gives_answers_and_not_nan():
    same = np.full(100, 7542)
    assert stats.signed_rank(same - 7542, "less") == stats.rank_sum(same, same) == (1, 0)
    assert stats.mean_interval(same, 0.05, 100, seed=0) == (7542, 7542)
    assert stats.equivalence(same * 0.0, 0, 100, 0.5, 0.05).verdict == "equivalent"


def test_the_bootstrap_interval_is_near_the_normal_one():
    values = np.random.default_rng(0).normal(size=400)
    reach = 1.96 * values.std() / 20
    expected = values.mean() - reach, values.mean() + reach
    assert stats.mean_interval(values, 0.05, 5000, seed=0) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("shift", "spread", "verdict"),
    [
        (0, 1, "equivalent"),
        (0.2, 0.3, "equivalent and different"),
        (0.5, 1, "different"),
        (0.2, 3, "inconclusive"),
    ],
)
def test_each_verdict_allows_for_the_noise_on_both_sides(shift, spread, verdict):
    ours = np.tile([-spread, spread], 50) + shift
    test, sd = stats.equivalence(ours, 0, 100, 0.5, 0.05), ours.std(ddof=1)
    assert test.verdict == verdict
    assert test.p_different == pytest.approx(
        ttest_ind_from_stats(shift, sd, 100, 0, sd, 100).pvalue, abs=1e-3
    )
    assert (test.p_equivalent < 0.05) == (test.inner_low > -0.5 and test.inner_high < 0.5)
