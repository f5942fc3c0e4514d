PYTHON ?= python3
# The benchmarks' peers need Python 3.12 or later.
BENCH_PYTHON ?= $(PYTHON)
export PATH := $(CURDIR)/.venv/bin:$(PATH)
# The matrices here are small, and threads only slow them.
export OPENBLAS_NUM_THREADS := 1
# In the tests, glibc keeps the memory of one large array for the next.
test check: export MALLOC_MMAP_MAX_ := 0
test check: export MALLOC_TRIM_THRESHOLD_ := 536870912

MAKEFLAGS += --no-print-directory

PYTEST := .venv/bin/pytest --numprocesses logical --maxprocesses 4

.PHONY: book preview check test lab refresh format pdf slides bench mutate

book: .venv/ready
	rm -rf _build
	.venv/bin/jupyter-book build . --warningiserror --nitpick --keep-going
	@echo "Open file://$(CURDIR)/_build/html/index.html"

preview: .venv/ready
	.venv/bin/python -m tools.preview $(CHAPTER)

check: .venv/ready
	@$(MAKE) lint types
	.venv/bin/python -m tools.check $(SINCE)

# nbval runs each notebook once, and the site that the browser tests read is built from those runs.
# The unit tests run beside that chain, and take the cores whenever it waits or uses only one.
test: .venv/ready
	@$(MAKE) lint
	@$(MAKE) -j3 types test-code test-site NOTEBOOKS=book

.PHONY: lint types test-notebooks test-build test-site test-code
lint: .venv/ready
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .

types: .venv/ready
	.venv/bin/mypy
	.venv/bin/python -m tools.typecheck

test-notebooks: .venv/ready
	$(PYTEST) --dist loadfile $(or $(NOTEBOOKS),book) -p tests.keep_runs --nbval \
		--nbval-current-env --nbval-cell-timeout 300 --nbval-sanitize-with tests/sanitize.cfg

test-build: test-notebooks
	rm -rf _build/test
	.venv/bin/jupyter-book build . --path-output _build/test --warningiserror --nitpick -q

test-site: test-build
	RELCORE_SITE=_build/test/_build/html $(PYTEST) -p no:nbval --dist worksteal tests/site

test-code: .venv/ready
	$(PYTEST) -p no:nbval --dist worksteal tests --ignore tests/site

lab: .venv/ready
	.venv/bin/jupyter lab --notebook-dir=. book/intro.ipynb

refresh: .venv/ready
	.venv/bin/python -m tools.refresh $(NOTEBOOKS)

format: .venv/ready
	.venv/bin/python -m tools.format
	.venv/bin/ruff format --exclude '*.ipynb' .

pdf: book
	.venv/bin/python -m tools.pdf

.PHONY: handouts
# The shell reads these from the environment, so a space or a quote in one does no harm.
handouts: .venv/ready
	@.venv/bin/python -m tools.handouts --students="$$STUDENTS" --chapters="$$CHAPTERS" \
		--seed="$$SEED" --headings="$$HEADINGS" --encoding="$$ENCODING" --out="$$OUT" \
		--checks="$$CHECKS"

slides: .venv/ready
	@.venv/bin/python -m tools.slides.pdf --chapters="$$CHAPTERS"

bench: .venv-bench/ready
	.venv-bench/bin/python -m benchmarks $(PARTS)

mutate: .venv-mutate/ready
	nice .venv-mutate/bin/python -m tools.mutate $(FILES)

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info < (3, 11) and sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@

.venv-bench/ready: benchmarks/requirements.txt pyproject.toml
	@$(BENCH_PYTHON) -c 'import sys; sys.version_info < (3, 12) and sys.exit("Pystra 2 needs Python 3.12 or later: make bench BENCH_PYTHON=python3.12")'
	$(BENCH_PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --disable-pip-version-check -r benchmarks/requirements.txt
	touch $@

.venv-mutate/ready: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv-mutate
	.venv-mutate/bin/python -m pip install --quiet --disable-pip-version-check -r requirements.txt mutmut==3.10.0
	touch $@
