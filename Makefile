# `make help` lists the targets. Each part of the project with needs of its own
# keeps them in mk/, and adds to the lists below.

.DEFAULT_GOAL := build
.DELETE_ON_ERROR:
SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c

TOOLS := $(CURDIR)/.tools
PYTHON ?= python3
PLATFORMS := $(foreach os,linux darwin windows,$(os)-amd64 $(os)-arm64)
GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(TOOLS)/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

# With the same flags, tests, linters and builds share compiled packages. `make lint` runs vet.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath -vet=off

TEST_TARGETS :=
LINT_TARGETS :=
GENERATE_TARGETS :=

# $(call need-apt,COMMAND,PACKAGES) is a recipe line that makes sure of COMMAND.
need-apt = command -v $(1) >/dev/null || \
	if [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; then \
		apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(2); \
	else echo "$(1) is missing; on Debian or Ubuntu: sudo apt-get install $(2)" >&2; exit 1; fi

# $(call go-for,OS-ARCH) is the go command for a platform, without cgo.
go-for = CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$(1))) GOARCH=$(word 2,$(subst -, ,$(1))) go

.PRECIOUS: $(TOOLS)/venv-%/ready
$(TOOLS)/venv-%/ready: mk/requirements-%.txt
	rm -rf $(@D)
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --no-compile -r $<
	touch $@

$(GOLANGCI):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

# The later parts use the variables of cuda.mk, and make before 4.3 does not sort.
include $(sort $(wildcard mk/*.mk))

.PHONY: build test test-go test-slow test-noasm test-race lint lint-tools lint-go lint-cuda lint-mpi \
	format generate check-generated clean help

build: ## Build bin/pdlp for the CPU; needs only Go
	CGO_ENABLED=0 go build -o bin/ ./cmd/pdlp

test: test-go test-noasm test-race $(TEST_TARGETS) ## Run every test; PDLP_DATA adds the benchmark models

test-go: ## Run the Go tests alone
	go test ./...

test-slow: ## Solve every benchmark model in PDLP_DATA by each main method; takes minutes
	PDLP_SLOW=1 go test -timeout 2h -v -run 'ByPDLP|WithoutPresolve|LargeModels|MillionNodes|AtAVertex' . | grep -vE '^ *(===|--- PASS)'

test-noasm:
	go test -tags noasm -short . ./cpu/...

test-race:
	go test -race -short ./...

lint: lint-go lint-cuda lint-mpi $(LINT_TARGETS) check-generated ## Run the linters under every build tag

lint-tools: $(GOLANGCI)

lint-go: $(GOLANGCI)
	$(GOLANGCI) run
	$(GOLANGCI) run --build-tags noasm

lint-cuda: $(GOLANGCI) $(CUDA_READY)
	$(CUDA_ENV) $(GOLANGCI) run --build-tags cuda

lint-mpi: $(GOLANGCI) $(MPI_READY)
	$(MPI_ENV) $(GOLANGCI) run --build-tags mpi

format: $(GOLANGCI) ## Format the Go sources
	$(GOLANGCI) fmt

generate: $(GENERATE_TARGETS) ## Write the generated files anew
	go generate ./cpu/...

# Compares with the work tree, not the last commit, so that edits may be under way.
checksums = git ls-files -z --cached --others --exclude-standard | { xargs -0 cksum 2>/dev/null || true; } | sort -k3

check-generated: ## Fail if `make generate` changes a file
	@before=$$($(checksums)); $(MAKE) --no-print-directory generate; \
	diff <(echo "$$before") <($(checksums)) || \
		{ echo "These generated files were stale. Commit the new ones." >&2; exit 1; }

clean: ## Remove what was built; the tools in .tools/ stay
	rm -rf bin build dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z][a-z-]*:.*## / { printf "  %-18s %s\n", $$1, $$2 }' $(MAKEFILE_LIST) | sort
