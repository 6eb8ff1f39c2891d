# Each target does its own set-up: the virtual environment, the dependencies and the compiling.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The folder of public benchmark models, with a subfolder per set. Optional for `make test`.
export SIMPLEXD_DATA ?=
MODELS ?= $(if $(SIMPLEXD_DATA),$(SIMPLEXD_DATA)/netlib)

# Images often set this, but the tests start hundreds of processes that would each compile anew.
unexport PYTHONDONTWRITEBYTECODE

PACKAGES := $(VENV)/packages.stamp
COMPILED := build/compiled.sha256
TOOLS := $(VENV)/tools.stamp
CHECKED := build/checked
SANITISED := build/sanitised
DECLARATIONS := $(shell find service -name '*.pxd')
COMPILED_SOURCES := $(DECLARATIONS) $(wildcard $(DECLARATIONS:.pxd=.py) $(DECLARATIONS:.pxd=.pyx))
PYTEST := $(BIN)/pytest --quiet --numprocesses 3 --dist loadfile --no-loadscope-reorder
SOLVER_TESTS := $(addprefix tests/,native linalg simplex presolve interior structure proof analysis editing formats)
# What needs no server, database or browser.
QUICK_TESTS := $(SOLVER_TESTS) tests/model tests/test_bundler.py tests/web/test_units.py
# ARGS may name test files. The checked build then runs only those of them that are about the solver.
NAMED_TESTS := $(filter tests%,$(ARGS))
CHECKED_TESTS := $(if $(NAMED_TESTS),$(filter $(addsuffix %,$(SOLVER_TESTS)),$(NAMED_TESTS)),$(SOLVER_TESTS))
# Coverage cannot see into compiled modules, so its report leaves them out.
UNMEASURED = $(shell echo $(DECLARATIONS:.pxd=.py) | tr ' ' ,)
WEB_TOOLS := node_modules/tools.stamp

.PHONY: serve check test coverage lint build checked sanitised openapi wheels typescript bench bench-large bench-verdicts bench-what-if bench-service bench-in-process bench-jobs bench-traffic bench-reading faults fuzz misreading clean

serve: build
	$(BIN)/simplexd serve $(ARGS)

check: build lint
	SIMPLEXD_DATA= $(PYTEST) -m "not slow" $(QUICK_TESTS)

test: build $(TOOLS) $(if $(CHECKED_TESTS),checked)
	$(PYTEST) $(ARGS)
	$(if $(CHECKED_TESTS),PYTHONPATH=$(CHECKED)/service SIMPLEXD_CHECKED=1 \
		$(PYTEST) $(CHECKED_TESTS) $(filter-out tests%,$(ARGS)))

