PYTHON ?= python3
BENCHMARKS ?= peers ablation scale bound kernel campaign start baselines references populations pace timed

# An active conda environment is used as it is, unless it is conda's own base.
ENV := $(if $(filter-out base,$(CONDA_DEFAULT_ENV)),$(CONDA_PREFIX))
ENV := $(or $(ENV),.venv)
export PATH := $(abspath $(ENV))/bin:$(PATH)

.PHONY: paper repro test setup lab benchmark

# What the paper has, from nothing: Tables I to III, the plots and the Wilcoxon tests.
paper: setup
	$(ENV)/bin/dvc repro --force tables plots wilcoxon

# Every result, from nothing.
repro: setup
	$(ENV)/bin/dvc repro --force

test: setup
	$(ENV)/bin/ruff check
	$(ENV)/bin/ruff format --check
	$(ENV)/bin/mypy
	$(ENV)/bin/pytest
	$(ENV)/bin/pytest --nbval-lax --nbval-current-env notebooks
	$(ENV)/bin/dvc status -q || { $(ENV)/bin/dvc status; echo "Stale results: run dvc repro."; exit 1; }

# From the top folder, where the notebooks' links lead and their pairing is set.
lab: setup
	$(ENV)/bin/jupyter lab --LabApp.default_url=/lab/tree/notebooks/01_walkthrough.ipynb $(OPTIONS)

# Some of them: make benchmark BENCHMARKS="bound race_huge" OPTIONS="--tsplib FOLDER"
RACES = $(filter race_%,$(BENCHMARKS))
benchmark: setup
	$(if $(filter peers race_%,$(BENCHMARKS)),$(ENV)/bin/pip install -q -c requirements.txt -e ".[peers]")
	for name in $(filter-out race_%,$(BENCHMARKS)); do \
		$(ENV)/bin/python -m benchmarks.$$name $(OPTIONS) || exit; done
	$(if $(RACES),$(ENV)/bin/python -m benchmarks.peers $(RACES) $(OPTIONS))

# The stamp is the checkout's, since several checkouts can share a conda environment.
STAMP := .dvc/tmp/installed-in-$(notdir $(ENV))
setup: $(STAMP)

$(STAMP): requirements.txt pyproject.toml $(ENV)/bin/pip
	$(ENV)/bin/pip install -q -r requirements.txt -e .
	test -e .git || $(ENV)/bin/dvc config --local core.no_scm true
	mkdir -p $(@D) && touch $@

.venv/bin/pip:
	$(PYTHON) -m venv .venv
