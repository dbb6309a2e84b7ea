# The comparison with other solvers. docs/benchmarking.md describes it.

PEER_TOOLS := $(TOOLS)/venv-peers

# The latest release, which runs as one more peer.
RELEASE ?= cfa6167

TEST_TARGETS += test-bench

.PHONY: bench-peers test-bench test-peers peers-program

# The program is built apart from bin/pdlp, which may be the GPU build. Without
# the commit's stamp it changes, and is timed again, only when its sources do.
peers-program:
	CGO_ENABLED=0 go build -buildvcs=false -o build/peers-bin/ ./cmd/pdlp
	test -d build/release-$(RELEASE) || { git archive --prefix=release-$(RELEASE)/ $(RELEASE) | tar -xC build; }
	CGO_ENABLED=0 go build -C build/release-$(RELEASE) -buildvcs=false -o ../peers-bin/pdlp-release ./cmd/pdlp

bench-peers: $(PEER_TOOLS)/ready peers-program ## Time pdlp beside other solvers; PEERS_FLAGS=--help lists the choices
	$(PEER_TOOLS)/bin/python bench/peers.py $(PEERS_FLAGS)

test-bench: $(TOOLS)/venv-python/ready
	$(TOOLS)/venv-python/bin/python -m pytest -q bench/test_scoring.py bench/test_check.py

test-peers: $(PEER_TOOLS)/ready peers-program ## Check on tiny models that bench-peers drives every peer correctly
	$(PEER_TOOLS)/bin/python -m pytest -q bench/test_peers.py
