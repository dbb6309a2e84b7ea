package cpu

import (
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// The vectors are long enough for their memory to be given back.
func TestUniformBoundsOutliveTheirMemory(t *testing.T) {
	const size = 2_500_000
	if testing.Short() {
		t.Skip("the vectors are long")
	}
	spec := backend.Spec{A: &lp.Matrix{Cols: size, RowStart: []int64{0}}, Members: 1}
	x := spec.Vectors.New(backend.Columns)
	b, err := New(1).Open(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = b.Close() }()
	want := func(v backend.Vector, values []float64) {
		t.Helper()
		got := make([]float64, size)
		if b.Read(v, 0, got); !slices.Equal(got, values) {
			t.Errorf("vector %v has lost entries", v)
		}
	}
	lower, upper := slices.Repeat([]float64{-7}, size), slices.Repeat([]float64{-2}, size)
	upper[5000] = -3
	b.Write(backend.ColUpper, 0, upper)
	for range 2 {
		b.Write(backend.ColLower, 0, lower)
		b.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: x})
		b.Elementwise(backend.Elementwise{Kind: backend.Project, Dst: x, A: x})
		want(x, upper)
	}
	want(backend.ColLower, lower)
	want(backend.ColUpper, upper)
}
