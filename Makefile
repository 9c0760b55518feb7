PYTHON ?= python3
BIN := .venv/bin
ARGS ?=

.PHONY: demo test bench fuzz accessibility lint lock

demo: .venv/installed
	$(BIN)/leakpath demo $(ARGS)

# Three processes for two cores, since the tests of servers spend much of their time waiting.
test: .venv/installed-dev
	$(BIN)/pytest -n 3 $(ARGS)

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

fuzz: .venv/installed-dev
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[fuzz]'
	LEAKPATH_TEST_FUZZ_ROUNDS=5000 $(BIN)/pytest -n 2 tests/test_fuzzed_files.py tests/test_fuzzed_forms.py tests/fuzz_api.py

accessibility: .venv/installed-dev
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[accessibility]'
	$(BIN)/pytest -s tests/accessibility.py

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint --check --quiet frontend/templates
	$(BIN)/mypy
	$(BIN)/lint-imports
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/python manage.py makemigrations --check --dry-run

lock:
	uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--output-file constraints.txt pyproject.toml

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Leakpath needs Python 3.11 or newer. Name one with PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@ .venv/installed
