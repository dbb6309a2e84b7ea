# The release archives and wheels, and the check that they work outside the checkout.

VERSION := $(shell sed -n 's/^const version = "\(.*\)"/\1/p' cmd/pdlp/main.go)
# The builds with CUDA need a C compiler for Linux, and so are made on Linux only.
DIST_KINDS = $(PLATFORMS) $(if $(filter linux,$(shell go env GOHOSTOS)),$(addsuffix -cuda,$(filter linux-%,$(PLATFORMS))))
cross-gcc-amd64 := x86_64-linux-gnu-gcc
cross-gcc-arm64 := aarch64-linux-gnu-gcc
cross-packages-amd64 := gcc-x86-64-linux-gnu libc6-dev-amd64-cross
cross-packages-arm64 := gcc-aarch64-linux-gnu libc6-dev-arm64-cross
is-foreign = $(filter-out $(shell go env GOHOSTARCH),$(1))

TEST_TARGETS += test-dist

.PHONY: dist test-dist

dist: ## Write the archives and the Python wheels to dist/
	rm -rf dist
	$(MAKE) --no-print-directory $(DIST_KINDS:%=archive-%)
	cd dist && shasum -a 256 * > SHA256SUMS

archive-linux-%-cuda: $(CUDA_READY) $(TOOLS)/venv-python/ready
	@$(if $(call is-foreign,$*),$(call need-apt,$(cross-gcc-$*),$(cross-packages-$*)))
	$(CUDA_ENV) GOARCH=$* $(if $(call is-foreign,$*),CC=$(cross-gcc-$*)) PYTHON=$(TOOLS)/venv-python/bin/python \
		mk/archive.sh pdlp-$(VERSION)-linux-$*-cuda -tags cuda

archive-%: $(TOOLS)/venv-python/ready
	PYTHON=$(TOOLS)/venv-python/bin/python $(patsubst go,mk/archive.sh,$(call go-for,$*)) pdlp-$(VERSION)-$*

# Each platform takes a minute to compile. These cover every system and architecture.
test-dist: PLATFORMS = $(sort $(shell go env GOHOSTOS)-$(shell go env GOHOSTARCH) darwin-arm64 windows-amd64)
test-dist: dist ## Solve a model outside the checkout with each thing that users install
	PYTHON='$(PYTHON)' mk/check-dist.sh $(VERSION)
