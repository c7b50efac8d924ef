import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from abcgsx import Instance, load, reference, solve


def make_instance(kind, n, seed):
    rng = np.random.default_rng(seed)
    if kind == "no triangle inequality":
        upper = np.triu(rng.integers(1, 100, (n, n)), 1)
        return Instance.from_matrix(upper + upper.T)
    points = rng.integers(0, 5, (n, 2)) if "ties" in kind else rng.random((n, 2)) * 100
    return Instance.from_coordinates(points, "euclidean" if "real" in kind else "EUC_2D")


def assert_same_run(instance, **options):
    tour, history = reference.abc_gsx(instance.distances.tolist(), **options)
    result = solve(instance, preset="paper", **options)
    assert (result.tour, result.history.tolist()) == (tour, history)


KINDS = ["whole", "real", "whole with ties", "real with ties", "no triangle inequality"]


@settings(max_examples=150)
@given(
    kind=st.sampled_from(KINDS),
    n=st.integers(1, 26),
    seed=st.integers(0, 2**32 - 1),
    bees=st.integers(2, 6),
    onlookers=st.none() | st.integers(0, 7),
    limit=st.none() | st.integers(0, 12),
    two_opt=st.sampled_from(["sweep", "none", "full"]),
    polish_random=st.booleans(),
    neighbour=st.sampled_from(["random", "next"]),
)
def test_the_kernel_is_the_reference_under_every_reading(kind, n, seed, **options):
    assert_same_run(make_instance(kind, n, seed), seed=seed, cycles=25, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_they_still_agree_after_clones_and_scouts(kind, monkeypatch):
    sizes, shuffled = [], reference.shuffled
    monkeypatch.setattr(
        reference, "shuffled", lambda c, rng: sizes.append(len(c)) or shuffled(c, rng)
    )
    assert_same_run(make_instance(kind, 30, 1), seed=1, bees=4, cycles=300)
    assert sizes.count(30) > 4  # more random tours than bees: scouts flew
    assert sizes.count(0) > 100  # children with no random remainder, as clones have


def test_they_agree_on_a_real_instance():
    assert_same_run(load("kroA100"), seed=7, bees=5, cycles=25)
