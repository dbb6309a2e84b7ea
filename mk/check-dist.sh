#!/usr/bin/env bash
# check-dist.sh VERSION solves a model outside the checkout with each thing that a
# user installs: the archives for this machine, the Go module, and the Python
# package from its wheel, from git and from a clone.
set -euo pipefail

version=$1
checkout=$PWD
module=$(go list -m)
host=$(go env GOHOSTOS)-$(go env GOHOSTARCH)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PDLP_PROGRAM PYTHONPATH LD_LIBRARY_PATH

# expect WHAT PATTERN COMMAND...
expect() {
	local output
	if ! output=$("${@:3}" 2>&1) || ! grep -Eq "$2" <<<"$output"; then
		printf '%s did not give %s:\n%s\n' "$1" "$2" "$output" >&2
		exit 1
	fi
	echo "ok  $1"
}

# HiGHS finds 649739.2037 for examples/power.lp.
optimum='649739\.[12]'

(cd dist && shasum -a 256 --check --quiet SHA256SUMS)
for archive in dist/pdlp-"$version"-"$host"*.tar.gz; do
	tar -xzf "$archive" -C "$scratch"
	folder=$scratch/$(basename "$archive" .tar.gz)
	(cd "$folder" && expect "$archive" "Objective +$optimum" ./pdlp solve examples/power.lp --tol 1e-8)
done

# The repository is a copy of the work tree, so that edits may be under way.
git ls-files -z --cached --others --exclude-standard | tar --null -T - --ignore-failed-read -cf "$scratch/tree.tar"
mkdir "$scratch/repository" "$scratch/consumer"
cd "$scratch/repository"
tar -xf ../tree.tar
export GIT_CONFIG_GLOBAL=$scratch/gitconfig
git config --global user.name check-dist
git config --global user.email check-dist@example.invalid
git config --global "url.file://$PWD.insteadOf" "https://$module"
git config --global protocol.https.allow never
git init --quiet --initial-branch=main
git add --all
git commit --quiet --message "Copy the work tree"
git tag "v$version"

(
	cd "$scratch/consumer"
	# A cache of its own keeps this tag out of the real one, which serves the rest.
	GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
	export GOPROXY GOMODCACHE=$scratch/modules GOPRIVATE=$module GONOPROXY=$module GOFLAGS='-modcacherw -trimpath' CGO_ENABLED=0
	cp "$checkout/examples/library/main.go" "$checkout/go.sum" .
	go mod init consumer 2>/dev/null
	expect "go get from git" "added $module v$version" go get "$module@v$version" "$module/lpfile@v$version"
	expect "the Go module" "optimal: $optimum" go run . "$folder/examples/power.lp"
)

# Nothing but what pip installs may serve: no other pdlp is on PATH.
cd "$scratch"
"${PYTHON:-python3}" -m venv venv
pip() { venv/bin/pip --quiet --disable-pip-version-check "$@"; }
pip install --no-compile --constraint "$checkout/mk/requirements-python.txt" numpy scipy

# installs WHAT GPU PIP-ARGUMENT... where GPU is what `pdlp doctor` must say of one.
installs() {
	pip install --no-compile "${@:3}"
	expect "$1: linprog" '^optimal -28\.0000$' env PATH=/absent venv/bin/python -c '
import pdlp
result = pdlp.linprog([-5, -4], A_ub=[[2, 1], [1, 2]], b_ub=[10, 8], tol=1e-9)
print(result.message, f"{result.fun:.4f}")'
	expect "$1: the command" "$2" venv/bin/pdlp doctor
	pip uninstall --yes pdlp
}

# A build with CUDA finds a GPU, or misses the driver.
any=^CPU
with_cuda=$([[ $host == linux-* ]] && echo '^GPU [0-9]|libcuda' || echo "$any")
installs "the wheel that pip chooses" "$with_cuda" --no-index --find-links "$checkout/dist" pdlp
installs "the git URL" "$with_cuda" "git+file://$scratch/repository"
PDLP_CUDA=0 installs "./python" "$any" "$scratch/repository/python"
