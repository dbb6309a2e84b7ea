# The promise that a program written against a release keeps compiling.

APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := $(TOOLS)/apidiff-$(APIDIFF_VERSION)/apidiff
MODULE = $(shell go list -m)
PUBLIC_PACKAGES := pdlp cpu gpu kernels lp lpfile
import-path = $(MODULE)$(if $(filter pdlp,$(1)),,/$(1))

LINT_TARGETS += lint-api

.PHONY: lint-api api-baseline

$(APIDIFF):
	GOBIN=$(@D) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

lint-api: $(APIDIFF) ## Fail on an incompatible change to the Go API since the latest release
	@changes=$$($(foreach p,$(PUBLIC_PACKAGES),$(APIDIFF) -incompatible testdata/api/$(p).export $(call import-path,$(p)) &&) true); \
	[ -z "$$changes" ] || { echo "$$changes" >&2; exit 1; }

api-baseline: $(APIDIFF) ## Record the Go API of this checkout as the latest release's
	$(foreach p,$(PUBLIC_PACKAGES),$(APIDIFF) -w testdata/api/$(p).export $(call import-path,$(p)) &&) true
