# Needs only Python 3.11 or later, and make. `make help` lists the targets.
PYTHON ?= python3
VENV ?= .venv
SCALE ?= full
ARGS ?=

BIN := $(VENV)/bin
RUN := $(BIN)/run-exp
# pip does this for all but an editable install.
BYTECODE := $(BIN)/python -m compileall -q src
LOWEST := $(VENV)/lowest
PYTEST := -m pytest -q -rsfE -n auto --maxprocesses 4 --dist worksteal
PAPERS := sim-etfss ddms phima tso eego

# experiments/sim_etfss/table4.yaml is the target sim-etfss-table4.
tables = $(addprefix $(1)-,$(basename $(notdir $(sort \
	$(wildcard experiments/$(subst -,_,$(1))/[!_]*.yaml)))))

.PHONY: help demo test test-quick test-lowest repeatability lint bench paper lsgo-data $(PAPERS)
# Each command already uses every core.
.NOTPARALLEL:

help:
	@echo "make demo           compare ETFSS with SIM-ETFSS"
	@echo "make test           run the tests"
	@echo "make test-quick     leave out those that are marked slow"
	@echo "make test-lowest    run them with the lowest versions that pyproject.toml allows"
	@echo "make repeatability  check that no function or preset depends on compile order"
	@echo "make lint           ruff, mypy for Linux, Windows and macOS, and import rules"
	@echo "make bench          measure speed against other libraries"
	@echo "make paper          reproduce all five papers; add SCALE=quick for a short look"
	@echo "                    (ddms takes days in full, and also has SCALE=medium)"
	@echo "                    (its tablesA_* have SCALE=d50 and d100;"
	@echo "                    table6_N, grouped, ungrouped and dg)"
	@echo "                    ARGS='dry_run=true' prints the cost and runs nothing"
	@$(foreach paper,$(PAPERS),echo; echo "make $(paper), or one table:"; \
		echo $(call tables,$(paper)) | fold -s -w 77 | sed 's/^/  /';)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BYTECODE)
	@touch $@

# gkls has no wheel for some systems. Without it, EEGO's tables say that two rows are missing.
$(VENV)/.papers: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --editable '.[cec,elm]'
	-$(BIN)/python -m pip install --quiet --editable '.[gkls]'
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BYTECODE)
	@touch $(VENV)/.base $(VENV)/.papers $@

demo: $(VENV)/.base
	$(RUN) -m algo=etfss,sim_etfss benchmark=sphere,rastrigin,ackley out=outputs/demo $(ARGS)

# Tests that need the LSGO data, chromium or pdflatex are skipped without them, and are named.
test: $(VENV)/.dev
	-$(RUN) data lsgo
	$(BIN)/python $(PYTEST) $(ARGS)

test-quick: $(VENV)/.dev
	$(BIN)/python $(PYTEST) -m 'not slow' $(ARGS)

# pip cannot choose lowest versions, so uv does. It reads UV_DEFAULT_INDEX, not pip's settings.
$(LOWEST)/.dev: pyproject.toml
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet uv
	$(LOWEST)/bin/uv pip install --system-certs --python $(LOWEST)/bin/python \
		--resolution lowest-direct --editable '.[dev]'
	@touch $@

test-lowest: $(LOWEST)/.dev
	-$(LOWEST)/bin/run-exp data lsgo
	$(LOWEST)/bin/python $(PYTEST) $(ARGS)

repeatability: $(VENV)/.dev
	SKERRY_WHOLE_CATALOGUE=1 $(BIN)/python -m pytest -q tests/kernels/test_repeatability.py $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	printf '%s\n' linux win32 darwin | \
		xargs -P 3 -I {} $(BIN)/mypy --platform {} --cache-dir .mypy_cache/{}
	$(BIN)/lint-imports

# The official LSGO code is a peer only. It needs a C++ compiler, and is skipped without one.
$(VENV)/.peers: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet --editable '.[bench]' 'setuptools<81' wheel cython
	-$(BIN)/python -m pip install --quiet --no-build-isolation cec2013lsgo==2.2
	@touch $@

bench: $(VENV)/.peers lsgo-data
	$(BIN)/python -m benchmarks $(ARGS)

lsgo-data: $(VENV)/.base
	$(RUN) data lsgo

paper: $(PAPERS)

define paper_rules
$(1): $(call tables,$(1))
.PHONY: $(call tables,$(1))
$(call tables,$(1)): $(1)-%: $(VENV)/.papers
	$(RUN) experiment=$(subst -,_,$(1))/$$* scale=$(SCALE) $(ARGS)
endef
$(foreach paper,$(PAPERS),$(eval $(call paper_rules,$(paper))))

$(filter ddms-table6%,$(call tables,ddms)): lsgo-data
