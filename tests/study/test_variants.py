import numpy as np

import abcgsx
from abcgsx import reference
from abcgsx.settings import resolve
from abcgsx.study import variants
from abcgsx.study.campaign.runner import plan_jobs

BASE = abcgsx.Settings(preset="paper", bees=5, cycles="2n")


def test_ablations_make_equally_many_children():
    settings = [resolve(v.settings, 51) for v in variants.paper_ablations(BASE).values()]
    assert {(s.bees + s.onlookers) * s.cycles for s in settings} == {10 * 102}


def test_each_variant_is_another_search():
    base = abcgsx.Settings(preset="paper", bees=5, cycles=100, limit=30)
    chosen = variants.paper_ablations(base) | variants.tuned_ablations(
        abcgsx.Settings(bees=8, cycles=150, limit=15)
    )
    runs = variants.run_variants(chosen, [abcgsx.load("lin318")], runs=3, seed=1)
    outcomes = {tuple(part.length) + tuple(part.best_cycle) for _, part in runs.groupby("variant")}
    assert len(outcomes) == len(chosen)


def test_the_view_from_within_matches_the_plain_colony():
    instance = abcgsx.Instance.random(25, seed=1)
    (job,), d, clones = plan_jobs([instance], 1, BASE, seed=1), instance.distances.tolist(), []

    def update(own, other, rng):
        child = reference.sweep(reference.gsx(own, other, reference.below(25, rng), rng), d)
        clones.append(reference.canonical(child) in map(reference.canonical, (own, other)))
        return child

    colony = reference.forage(
        lambda rng: reference.shuffled(range(25), rng),
        lambda tour: 1 / reference.tour_length(tour, d),
        update,
        bees=5,
        onlookers=5,
        limit=125,
        rng=np.random.default_rng(job.seed),
    )
    distinct = [len({tuple(reference.canonical(t)) for t in next(colony)[1]}) for _ in range(50)]
    for row in variants.watch_colonies([job]).itertuples():
        assert row.distinct_tours == distinct[row.cycle - 1]
        assert row.clone_share_so_far == round(np.mean(clones[: 10 * row.cycle]), 4)
