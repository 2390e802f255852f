PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The tests start many commands. Without bytecode, each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE
SERVER_TESTS := $(BIN)/python -m pytest tests/database -m "not install"
TWO_PROCESSES := -n 2 --dist loadgroup
# With two processes and Neo4j on a small machine, the libraries' own threads only get in each other's way.
test test-slow test-long: export OPENBLAS_NUM_THREADS := 1
test test-slow test-long: export POLARS_MAX_THREADS := 1

.PHONY: demo test lint test-slow test-long test-servers test-faults test-install test-lowest test-wheels data accuracy questions speed knowledge

demo: $(VENV)/.installed
	"$(BIN)/mdsmine-db" load example:yeast
	"$(BIN)/mdsmine-db" mine
	"$(BIN)/mdsmine-db" query 'MATCH (c:Complex {network: $$network, run: $$run}) RETURN c.rank, c.size, c.status, c.known_as ORDER BY c.rank LIMIT 20'
	"$(BIN)/mdsmine-db" report --output "$(CURDIR)/example-yeast.html"

test: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest $(TWO_PROCESSES) $(ARGS)

lint: $(VENV)/.installed-dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

test-slow: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest $(TWO_PROCESSES) -m slow $(ARGS)

EXAMPLES ?= 300
test-long: $(VENV)/.installed-dev
	MDSMINE_TEST_EXAMPLES=$(EXAMPLES) "$(BIN)/python" -m pytest -n 2 tests/loaders/test_resaved.py tests/loaders/test_documents.py $(ARGS)

test-servers: $(VENV)/.installed-dev
	$(SERVER_TESTS) --neo4j 5.26.30
	$(SERVER_TESTS) --neo4j 2026.08.1 --cypher 5
	$(SERVER_TESTS) --neo4j 2026.08.1 --cypher 25

test-faults: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest tests/database/test_faults.py -m slow --campaign
	"$(BIN)/python" -m pytest -m damage

test-install: $(VENV)/.installed-dev
	"$(BIN)/python" -m pytest -m install

test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/python -m pip install -q uv
	.venv-lowest/bin/uv pip install -q --python .venv-lowest --resolution lowest-direct -e ".[dask,dev]"
	NUMBA_CACHE_DIR=.venv-lowest/kernels .venv-lowest/bin/python -m pytest -m "not install" $(ARGS)

PLATFORMS := x86_64-manylinux_2_28 aarch64-manylinux_2_28 aarch64-apple-darwin x86_64-apple-darwin x86_64-pc-windows-msvc
test-wheels: $(VENV)/.installed
	"$(BIN)/python" -m pip install -q uv
	for platform in $(PLATFORMS); do for python in 3.11 3.13; do \
	  echo "$$platform, Python $$python"; \
	  MACOSX_DEPLOYMENT_TARGET=14.0 "$(BIN)/uv" pip compile -q pyproject.toml --extra dask --only-binary :all: \
	    --python "$(BIN)/python" --python-platform $$platform --python-version $$python >/dev/null || exit 1; \
	done; done

# The folder with a copy of the real files. Without one, they are downloaded.
FROM ?= $(or $(MDSMINE_TEST_DATA),$(wildcard ../shared/data))
FETCH = "$(BIN)/python" -m benchmarks.data $(if $(FROM),--from "$(FROM)")
data: $(VENV)/.installed
	$(FETCH)

# A file that cannot be had stops only the tables that need it.
accuracy questions speed: $(VENV)/.installed-dev
	-$(FETCH)
	"$(BIN)/python" -m compileall -q mdsmine loaders procedures
	"$(BIN)/python" -m benchmarks.$@ $(ARGS)

knowledge: $(VENV)/.installed
	"$(BIN)/python" -m scripts.knowledge $(ARGS)

# Python compiles a module when it is first imported, and most modules of the libraries never are.
$(VENV)/.installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mdsmine needs Python 3.11 or newer: make PYTHON=python3.11")'
	test -x "$(BIN)/python" || $(PYTHON) -m venv "$(VENV)"
	"$(BIN)/python" -m pip install -q --no-compile -e .
	touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	"$(BIN)/python" -m pip install -q -e ".[dask,dev]"
	touch $@
