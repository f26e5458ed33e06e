PYTHON ?= python3
CORES ?= 8
UV_VERSION := 0.13.15
LOCK := envs/requirements.lock
SLURM_LOCK := envs/slurm.lock
BIN := .venv/bin
READY := .venv/.ready
# Off the path of other runs, since Snakemake loads every plugin each time that it starts.
SLURM_PLUGIN := .venv/slurm

.PHONY: all setup test test-slow lint format test-install test-slurm validate recovery bench \
	bench-stages inspect docs example lock clean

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

# Whole cold runs and simulation studies.
test-slow: $(READY)
	$(BIN)/pytest --numprocesses 2 --dist loadscope -m "slow and not study"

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
# With ALL=1, it runs all four examples from the wheel.
test-install: $(READY)
	bash tests/install.sh

# Looks the reports over in Chromium and as PDF pages. It takes RESULTS="results/NAME ...".
inspect: $(READY)
	$(BIN)/python tests/support/inspection.py $(or $(RESULTS),results/jbg_redleg results/jbg_published)

# Starts a one-node Slurm on loopback, and compares a study run through it with a local run.
test-slurm: $(READY) $(SLURM_PLUGIN)/.ready
	PYTHONPATH="$(abspath $(SLURM_PLUGIN))$${PYTHONPATH:+:$$PYTHONPATH}" \
		bash tests/cluster/one_node.sh $(BIN)/pytest -s tests/cluster/through_slurm.py

$(SLURM_PLUGIN)/.ready: $(SLURM_LOCK) | $(READY)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --require-hashes \
		--no-deps --target $(SLURM_PLUGIN) -r $(SLURM_LOCK)
	touch $@

# Runs the studies of the public reference data, which docs/validation.md lists. It takes SKIP.
validate: $(READY)
	@test -n "$(DATA)" || { echo "Name the folder of reference data: make validate DATA=DIR"; exit 1; }
	$(BIN)/prawnstock validate "$(DATA)" $(addprefix --skip ,$(SKIP))

# Measures how well the whole chain recovers a simulated truth, and runs the longest studies.
recovery: $(READY)
	$(BIN)/python benchmarks/recovery.py
	$(BIN)/pytest -s -m study
	$(BIN)/prawnstock validate . --case redleg_coverage --output results/coverage

# Each stage beside its peer. It takes CASES="split glm", DATA=DIR and QUICK=1.
bench: $(READY)
	$(BIN)/python benchmarks/run.py peers $(CASES) $(if $(DATA),--data "$(DATA)") $(if $(QUICK),--quick)

# Whole runs, and each stage at the usual size and at ten times it. It takes CASES and QUICK.
bench-stages: $(READY)
	$(BIN)/python benchmarks/run.py stages $(CASES) $(if $(QUICK),--quick)

# Writes the rule files, and the pages of settings and tables, from the declarations.
docs: $(READY)
	$(BIN)/python docs/generate.py
	$(BIN)/python workflow/generate.py

# Writes the simulated inputs of jbg_redleg again.
example: $(READY)
	$(BIN)/prawnstock simulate resources/jbg_redleg --force

lock: $(READY)
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 \
		--constraint envs/constraints.txt --generate-hashes --no-header --output-file $(LOCK)
	all=$$($(BIN)/uv pip compile --quiet pyproject.toml --extra slurm --universal \
		--python-version 3.11 --generate-hashes --no-header --no-annotate --constraint $(LOCK)) && \
		echo "$$all" | awk '/^[a-z]/ { keep = /slurm/ } keep' > $(SLURM_LOCK)

clean:
	rm -rf results .snakemake
