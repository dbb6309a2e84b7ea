# The Python package, its tests with the real modelling tools, and the checks on all Python.

PYTHON_TOOLS := $(TOOLS)/venv-python
UV_VERSION := 0.13.15

TEST_TARGETS += test-python
LINT_TARGETS += lint-python

.PHONY: test-python bench-python lint-python format-python

# uv unpacks these 1.5 GB several times as fast as pip, but knows nothing of pip's mirrors.
$(PYTHON_TOOLS)/ready: mk/requirements-python.txt
	rm -rf $(@D)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check uv==$(UV_VERSION)
	$(@D)/bin/uv pip install --quiet --no-cache --python $(@D) -r $< || \
		$(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $<
	touch $@

test-python: $(PYTHON_TOOLS)/ready ## Test the installed package with SciPy, CVXPY, PuLP, Pyomo and PyPSA
	mk/with-package.sh $(PYTHON_TOOLS) -m pytest -q $(CURDIR)/python $(PYTEST_FLAGS)

bench-python: $(PYTHON_TOOLS)/ready ## Time calls from Python on a tiny LP, beside SciPy's
	mk/with-package.sh $(PYTHON_TOOLS) -P $(CURDIR)/bench/calls.py

lint-python: $(PYTHON_TOOLS)/ready
	$(PYTHON_TOOLS)/bin/ruff check
	$(PYTHON_TOOLS)/bin/ruff format --check
	$(PYTHON_TOOLS)/bin/mypy

format-python: $(PYTHON_TOOLS)/ready ## Format the Python sources
	$(PYTHON_TOOLS)/bin/ruff format
