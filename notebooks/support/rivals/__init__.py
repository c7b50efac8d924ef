"""Reconstructions of the paper's four rivals, and the contest in which they meet ABC-GSX.

`docs/rivals.md` says what is known of each rival, and what we chose.
"""
