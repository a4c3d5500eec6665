PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint docs bench

demo: .venv/core
	$(BIN)/gofpower reproduce power_jss_table3 --out demo

test: .venv/test
	$(BIN)/python -m pytest -n auto --maxprocesses 8 --dist loadgroup

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python docs/check_examples.py

docs: .venv/docs
	$(BIN)/python docs/make_site.py

# For example: make bench SECTIONS="first baseline" COMMIT=HEAD~3 ROUNDS=5
bench: .venv/core
	$(BIN)/python benchmarks/run_all.py $(SECTIONS) $(COMMIT:%=--commit %) $(ROUNDS:%=--rounds %)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/test .venv/lint .venv/docs: .venv/%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dask,gui,$*]"
	touch $@ .venv/core
