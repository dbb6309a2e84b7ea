package cpu

import (
	"slices"
	"testing"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/backend/conformance"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

var tinyCache = cacheSizes{panelBits: 4, lines: 1}

func TestConformance(t *testing.T) {
	for _, kernels := range kernel.Supported() {
		t.Run(kernels.Name, func(t *testing.T) {
			conformance.Run(t, device{threads: 1, kernels: kernels, threadWork: threadWork, cache: usualCache})
		})
	}
	t.Run("threads, tables and stages", func(t *testing.T) {
		conformance.Run(t, device{threads: 3, kernels: kernel.Supported()[0], threadWork: 1, cache: tinyCache})
	})
}

func TestOnlyScatteredMatricesAreStaged(t *testing.T) {
	const size = 100_000
	graph, err := pagerank.New(size, 0.85, 1)
	if err != nil {
		t.Fatal(err)
	}
	product := func(a *lp.Matrix, cachedEntries int) (result []float64, gathered bool) {
		d, spec := New(2).(device), backend.Spec{A: a, Members: 1}
		d.cache.entries = cachedEntries
		z := spec.Vectors.NewPair()
		b, err := d.Open(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = b.Close() }()
		result = varied(a.Cols)
		b.Write(z[backend.Columns], 0, result)
		b.MatVec(backend.MatVec{Dst: z[backend.Rows], Src: z[backend.Columns]})
		b.MatVec(backend.MatVec{Dst: z[backend.Columns], Src: z[backend.Rows]})
		b.Read(z[backend.Columns], 0, result)
		return result, len(b.(*state).operand) > 0
	}
	for a, scattered := range map[*lp.Matrix]bool{&graph.A: true, &banded(size).A: false} {
		want, stagedInCache := product(a, 2*size)
		got, gathered := product(a, size/2)
		if stagedInCache || gathered != scattered || !slices.Equal(got, want) {
			t.Errorf("scattered %t: gathered %t, in cache %t, same bits %t", scattered, gathered, stagedInCache, slices.Equal(got, want))
		}
	}
}
