"""The published method, and nothing else."""
