package presolve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// reservoir buys at a seasonal price, and stores, to meet a demand. Row t is the
// balance of period t, and the last row caps the purchases.
func reservoir(t *testing.T, periods int, carried float64, cyclic bool) *lp.Problem {
	t.Helper()
	random, p := rand.New(rand.NewPCG(1, 2)), &lp.Problem{Name: "reservoir"}
	var rows, cols []int
	var values []float64
	add := func(i, j int, value float64) {
		rows, cols, values = append(rows, i), append(cols, j), append(values, value)
	}
	for i := range periods {
		level, bought, demand := 2*i, 2*i+1, 0.5+random.Float64()
		price := 2 + math.Sin(7*float64(i)/float64(periods)) + 0.1*random.Float64()
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, 1e-4, price), append(p.ColLower, 0, 0), append(p.ColUpper, float64(periods)/5, 3)
		p.RowLower, p.RowUpper = append(p.RowLower, demand), append(p.RowUpper, demand)
		add(i, level, -1)
		add(i, bought, 0.9)
		add(periods, bought, 1)
		if i > 0 || cyclic {
			add(i, 2*((i+periods-1)%periods), carried)
		}
	}
	p.RowLower, p.RowUpper = append(p.RowLower, math.Inf(-1)), append(p.RowUpper, 2*float64(periods))
	var err error
	if p.A, err = lp.FromTriplets(periods+1, 2*periods, rows, cols, values); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCoarseRowsKeepTheOptimum(t *testing.T) {
	for _, c := range []struct {
		periods int
		carried float64
		cyclic  bool
		sums    int
	}{
		{256, 1, true, 32 + 2},
		{257, 0.999, false, 32 + 2 - 1}, // The first row is substituted.
		{256, 0.91, true, 32},           // Over 128 periods nearly all is lost.
		{256, 0.5, true, 0},
		{100, 1, true, 0},
	} {
		p := reservoir(t, c.periods, c.carried, c.cyclic)
		r, err := presolve.Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if c.sums == 0 && r == nil {
			continue
		}
		if r == nil || r.Problem.A.Rows != p.A.Rows+c.sums {
			t.Fatalf("%+v has the wrong number of rows", c)
		}
		if e, err := lp.Check(p, postsolved(r, solveAsGiven(t, r.Problem, 1e-9))); err != nil || !e.Optimal(1e-8) {
			t.Errorf("%+v: %+v, %v", c, e, err)
		}
	}
}

func TestCoarseRowsKeepAProofOfInfeasibility(t *testing.T) {
	p := reservoir(t, 256, 1, true)
	p.RowUpper[256] = 100
	r, err := presolve.Run(t.Context(), p)
	if err != nil || r == nil {
		t.Fatal(r, err)
	}
	if e, err := lp.CheckDualRay(p, postsolved(r, solveAsGiven(t, r.Problem, 1e-8)).DualRay); err != nil || e.Violation > 1e-6*e.Objective {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestCoarseRowsSkipRowsThatVary(t *testing.T) {
	base, member, varying := reservoir(t, 400, 1, true), reservoir(t, 400, 1, true), make([]bool, 401)
	member.RowLower[7], member.RowUpper[7], member.RowUpper[400] = 2, 2.5, 600
	varying[7], varying[400] = true, true
	shared, err := presolve.RunShared(t.Context(), base, presolve.Varying{RowBounds: varying})
	if err != nil || shared == nil || shared.Problem.A.Rows <= base.A.Rows {
		t.Fatal(shared, err)
	}
	r := shared.For(member)
	if e, err := lp.Check(member, postsolved(r, solveAsGiven(t, r.Problem, 1e-9))); err != nil || !e.Optimal(1e-8) {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestCoarseRowsSavePasses(t *testing.T) {
	if testing.Short() {
		t.Skip("the solve without them is long")
	}
	var passes []int
	for _, plain := range []bool{false, true} {
		result, err := pdlp.Solve(t.Context(), reservoir(t, 2000, 1, true), pdlp.Options{NoPresolve: plain, Criterion: lp.Paper})
		if err != nil || result.Status != lp.Optimal {
			t.Fatal(result, err)
		}
		passes = append(passes, result.KKTPasses)
	}
	t.Log(passes)
	if 4*passes[0] > passes[1] {
		t.Errorf("%d passes with coarse rows, and %d without", passes[0], passes[1])
	}
}
