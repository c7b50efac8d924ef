"""What PSO and C3DPSO share: particles that remember their own best tours and the swarm's."""

from numpy.random import Generator

from abcgsx.core.kernels.jit import helper, inlined
from support.rivals.bench import Bench, New, keep, keep_if_shorter, random_start

PARTICLES = 30
# The bench's slots: each particle's tour, then each one's best, then the swarm's best.
SWARM_BEST = 2 * PARTICLES
SLOTS = SWARM_BEST + 1


@inlined
def own_best(particle: int) -> int:
    return PARTICLES + particle


@helper
def scatter(bench: Bench, rng: Generator) -> None:
    """Give each particle a random tour."""
    for particle in range(PARTICLES):
        if not bench.record.halt[0]:
            land(bench, particle, random_start(bench, rng))


@helper
def land(bench: Bench, particle: int, new: New) -> None:
    """Move a particle to the new tour, better or not."""
    keep(bench, particle, new)
    for best in (own_best(particle), SWARM_BEST):
        keep_if_shorter(bench, best, new)
