PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BENCHMARKS ?= kernel scale campaign peers

.PHONY: repro test setup lab benchmark

# Every result, from nothing.
repro: setup
	.venv/bin/dvc repro --force

test: setup
	.venv/bin/ruff check
	.venv/bin/ruff format --check
	.venv/bin/mypy
	.venv/bin/pytest
	.venv/bin/pytest --nbval-lax --nbval-current-env notebooks
	.venv/bin/dvc status -q || { .venv/bin/dvc status; echo "Stale results: run dvc repro."; exit 1; }

lab: setup
	.venv/bin/jupyter lab notebooks

# One at a time: make benchmark BENCHMARKS=kernel
benchmark: setup
	$(if $(filter peers,$(BENCHMARKS)),.venv/bin/pip install -q -c requirements.txt -e ".[peers]")
	for name in $(BENCHMARKS); do .venv/bin/python -m benchmarks.$$name || exit; done

setup: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	.venv/bin/pip install -q -r requirements.txt -e .
	test -e .git || .venv/bin/dvc config --local core.no_scm true
	touch $@
