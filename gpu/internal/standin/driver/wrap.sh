#!/usr/bin/env bash
# Prints a C++ source that compiles a CUDA source for the host and enrols its kernels.
set -euo pipefail

echo '#include "language.h"'
echo "#include \"$(realpath "$1")\""
"${CXX:-c++}" -E -P -x c++ "$1" | tr '\n' ' ' |
	grep -oP '__global__\s+void\s+(__launch_bounds__\([^)]*\)\s*)?\K\w+' |
	xargs printf 'STANDIN_KERNEL(%s)\n'
