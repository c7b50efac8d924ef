"""`python -m abcgsx` is the `abcgsx` command."""

from abcgsx.cli.main import script

script()
