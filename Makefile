PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
BENCHMARKS := two_by_two planning certificates one_sample plug_in odds_ratio clustered designs audit

.PHONY: setup demo test sweep lint bench tables confirm docs site package

setup: $(READY)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

demo: $(READY)
	@$(BIN)/python -m tools.demo

test: $(READY)
	$(BIN)/python -m pytest -q -n auto --dist worksteal

sweep: $(READY)
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m sweep

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)
	@for name in $(BENCHMARKS); do OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.$$name || exit; done

tables: $(READY)
	$(BIN)/python -m tools.build_tables $(TABLES)

confirm: $(READY)
	$(BIN)/python -m proofs.confirm $(TABLES)
	$(BIN)/python -m tools.build_tables --index

docs: $(READY)
	$(BIN)/python -m tools.write_reference
	$(BIN)/python -m tools.write_stubs

site: $(READY)
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

package: $(READY)
	$(BIN)/python -m tools.try_package $(FORMS)
