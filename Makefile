PYTHON ?= python3
DATA ?= ../shared/data
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Python compiles the modules that are used, which are a small part of all, unless it is told to keep none.
PIP_INSTALL := $(BIN)/python -m pip install --quiet $(if $(PYTHONDONTWRITEBYTECODE),,--no-compile)

.PHONY: demo test test-shared test-apart test-rest test-clients test-lowest chromium debian-chromium lint format docs wheel scoreboard weights

demo: $(VENV)/.installed
	$(BIN)/sameas demo

# Two at a time, the longest first. The rest has all the tests that read the demo, so that it is run only once for them.
REST := tests/explore tests/graph tests/loaders tests/names

# The tests start many processes, each of which would compile everything anew.
test test-clients: export PYTHONDONTWRITEBYTECODE :=
test:
	@$(MAKE) --no-print-directory --jobs 2 chromium
ifdef ARGS
	$(BIN)/pytest $(ARGS)
else
	@$(MAKE) --no-print-directory --jobs 2 --keep-going test-shared test-apart test-rest lint
endif

test-shared: $(VENV)/.installed-dev
	$(BIN)/pytest -q -m "not apart" $(addprefix --ignore ,$(REST))

test-rest: $(VENV)/.installed-dev
	$(BIN)/pytest -q -m "not apart" -p no:cacheprovider $(REST)

test-apart: $(VENV)/.installed-dev
	$(BIN)/pytest -q -m apart -p no:cacheprovider

# Slow, and so not a part of `test`: OpenRefine as a client, PostgreSQL as a source, llama.cpp as a server, and current
# releases of Neo4j. The first three and Maven must be installed.
test-clients: chromium
	$(BIN)/pytest -q tests/clients

# The oldest version of each dependency that pyproject.toml allows, in an environment of its own.
test-lowest: $(VENV)/.installed-dev
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(VENV)/lowest
	$(BIN)/uv pip install --quiet --python $(VENV)/lowest --resolution lowest-direct --editable '.[dask,parquet,sql]'
	SAMEAS_TEST_PYTHON=$(VENV)/lowest/$(notdir $(BIN))/python $(BIN)/pytest -q tests/lowest

# The tests of pages need it. As root on Debian, such as in CI, it comes from apt; elsewhere from Playwright.
HAS_CHROMIUM := [ -n "$$SAMEAS_TEST_CHROMIUM$$(which chromium chromium-browser google-chrome 2>/dev/null)" ]

chromium: $(VENV)/.installed-dev debian-chromium
	@$(HAS_CHROMIUM) || $(BIN)/playwright install chromium

debian-chromium:
	@if ! $(HAS_CHROMIUM) && [ "$$(id -u)" = 0 ] && [ -f /etc/debian_version ]; then \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends chromium >/dev/null; fi

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/.installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

docs: $(VENV)/.installed
	$(BIN)/python scripts/commands.py

scoreboard: $(VENV)/.installed-dev
	@PYTHONPATH=benchmarks $(BIN)/python -m scoreboard $(DATA) $(ARGS)

weights: $(VENV)/.installed-dev
	@PYTHONPATH=benchmarks $(BIN)/python -m scoreboard.refit $(DATA) $(ARGS)

wheel: $(BIN)/python
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir dist .

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("sameas needs Python 3.11 or later. Try: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	@echo "Installing sameas into $(VENV)"
	$(PIP_INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(PIP_INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.installed
