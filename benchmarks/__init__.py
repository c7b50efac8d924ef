"""Measurements that need a clock, and so are inputs of the pipeline and not stages of it."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "notebooks"))  # for `support`
