package conformance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// restricts checks that a restricted backend's products are its parent's with the other
// entries at 0, and that Scatter leaves those alone. Integers make both exact.
func restricts(t *testing.T, device backend.Device, members int, share float64) {
	t.Helper()
	const rows, cols = 150, 400
	random := rand.New(rand.NewPCG(3, 4))
	integers := func(count int) []float64 {
		v := make([]float64, count)
		for k := range v {
			v[k] = float64(1 + random.IntN(9))
		}
		return v
	}
	var rowIndex, colIndex []int
	for j := range cols {
		rowIndex, colIndex = append(rowIndex, 0, random.IntN(rows), random.IntN(rows)), append(colIndex, j, j, j/2)
	}
	a, _ := lp.FromTriplets(rows, cols, rowIndex, colIndex, integers(len(rowIndex)))
	spec := backend.Spec{A: &a, Members: members}
	keep, z, product := spec.Vectors.NewPair(), spec.Vectors.NewPair(), spec.Vectors.NewPair()
	b, err := device.Open(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = b.Close() }()
	if !b.Info().Restricts {
		t.Skip("the backend has no Restrict")
	}

	// The first member marks the entries, and the last has the values.
	last, reference := members-1, [2]lp.Matrix{a.Transpose(), a}
	var marks, masked [2][]float64
	for _, s := range sides {
		marks[s], masked[s] = integers(spec.Size(s)), integers(spec.Size(s))
		b.Write(z[s], last, masked[s])
		for k := range marks[s] {
			if share == 0 || k > 0 && random.Float64() >= share {
				marks[s][k], masked[s][k] = 0, 0
			}
		}
		b.Write(keep[s], 0, marks[s])
		b.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: product[s], Alpha: backend.All(-1)})
	}
	child := b.Restrict(keep)
	child.Gather(z[:]...)
	for _, s := range sides {
		child.MatVec(backend.MatVec{Dst: product[s], Src: z[s.Other()]})
		child.Scatter(product[s])
		got, want := make([]float64, spec.Size(s)), foldRows(backend.MatVec{}, &reference[s], masked[s.Other()])
		for k, mark := range marks[s] {
			if mark == 0 {
				want[k] = -1
			}
		}
		if b.Read(product[s], last, got); b.Sync() != nil || !slices.Equal(got, want) {
			t.Errorf("side %d: got %v, want %v: %v", s, got, want, b.Sync())
		}
	}
	if err := child.Close(); err != nil {
		t.Error(err)
	}
}
