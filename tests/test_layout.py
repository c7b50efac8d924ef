"""The package stays small where the paper is, and its imports run one way."""

from pathlib import Path

from imports import ROOT, imported_by

# A part may import itself, and the parts in the rows below its own.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"study"},
    {"solver"},
    {"loader"},
    {"paper", "baselines", "extras"},
    {"core", "reference", "renamed"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}
FRONT = "abcgsx/__init__.py"  # the public names, each imported on first use
MODULES = sorted({str(path.relative_to(ROOT)) for path in ROOT.glob("abcgsx/**/*.py")} - {FRONT})


def part(path):
    """Such as "core" or "solver". What is outside the package has none."""
    top, below, *_ = Path(path).parts
    return Path(below).stem if top == "abcgsx" else None


def test_imports_run_one_way():
    against = [
        (module, other)
        for module in MODULES
        for other in imported_by(module) - {FRONT}
        if part(other) != part(module) and DEPTH.get(part(other), -1) <= DEPTH[part(module)]
    ]
    assert not against


def test_only_the_command_needs_extras_to_start():
    eager = [
        module
        for module in MODULES
        if part(module) not in ("extras", "cli")
        and "extras" in map(part, imported_by(module, on_demand=False))
    ]
    assert not eager


def test_the_method_and_its_core_have_at_most_2800_lines():
    method = [module for module in MODULES if part(module) in ("reference", "paper", "core")]
    assert sum(len((ROOT / module).read_text().splitlines()) for module in method) <= 2800
