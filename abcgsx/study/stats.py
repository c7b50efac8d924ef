"""The statistical tests, with a defined answer also where the runs have no spread."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats


class Test(NamedTuple):
    p_value: float
    effect: float  # rank-biserial: +1 if the first side is always shorter, -1 if never


class Equivalence(NamedTuple):
    difference: float
    low: float  # the interval that decides "different"
    high: float
    inner_low: float  # the narrower one that decides "equivalent"
    inner_high: float
    p_different: float
    p_equivalent: float
    verdict: str


def holm(p_values: ArrayLike) -> NDArray:
    """Holm's step-down correction."""
    p = np.asarray(p_values, float)
    order, adjusted = np.argsort(p, kind="stable"), np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted


def signed_rank(differences: ArrayLike, alternative: str) -> Test:
    """Wilcoxon's signed-rank test. Zero differences are dropped, as he did."""
    d = np.asarray(differences, float)
    d = d[d != 0]
    if not len(d):
        return Test(1.0, 0.0)
    ranks = stats.rankdata(abs(d))
    p_value = stats.wilcoxon(d, alternative=alternative).pvalue
    return Test(float(p_value), float(-(ranks * np.sign(d)).sum() / ranks.sum()))


def smallest_p(differences: ArrayLike, sides: int) -> float:
    """The least p that a signed-rank test can give: the chance that all the signs agree."""
    return min(1.0, sides / 2 ** int(np.count_nonzero(differences)))


def rank_sum(first: NDArray, second: NDArray) -> Test:
    """Wilcoxon's rank-sum (Mann-Whitney) test, two-sided."""
    if np.ptp(np.concatenate([first, second])) == 0:
        return Test(1.0, 0.0)
    u, p_value = stats.mannwhitneyu(first, second)
    return Test(float(p_value), float(1 - 2 * u / (len(first) * len(second))))


def mean_interval(values: NDArray, alpha: float, resamples: int, seed: int) -> tuple[float, float]:
    """A percentile bootstrap interval of the mean."""
    if np.ptp(values) == 0:
        return float(values[0]), float(values[0])
    low, high = stats.bootstrap(
        (values,),
        np.mean,
        confidence_level=1 - alpha,
        n_resamples=resamples,
        method="percentile",
        rng=np.random.default_rng(seed),
    ).confidence_interval
    return float(low), float(high)


def equivalence(ours: NDArray, mean: float, runs: int, margin: float, alpha: float) -> Equivalence:
    """Our mean against another `mean` of so many `runs`, whose spread is taken to equal ours.

    "Different" is a two-sided t-test; "equivalent" is two one-sided t-tests against the margin.
    """
    difference, n = float(ours.mean() - mean), len(ours)
    if n < 2:
        return Equivalence(difference, *[math.nan] * 6, "inconclusive")  # type: ignore[call-arg,arg-type]
    noise = ours.std(ddof=1) * math.sqrt(1 / n + 1 / runs) if np.ptp(ours) else 0.0
    if noise:
        t = stats.t(n - 1, scale=noise)
        wide, narrow = t.isf(alpha / 2), t.isf(alpha)
        p_different, p_equivalent = 2 * t.sf(abs(difference)), t.sf(margin - abs(difference))
    else:
        wide = narrow = 0.0
        p_different, p_equivalent = float(abs(difference) < 1e-9), float(abs(difference) >= margin)
    found = ["equivalent"] * int(p_equivalent < alpha) + ["different"] * int(p_different < alpha)
    bounds = (difference - wide, difference + wide, difference - narrow, difference + narrow)
    verdict = " and ".join(found) or "inconclusive"
    return Equivalence(difference, *bounds, p_different, p_equivalent, verdict)
