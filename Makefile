# Every target installs what it needs in .venv, and no more. It needs Python 3.11 or later.
PYTHON ?= python3
PORT ?= 8000
VENV := .venv
PROGRAMS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := $(VENV)/$(PROGRAMS)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c requirements.txt
UV := $(BIN)/python -m uv pip install --quiet --python $(VENV) -c requirements.txt
LOWEST ?= _build/lowest
COURSE ?= grading
GRADING = "$(FILE)" --course "$(COURSE)" $(if $(ROSTER),--roster "$(ROSTER)")
# uv compiles nothing, so without bytecode each of the many processes would compile all it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help book chapter serve lab pdf course handouts marks assignment grades formgrader \
	sync test test-slow test-all lint lint-js check-book \
	check-install check-lowest check-wheels benchmark mutants check-checks requirements clean

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-14s %s\n", $$1, $$2}'

# .venv/.book stands for the extra `book` of pyproject.toml, and so on. uv is much quicker than
# pip, but does not read pip's settings, such as a mirror. So where it fails, pip takes over.
$(VENV)/.%: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("twct needs Python 3.11 or later: make PYTHON=python3.11 ..." if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(PIP) uv && $(UV) -e ".[$*]" || $(PIP) -e ".[$*]"
	touch $@

book: $(VENV)/.book ## run the chapters that have changed, and write _build/html/index.html
	@$(BIN)/python scripts/notebooks.py check
	@$(BIN)/python -m scripts.book

chapter: $(VENV)/.book ## run and write one page alone: make chapter N=3, N=lab1 or N=notation
	@test -n "$(N)" || { echo "Say which page, as in: make chapter N=3"; exit 1; }
	@$(BIN)/python -m scripts.book $(N)

serve: book ## serve the book on this computer, which the playground needs
	$(BIN)/python -m scripts.serve $(PORT)

lab: $(VENV)/.lab ## open the chapters in JupyterLab
	$(BIN)/jupyter-lab --LabApp.default_url=/lab/tree/book

pdf: $(VENV)/.book ## write _build/latex/twct.pdf (needs xelatex and latexmk)
	@command -v xelatex >/dev/null && command -v latexmk >/dev/null || { echo "The PDF needs xelatex and latexmk, which come with TeX Live."; exit 1; }
	@$(BIN)/python scripts/notebooks.py check
	$(BIN)/jupyter-book build . --all --warningiserror --nitpick --keep-going --builder latex
	cd _build/latex && latexmk -pdf -dvi- -ps- -silent -halt-on-error twct.tex

course: book ## write handouts, labs, solutions, slides and figures to course/
	$(BIN)/python -m scripts.course solutions
	$(BIN)/python -m scripts.course write

handouts: book ## write the notebooks without solutions to handouts/
	$(BIN)/python -m scripts.course handouts

marks: $(VENV)/.book ## mark returned notebooks, which runs their code: make marks FOLDER=returned
	$(BIN)/python -m scripts.course mark "$(FOLDER)" --exercises "$(EXERCISES)"

assignment: $(VENV)/.grading ## set homework: make assignment FILE=book/assignments/lecture1.toml ROSTER=class.csv
	@$(BIN)/python -m scripts.grading set $(GRADING)

grades: $(VENV)/.grading ## grade it, which runs the students' code: make grades FILE=... DOWNLOAD=submissions.zip
	@$(BIN)/python -m scripts.grading grade $(GRADING) $(if $(DOWNLOAD),--download "$(DOWNLOAD)")

formgrader: $(VENV)/.grading ## mark the proofs by hand, in nbgrader's pages
	cd "$(COURSE)" && "$(CURDIR)/$(BIN)/jupyter-lab" --allow-root --LabApp.default_url=/formgrader/gradebook

sync: $(VENV)/.book ## rewrite each chapter's notebook from its script
	$(BIN)/python scripts/notebooks.py sync

test: export TWCT_EXAMPLES ?= $(if $(CI),60,20)
test: $(VENV)/.dev ## run the quick tests
	$(BIN)/python -m pytest -n auto

test-slow: $(VENV)/.dev ## run the planted faults and the other long tests
	$(BIN)/python -m pytest -n auto -m "slow and not built"

# A file's tests share a worker, and so their fixtures. The folders of long tests come early.
test-all: $(VENV)/.dev book ## do the work of test, test-slow and check-book in one run
	$(BIN)/python -m scripts.course solutions
	$(BIN)/python -m pytest -n auto -m "" --dist loadfile --no-loadscope-reorder

lint: $(VENV)/.dev ## check style, types, layers, and that the notebooks hold no outputs
	$(BIN)/python scripts/notebooks.py check-clean
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	@if command -v npm >/dev/null || test -n "$$CI"; then $(MAKE) --no-print-directory lint-js; \
	else echo "There is no npm, so the JavaScript was not checked."; fi

lint-js: browser/node_modules/.package-lock.json
	npm --prefix browser run --silent check

browser/node_modules/.package-lock.json: browser/package-lock.json
	npm --prefix browser ci --ignore-scripts --no-audit --loglevel=error

check-book: $(VENV)/.dev book ## build the book, run it again, and test its pages in a browser
	$(BIN)/python -m scripts.course solutions
	$(BIN)/python -m pytest -n auto -m built

check-install: $(VENV)/.dev ## install the wheel and the last commit in new environments, and run them
	$(BIN)/python scripts/check_install.py

check-lowest: $(VENV)/.dev ## run the library's tests on the lowest versions that pyproject.toml allows
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile --quiet --python $(LOWEST) --resolution lowest-direct \
		pyproject.toml --extra notebook -o $(LOWEST)/pins.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) -r $(LOWEST)/pins.txt -e ".[test]"
	$(LOWEST)/$(PROGRAMS)/python -m pytest -n auto -m "not built" @tests/library.txt

check-wheels: $(VENV)/.dev ## ask whether any install needs a compiler on Linux, Windows or macOS
	$(BIN)/python scripts/check_wheels.py

benchmark: $(VENV)/.dev $(VENV)/.benchmark ## compare with CP-SAT: make benchmark INSTANCES=folder
	$(BIN)/python -m benchmarks $(INSTANCES)

mutants: $(VENV)/.mutants ## see how many of 200 mutants the tests kill
	$(BIN)/python -m scripts.mutants

check-checks: $(VENV)/.dev ## see that the exercises' checks reject mutants of the solutions
	$(BIN)/python -m tests.exercises.mutants

requirements: ## pin what pyproject.toml asks for (needs uv)
	uv pip compile --quiet --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make requirements" pyproject.toml --extra dev -o requirements.txt

clean: ## remove the built book
	rm -rf _build
