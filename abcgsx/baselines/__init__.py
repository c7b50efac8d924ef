"""Two textbook algorithms to compare yours with, and the 2-opt that they share."""

from abcgsx.baselines.ants import ant_system
from abcgsx.baselines.iterated import iterated_local_search
from abcgsx.baselines.local_search import two_opt

__all__ = ["ant_system", "iterated_local_search", "two_opt"]
