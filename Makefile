PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: reproduce test lab lint bench refresh stale

reproduce: $(READY)  ## run every notebook; the report is reproduced/index.html
	$(BIN)/lspt reproduce $(ARGS)

test: $(READY)  ## pytest, and nbval on the notebooks
	$(BIN)/pytest -n 2 --dist loadscope $(ARGS)

lab: $(READY)
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter lab notebooks/00_start_here.ipynb $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(READY)
	$(BIN)/python scripts/bench.py $(ARGS)

refresh: $(READY)  ## renew the committed notebooks, figures and tables
	$(BIN)/python scripts/outputs.py refresh $(ARGS)

stale: $(READY)  ## fail if they differ from a fresh run
	$(BIN)/python scripts/outputs.py check $(ARGS)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lspt needs Python 3.11 or newer; try: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