coverage: build $(TOOLS)
	rm -rf build/coverage && mkdir -p build/coverage
	$(BIN)/coverage run -m pytest --quiet --numprocesses 3 --dist loadfile $(ARGS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage html --quiet --omit "$(UNMEASURED)"
	$(BIN)/coverage report --omit "$(UNMEASURED)"

lint: $(TOOLS) $(WEB_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=service $(BIN)/lint-imports
	npx eslint service/simplexd/web tests/web
	npx tsc

openapi: build
	$(BIN)/python -m simplexd.api.schema.export > openapi/openapi.json

# For example: make wheels PYTHONS="python3.11 python3.12 python3.13"
wheels: $(TOOLS)
	VENV=$(VENV) sh scripts/build-wheels.sh $(or $(PYTHONS),$(PYTHON))

# Generates types from the schema, compiles the example with them, and lints the schema. It needs npm.
typescript:
	mkdir -p build/typescript
	cp examples/typescript/* build/typescript
	cd build/typescript && npm install --silent --no-package-lock \
		&& npx openapi-typescript ../../openapi/openapi.json -o simplexd.d.ts \
		&& npx tsc --strict --module nodenext --target es2022 bakery.ts \
		&& REDOCLY_TELEMETRY=off REDOCLY_SUPPRESS_UPDATE_NOTICE=true npx redocly lint ../../openapi/openapi.json

bench: build $(TOOLS)
	@test -n "$(MODELS)" || { echo "Name a folder of MPS files: make bench MODELS=path"; exit 2; }
	$(BIN)/python -m benchmarks.solvers $(MODELS) $(ARGS)

# The hard and energy sets, and models of the shapes that applications produce, beside the best peer.
bench-large: build $(TOOLS)
	@test -n "$(SIMPLEXD_DATA)" || { echo "Name the folder of the sets in SIMPLEXD_DATA"; exit 2; }
	$(BIN)/python -m benchmarks.families build/families --seed $(or $(SEED),0)
	for models in $(SIMPLEXD_DATA)/hard build/families $(SIMPLEXD_DATA)/energy; do \
		$(BIN)/python -m benchmarks.solvers $$models --best-peer --time-limit 20 $(ARGS) || exit; done

bench-verdicts: build $(TOOLS)
	$(BIN)/python -m benchmarks.verdicts $(ARGS)

bench-what-if: build $(TOOLS)
	@test -n "$(MODELS)" || { echo "Name a folder of MPS files: make bench-what-if MODELS=path"; exit 2; }
	$(BIN)/python -m benchmarks.resolving $(MODELS)
	$(BIN)/python -m benchmarks.stored

bench-service: build $(TOOLS)
	$(BIN)/python -m benchmarks.service $(ARGS)

bench-in-process: build $(TOOLS)
	$(BIN)/python -m benchmarks.in_process

bench-jobs: build $(TOOLS)
	$(BIN)/python -m benchmarks.jobs

bench-traffic: build $(TOOLS)
	$(BIN)/python -m benchmarks.traffic

bench-reading: build $(TOOLS)
	$(BIN)/python -m benchmarks.reading

fuzz: $(TOOLS) checked
	for reader in mps lp lp_solve algebra json basis; do \
		PYTHONPATH=$(CHECKED)/service $(BIN)/python -m benchmarks.fuzz $$reader $(ARGS) || exit; done

misreading: build $(TOOLS)
	$(BIN)/python -m benchmarks.misreading $(ARGS)

faults: build $(TOOLS)
	$(BIN)/python -m benchmarks.faults $(ARGS)

build: $(COMPILED)

$(PACKAGES): pyproject.toml constraints.txt
	@PYTHON="$(PYTHON)" sh scripts/check-tools.sh
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet -c constraints.txt cython setuptools wheel
	@echo "Installing the dependencies and compiling the solver; this takes a minute or two."
	$(BIN)/pip install --quiet -c constraints.txt --no-build-isolation --editable ".[postgres]"
	touch $@ $(COMPILED)

# Tests, linters and benchmarks need much that serving does not. Most of its modules are never imported.
$(TOOLS): $(PACKAGES)
	$(BIN)/python scripts/list_extras.py > $(VENV)/extras.txt
	$(BIN)/pip install --quiet --no-compile -c constraints.txt -r $(VENV)/extras.txt
	touch $@

$(WEB_TOOLS): package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

$(COMPILED): $(PACKAGES) setup.py bundler.py $(COMPILED_SOURCES)
	@test -f $@ -a -z "$(filter-out $(PACKAGES),$?)" || $(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

# The bounds-checked build is a copy of the tree with other array types; see native/memory.py.
checked: $(PACKAGES)
	$(BIN)/python scripts/copy_for_checking.py $(CHECKED) --checked
	cd $(CHECKED) && SIMPLEXD_CHECKED=1 $(abspath $(BIN))/python setup.py --quiet build_ext --inplace

# The solver's tests on the shipped arrays and allocator, under AddressSanitizer and UBSan. Python
# never frees all that it has, so leaks are not looked for. HiGHS needs the C++ library loaded early.
sanitised: $(TOOLS)
	$(BIN)/python scripts/copy_for_checking.py $(SANITISED)
	cd $(SANITISED) && SIMPLEXD_SANITISED=1 $(abspath $(BIN))/python setup.py --quiet build_ext --inplace
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=$(SANITISED)/service SIMPLEXD_SANITISED=1 \
		$(PYTEST) --capture=sys $(or $(ARGS),$(SOLVER_TESTS))

clean:
	rm -rf build dist $(PACKAGES) $(TOOLS) $(COMPILED)
	find service -name '*.so' -delete
