"""Run a notebook as a pipeline stage, and save it with the same bytes every time."""

import argparse
import sys
from pathlib import Path

from abcgsx.core.errors import InputError


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the notebook's .py file")
    parser.add_argument("keys", nargs="*", metavar="[NAME=]KEY", help="parameters in params.yaml")
    parser.add_argument("--out", type=Path, help="make only the runs, in this folder")
    options = parser.parse_args()

    # jsonschema does without this checker of web addresses, whose import takes over a second.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    from .running import make_runs, read_parameters, rebuild

    try:
        parameters = read_parameters(Path("params.yaml"), options.keys)
        if options.out:
            make_runs(options.source, parameters, options.out)
        else:
            rebuild(options.source, parameters)
    except InputError as error:
        print(f"{options.source}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
