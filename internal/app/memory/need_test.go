package memory

import (
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

// The need must stay below what the leanest solves allocate.
func TestTheNeedIsUnderstated(t *testing.T) {
	const n = 100_000
	graph, err := pagerank.New(n/4, pagerank.DefaultDamping, 1)
	if err != nil {
		t.Fatal(err)
	}
	zeros, ones := func() []float64 { return make([]float64, n) }, func() []float64 { return slices.Repeat([]float64{1}, n) }
	dense, err := lp.FromMat(mat.NewDense(500, 500, slices.Repeat([]float64{1}, 500*500)))
	if err != nil {
		t.Fatal(err)
	}
	for name, p := range map[string]*lp.Problem{
		"PageRank":     graph,
		"only columns": {A: lp.Matrix{Cols: n, RowStart: []int64{0}}, Cost: ones(), ColLower: zeros(), ColUpper: ones()},
		"only rows":    {A: lp.Matrix{Rows: n, RowStart: make([]int64, n+1)}, RowLower: zeros(), RowUpper: ones()},
		"dense":        {A: dense, Cost: ones()[:500], ColLower: zeros()[:500], ColUpper: ones()[:500], RowLower: ones()[:500], RowUpper: ones()[:500]},
	} {
		for _, noPresolve := range []bool{false, true} {
			took := allocatedBy(func() {
				if _, err := pdlp.Solve(t.Context(), p, pdlp.Options{NoPresolve: noPresolve, IterationLimit: 1}); err != nil {
					t.Fatal(err)
				}
			})
			size := pdlp.Size{Rows: p.A.Rows, Columns: p.A.Cols, Nonzeros: p.A.Nonzeros()}
			need := Solve(size, false) - Model(size)
			if need > took {
				t.Errorf("%s, without presolve %t: the need is given as %d, and the solve took %d", name, noPresolve, need, took)
			}
		}
	}
}

func allocatedBy(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}
