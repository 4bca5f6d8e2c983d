PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared
BIN := $(VENV)/bin

.PHONY: run test lint benchmark models

run: $(VENV)/.has-base
	$(BIN)/vaasi read examples/sample.png

test: $(VENV)/.has-test
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: $(VENV)/.has-test $(VENV)/.has-train
	$(BIN)/python benchmarks/run.py

models: $(VENV)/.has-train
	for model in tamil roman numerals scripts; do $(BIN)/python -m vaasi_models $$model --data $(DATA) || exit; done
	$(BIN)/python -m vaasi_models.glyphs --data $(DATA)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".$(if $(filter base,$*),,[$*])"
	touch $@
