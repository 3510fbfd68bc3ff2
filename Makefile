PYTHON ?= $(shell for p in python3.11 python3 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
PACKAGES := escapement_site surveys estimates reports
# Tests start hundreds of processes, and each would otherwise compile the whole project again.
export PYTHONDONTWRITEBYTECODE =
PIP := $(BIN)/python -m pip --disable-pip-version-check install --quiet
PYTEST := $(BIN)/pytest -n 2 --dist loadgroup
PYTEST_UNLOCKED := bin/pytest -n 2 --dist loadgroup
READER_TESTS := tests/surveys/sheets tests/surveys/maps/test_files.py tests/surveys/maps/test_lines.py \
	tests/reports/test_formats.py tests/reports/test_fonts.py
# Between them, these put each of the other dependencies to work.
LIBRARY_TESTS := tests/estimates/methods/cjs/test_reference.py tests/estimates/test_passage_command.py \
	tests/reports/test_season_report.py tests/surveys/records/test_browsing.py \
	tests/surveys/setup/test_signing_in.py \
	tests/processes/test_serve.py::test_a_first_start_prints_a_sign_in_runs_jobs_and_ends_cleanly_on_ctrl_c

# A new environment, $(1), resolved by uv's strategy $(2). The tests' tools may change no version.
define environment
$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(1)
$(BIN)/uv pip install --quiet --python $(1) --resolution $(2) --editable .
$(BIN)/uv pip freeze --quiet --python $(1) --exclude-editable > $(1)/versions.txt
$(BIN)/uv pip install --quiet --python $(1) --constraint $(1)/versions.txt \
	hypothesis odfpy openpyxl pypdf pytest pytest-django pytest-xdist requests xlwt
endef

.PHONY: install run dev format test test-slow test-postgres test-lowest test-newest check check-js benchmark release-backup release-interface release-data lock

install: .venv/installed

run: install
	$(BIN)/escapement serve --examples $(ARGS)

# The same server and worker, restarted whenever a file changes. Their data are in .dev/.
dev: .venv/dev-installed
	ESCAPEMENT_HOME=$${ESCAPEMENT_HOME:-.dev} $(BIN)/watchfiles --sigint-timeout 15 \
		"$(BIN)/escapement serve --examples $(ARGS)" $(PACKAGES) templates static docs

format: .venv/dev-installed
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format .

test: .venv/dev-installed
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: .venv/dev-installed
	$(PYTEST) -m "slow and not postgres_only" $(ARGS)

# On a PostgreSQL that is started for the purpose.
test-postgres: .venv/dev-installed
	$(BIN)/python -m tests.processes.services $(PYTEST) \
		-m "not (no_database or slow) or both_databases or postgres_only" $(ARGS)

# Past the lock: on the lowest version of each dependency that pyproject.toml allows, and the newest.
test-lowest: .venv/dev-installed
	$(call environment,.venv-lowest,lowest-direct)
	.venv-lowest/$(PYTEST_UNLOCKED) $(READER_TESTS) $(LIBRARY_TESTS) $(ARGS)

test-newest: .venv/dev-installed
	$(call environment,.venv-newest,highest)
	.venv-newest/$(PYTEST_UNLOCKED) $(READER_TESTS) $(ARGS)

check: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DATABASE_URL=sqlite://:memory: $(BIN)/escapement makemigrations --check --dry-run

# Needs Node 18 or later, which nothing else does.
check-js: node_modules/.package-lock.json
	npm run --silent check

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund --loglevel error

benchmark: .venv/dev-installed
	$(BIN)/python -m benchmarks $(ARGS)

# A small backup of this version, which every later one must restore whole.
release-backup: .venv/dev-installed
	mkdir -p tests/processes/releases
	export ESCAPEMENT_HOME=$$(mktemp -d) DATABASE_URL= REDIS_URL= && \
		$(BIN)/python -m tests.processes.seed && \
		$(BIN)/escapement backup tests/processes/releases/$$($(BIN)/escapement --version).zip && \
		rm -r "$$ESCAPEMENT_HOME"

# What a release offers, and what it stores. RELEASE is its checkout, with `make install` done.
RELEASE ?= .
RELEASED = tests/releases/$$($(RELEASE)/$(BIN)/escapement --version)
release-interface: .venv/dev-installed
	mkdir -p $(RELEASED)
	REDIS_URL= $(RELEASE)/$(BIN)/python -m tests.releases.interface $(RELEASE) $(RELEASED)/interface.json

release-data: .venv/dev-installed
	mkdir -p $(RELEASED)
	$(BIN)/python -m tests.releases.stored $(RELEASE) $(RELEASED)

# Needs uv. The lock files hold names and versions only.
lock:
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml -o requirements.lock
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		pyproject.toml --extra dev --constraint requirements.lock -o requirements-dev.lock

# If the Python that made .venv has since been removed, the link to it leads nowhere.
$(BIN)/python: ;

.venv/installed: pyproject.toml requirements.lock $(if $(realpath $(BIN)/python),,$(BIN)/python)
	@test -n "$(PYTHON)" || { echo "Escapement needs Python 3.11 or later."; exit 1; }
	@# A failed attempt leaves a .venv with a python and no pip. That one is made afresh.
	$(BIN)/python -m pip --version >/dev/null 2>&1 || { rm -rf .venv && $(PYTHON) -m venv .venv; } || \
		{ echo "Python could not make .venv. On Debian or Ubuntu, install python3-venv. Then try again."; exit 1; }
	$(PIP) -r requirements.lock
	$(PIP) --no-deps --editable .
	$(BIN)/python -m compileall -q $(PACKAGES)
	touch $@

.venv/dev-installed: .venv/installed requirements-dev.lock
	$(PIP) -r requirements-dev.lock
	touch $@
