PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared
BIN := $(VENV)/bin

.PHONY: run app test test-quick lint benchmark models constraints

run: $(VENV)/.has-base
	$(BIN)/vaasi read examples/sample.png

app: $(VENV)/.has-proof
	$(BIN)/vaasi app

test: $(VENV)/.has-test
	$(BIN)/pytest -n 2 --dist loadfile

test-quick: $(VENV)/.has-test
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: $(VENV)/.has-test $(VENV)/.has-train
	$(BIN)/python benchmarks/run.py

models: $(VENV)/.has-train
	for model in tamil roman numerals scripts; do $(BIN)/python -m vaasi_models $$model --data $(DATA) || exit; done
	$(BIN)/python -m vaasi_models.pages --data $(DATA)
	$(BIN)/python -m vaasi_models.structure --data $(DATA)
	$(BIN)/python -m vaasi_models.emphasis --data $(DATA)
	$(BIN)/python -m vaasi_models.glyphs --data $(DATA)

# Pins the newest versions that pyproject.toml allows, and installs nothing. PyTorch keeps its pin,
# since a release may change what training makes; edit that line to move it.
constraints: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --dry-run --ignore-installed --report - ".[test,lint]" \
		"$$(grep ^torch== constraints.txt)" \
		| $(BIN)/python .ci/pin_versions.py > $(VENV)/constraints.txt
	mv $(VENV)/constraints.txt constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".$(if $(filter base,$*),,[$*])"
	touch $@
