package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// relative returns a model that differs from p in a share of its costs and bounds,
// and where. The new values invite rules that would be wrong for p.
func relative(p *lp.Problem, seed uint64) (*lp.Problem, presolve.Varying) {
	random, q := rand.New(rand.NewPCG(seed, 7)), *p
	some := func(n int) []bool {
		marks, share := make([]bool, n), []float64{0, 0.1, 0.3, 1}[random.IntN(4)]
		for i := range marks {
			marks[i] = random.Float64() < share
		}
		return marks
	}
	varying := presolve.Varying{Cost: some(p.A.Cols), ColBounds: some(p.A.Cols), RowBounds: some(p.A.Rows)}
	q.Cost = slices.Clone(p.Cost)
	for j, varies := range varying.Cost {
		if varies {
			q.Cost[j] = float64(random.IntN(3) - 1)
		}
	}
	rebound := func(marks []bool, lower, upper []float64) (_, _ []float64) {
		lower, upper = slices.Clone(lower), slices.Clone(upper)
		for i, varies := range marks {
			if varies {
				lower[i], upper[i] = []float64{math.Inf(-1), 0}[random.IntN(2)], []float64{0, 1, math.Inf(1)}[random.IntN(3)]
			}
		}
		return lower, upper
	}
	q.ColLower, q.ColUpper = rebound(varying.ColBounds, p.ColLower, p.ColUpper)
	q.RowLower, q.RowUpper = rebound(varying.RowBounds, p.RowLower, p.RowUpper)
	return &q, varying
}

func TestASharedReductionServesEveryMember(t *testing.T) {
	seeds, reduced := uint64(800), 0
	if testing.Short() {
		seeds = 40
	}
	for _, kind := range lptest.Kinds {
		for seed := range seeds {
			m := lptest.Random(kind, seed)
			base, varying := relative(m.Problem, seed)
			shared, err := presolve.RunShared(t.Context(), base, varying)
			if err != nil {
				t.Fatal(err)
			}
			if shared == nil {
				continue
			}
			reduced++
			r := shared.For(m.Problem)
			if err := judge(m, postsolved(r, solveAsGiven(t, r.Problem, 1e-8))); err != nil {
				t.Errorf("%s: %v", m.Problem.Name, err)
			}
			if m.Answer.Status == lp.Optimal {
				x, y := r.Forward(m.Answer.X, m.Answer.Y)
				if e, err := lp.Check(r.Problem, &lp.Solution{X: x, Y: y}); err != nil || !e.Optimal(1e-9) {
					t.Errorf("%s, forward: %+v, %v", m.Problem.Name, e, err)
				}
			}
		}
	}
	if reduced < int(seeds) {
		t.Errorf("only %d models were reduced", reduced)
	}
}
