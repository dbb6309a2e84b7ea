#!/usr/bin/env bash
# with-package.sh TOOLS ARGUMENT... runs Python outside the checkout, in a new venv
# that has the package installed, and that sees the libraries of the venv TOOLS.
set -euo pipefail

tools=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PDLP_PROGRAM PYTHONPATH

PDLP_CUDA=0 "$tools/bin/python" -m hatchling build --target wheel --directory "$scratch" >/dev/null
cd "$scratch"
"$tools/bin/python" -m venv --without-pip venv
libraries='import sysconfig; print(sysconfig.get_path("purelib"))'
"$tools/bin/python" -c "$libraries" >"$(venv/bin/python -c "$libraries")/tools.pth"
venv/bin/python -m pip install --quiet --disable-pip-version-check --no-index --no-deps pdlp-*.whl
PATH=$scratch/venv/bin:$PATH python "$@"
