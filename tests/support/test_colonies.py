import numpy as np

import abcgsx
from abcgsx import reference
from abcgsx.study.campaign.jobs import run_seed
from support import colonies


def test_the_view_from_within_matches_the_plain_colony():
    instance = abcgsx.Instance.random(25, seed=1)
    d, clones, random_tours = instance.distances.tolist(), [], []

    def random_tour(rng):
        random_tours.append(len(clones) // 10)  # the cycle
        return reference.shuffled(range(25), rng)

    def update(own, other, rng):
        child = reference.sweep(reference.gsx(own, other, reference.below(25, rng), rng), d)
        clones.append(reference.canonical(child) in map(reference.canonical, (own, other)))
        return child

    colony = reference.forage(
        random_tour,
        lambda tour: 1 / reference.tour_length(tour, d),
        update,
        bees=5,
        onlookers=5,
        limit=25,
        rng=np.random.default_rng(run_seed(1, instance.name, 1)),
    )
    distinct = [len({tuple(reference.canonical(t)) for t in next(colony)[1]}) for _ in range(50)]
    watched = colonies.watch(instance, 1, 1, None, preset="paper", bees=5, cycles="2n", limit=25)
    scouts = random_tours[5:]
    assert watched.first_scout.min() == scouts[0]
    for row in watched.itertuples():
        assert row.distinct_tours == distinct[row.cycle - 1]
        assert row.clone_share_so_far == np.mean(clones[: 10 * row.cycle])
        assert row.scouts == sum(cycle <= row.cycle for cycle in scouts)
