# Builds with the tag mpi, and their tests on this one machine. docs/mpi.md describes them.

MPICC ?= mpicc
MPI_BENCH_RUNS ?= 5
MPI_READY := mpi-ready
# Open MPI's compiler says where its header and library are. Go still does the compiling.
mpi-flags = CGO_ENABLED=1 CGO_CFLAGS="$(1) $$($(MPICC) --showme:compile)" \
	CGO_LDFLAGS="$(2) $$($(MPICC) --showme:link)"
MPI_ENV = $(call mpi-flags,-O2 -g,)
MPI_CUDA_ENV = $(call mpi-flags,-O2 -g -Wno-deprecated-declarations -I$(CUDA_DIR)/include,-L$(CUDA_DIR)/lib)

TEST_TARGETS += test-mpi

.PHONY: mpi mpi-cuda mpi-ready test-mpi bench-mpi

mpi-ready:
	@$(call need-apt,$(MPICC),libopenmpi-dev openmpi-bin)

mpi: $(MPI_READY) ## Build bin/pdlp-mpi for several processes or hosts; needs Open MPI
	$(MPI_ENV) go build -tags mpi -o bin/pdlp-mpi ./cmd/pdlp

mpi-cuda: $(MPI_READY) $(CUDA_READY) ## Build bin/pdlp-mpi with a GPU for each rank
	$(MPI_CUDA_ENV) go build -tags mpi,cuda -o bin/pdlp-mpi ./cmd/pdlp

# The programs are built apart from bin/, which may hold other builds.
test-mpi: $(MPI_READY) $(CUDA_READY) standin ## Run pdlp-mpi under mpirun, on the CPU and the stand-in driver
	$(MPI_CUDA_ENV) go build -tags mpi,cuda -o build/mpi/pdlp-mpi ./cmd/pdlp
	CGO_ENABLED=0 go build -o build/mpi/ ./cmd/pdlp
	$(STANDIN_ENV) $(MPI_CUDA_ENV) PDLP_MPI_PROGRAMS='$(CURDIR)/build/mpi' \
		go test -tags mpi -count=1 -timeout 30m ./internal/distributed/mpi $(MPI_TEST_FLAGS)

bench-mpi: $(MPI_READY) ## Measure the time and memory of ranks beside one process
	$(MPI_ENV) go build -tags mpi -o build/bench-mpi/pdlp-mpi ./cmd/pdlp
	CGO_ENABLED=0 go build -o build/bench-mpi/ ./cmd/pdlp
	PDLP_MPI_PROGRAMS='$(CURDIR)/build/bench-mpi' go test -run '^$$' -bench . -benchtime $(MPI_BENCH_RUNS)x ./internal/distributed/mpi
