PYTHON ?= python3
CXX ?= c++
# Tests often wait for a timer or another process, so it takes four to keep two cores busy.
WORKERS ?= 4
BIN := .venv/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
QUICKFIX := quickfix==1.16.0
WHEELS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/venue/wheels

.PHONY: install demo test pytest test-quick test-oldest lint bench specs

install: .venv/.installed

demo: .venv/.installed
	@$(BIN)/venue demo

test: lint pytest

# With PYTHONDONTWRITEBYTECODE set, each worker and each new interpreter would compile the source again.
pytest: .venv/.installed-for-tests
	env -u PYTHONDONTWRITEBYTECODE $(BIN)/pytest --numprocesses $(WORKERS) --dist worksteal

test-quick: .venv/.installed-for-tests
	$(BIN)/pytest --numprocesses auto --dist worksteal -m "not server and not exhaustive"

# Pins each dependency to its lower bound, in an environment of its own.
test-oldest: .venv/.quickfix
	$(PYTHON) -m venv --clear .venv-oldest
	sed -nE '/^dependencies/,/^]/s/^ *"([a-z0-9-]+)(\[.*\])?>=([0-9.]+).*/\1==\3/p' pyproject.toml > .venv-oldest/bounds.txt
	.venv-oldest/bin/pip install --quiet --find-links "$(WHEELS)" --constraint .venv-oldest/bounds.txt --editable '.[test]'
	.venv-oldest/bin/pytest --numprocesses $(WORKERS) --dist worksteal

lint: .venv/.installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.installed-for-tests
	@$(PIP) install --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python -m benchmarks.speed

# Writes fix_specs/ and the dealers' message tables from the one definition of each message.
specs: .venv/.installed
	$(BIN)/python -m venue.fix.spec

.venv/.quickfix:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "venue needs Python 3.11 or later. Name one with: make PYTHON=python3.12" >&2; exit 1; }
	@$(PYTHON) -m venv .venv
	@mkdir -p "$(WHEELS)"
	@$(PIP) install --no-index --only-binary :all: --find-links "$(WHEELS)" $(QUICKFIX) 2>/dev/null || { \
		command -v $(firstword $(CXX)) >/dev/null || \
			{ echo "QuickFIX needs a C++ compiler. Install g++ or clang and try again." >&2; exit 1; }; \
		echo "Compiling QuickFIX. This takes about three minutes, once: the wheel is kept in $(WHEELS)"; \
		CFLAGS="-O1 -g0" CXXFLAGS="-O1 -g0" $(PIP) wheel --no-deps --wheel-dir "$(WHEELS)" $(QUICKFIX) && \
		$(PIP) install --no-index --find-links "$(WHEELS)" $(QUICKFIX); }
	@touch $@

.venv/.installed: .venv/.quickfix pyproject.toml constraints.txt hatch_build.py venue/fix/codec/scanning.pyx
	@echo "Installing venue into .venv"
	@$(PIP) install --constraint constraints.txt --editable .
	@touch $@

.venv/.installed-for-tests: .venv/.installed
	@echo "Installing the test tools"
	@$(PIP) install --constraint constraints.txt --editable '.[test]'
	@touch $@
