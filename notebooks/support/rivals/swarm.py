"""What PSO and C3DPSO share: particles that remember their own best tours and the swarm's.

The bench's slots hold each particle's tour, then each one's best, then the swarm's best.
"""

from abcgsx.core.kernels.jit import helper, inlined
from support.rivals.bench import Bench, New, keep, keep_if_shorter

PARTICLES = 30  # in the sources


def slots(particles: int) -> int:
    return 2 * particles + 1


@inlined
def own_best(bench: Bench, particle: int) -> int:
    return len(bench.tours) // 2 + particle


@inlined
def swarm_best(bench: Bench) -> int:
    return len(bench.tours) - 1


@inlined
def parents(bench: Bench, particle: int) -> tuple[int, int, int]:
    return particle, own_best(bench, particle), swarm_best(bench)


@helper
def land(bench: Bench, particle: int, new: New) -> None:
    """Move a particle to the new tour, better or not."""
    keep(bench, particle, new)
    for best in (own_best(bench, particle), swarm_best(bench)):
        keep_if_shorter(bench, best, new)
