PYTHON ?= python3
CORES ?= 8
UV_VERSION := 0.13.15
LOCK := envs/requirements.lock
BIN := .venv/bin
READY := .venv/.ready

.PHONY: all setup test test-slow lint format test-install validate recovery bench docs example lock clean

all: $(READY)
	$(BIN)/snakemake --cores $(CORES) all

setup: $(READY)

$(READY): $(LOCK) pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "prawnstock needs Python 3.11 or later: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --require-hashes -r $(LOCK)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --no-build-isolation --editable .
	touch $@

# Each of the workflow's jobs would otherwise compile the source, where Python keeps no bytecode.
test: $(READY)
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest --numprocesses 2 --dist loadscope -m "not slow"

# Whole cold runs and simulation studies. Run them before a release.
test-slow: $(READY)
	$(BIN)/pytest --numprocesses 2 --dist loadscope -m slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/lint-imports

format: $(READY)
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(BIN)/snakefmt Snakefile workflow

# Installs a wheel, and the last commit by its git URL, outside the checkout, and runs a study.
test-install: $(READY)
	bash tests/install.sh

# Runs the studies of the public reference data, which docs/validation.md lists.
validate: $(READY)
	@test -n "$(DATA)" || { echo "Name the folder of reference data: make validate DATA=DIR"; exit 1; }
	$(BIN)/prawnstock validate "$(DATA)"

# Measures how well the whole chain recovers a simulated truth.
recovery: $(READY)
	$(BIN)/python benchmarks/recovery.py

# Ratios of speed and memory, each measured within one run.
bench: $(READY)
	$(BIN)/python benchmarks/ingestion.py
	$(BIN)/python benchmarks/workflow.py
	$(BIN)/python benchmarks/mse.py
	$(BIN)/python benchmarks/diagnostics.py
	$(BIN)/python benchmarks/sizes.py
	$(BIN)/python benchmarks/standardisation.py $(DATA)

# Writes the settings and tables pages from the models and schemas.
docs: $(READY)
	$(BIN)/python docs/generate.py

# Writes the simulated inputs of jbg_redleg again.
example: $(READY)
	$(BIN)/prawnstock simulate resources/jbg_redleg --force

lock: $(READY)
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 \
		--generate-hashes --no-header --output-file $(LOCK)

clean:
	rm -rf results .snakemake
