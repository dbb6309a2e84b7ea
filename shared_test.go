package pdlp_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// surprises change one cost or bound each. The first eight change nothing, so a
// forecast from them is wrong.
func surprises(base *lp.Problem, count int, seed uint64) []pdlp.Scenario {
	random, scenarios := rand.New(rand.NewPCG(seed, 5)), make([]pdlp.Scenario, 8)
	for len(scenarios) < count {
		i, j, change := random.IntN(base.A.Rows), random.IntN(base.A.Cols), float64(random.IntN(5)-2)
		scenarios = append(scenarios, []pdlp.Scenario{
			{Cost: map[int]float64{j: base.Cost[j] + change}},
			{ColLower: map[int]float64{j: base.ColLower[j] + change}},
			{ColUpper: map[int]float64{j: inf}},
			{RowLower: map[int]float64{i: base.RowLower[i] + change}, RowUpper: map[int]float64{i: base.RowUpper[i] + change}},
		}[random.IntN(4)])
	}
	return scenarios
}

func TestSharedPresolveServesForeseenAndUnforeseenChanges(t *testing.T) {
	seeds, smaller := uint64(30), 0
	if testing.Short() {
		seeds = 6
	}
	options := pdlp.Options{Tolerance: 1e-8, KKTPassLimit: 100_000}
	agree := func(p *lp.Problem, got *pdlp.Result) {
		t.Helper()
		want := mustSolve(t, p, options)
		if got.Status != want.Status || got.Status == lp.Optimal && math.Abs(got.Objective-want.Objective) > 1e-5*(1+math.Abs(want.Objective)) {
			t.Errorf("%s: %s at %v, but alone %s at %v", p.Name, got.Status, got.Objective, want.Status, want.Objective)
		}
		if got.Solved.Nonzeros < p.A.Nonzeros() {
			smaller++
		}
	}
	for seed := range seeds {
		base := lptest.Random(lptest.Feasible, seed).Problem
		if base.A.Rows == 0 || base.A.Cols == 0 {
			continue
		}
		scenarios, options := surprises(base, 24, seed), options
		if seed%2 == 0 {
			options.Varying = pdlp.VaryingIn(base, slices.Values(scenarios))
		}
		for k, result := range solveBatch(t, pdlp.Batch{Base: base, FromBase: seed%3 == 0}, scenarios, options) {
			agree(mustApply(t, scenarios[k], base), result)
		}
		solver, err := pdlp.NewSolver(t.Context(), base, options)
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range scenarios[7:12] {
			err := solver.Update(s)
			result, solveErr := solver.Solve(t.Context())
			if err != nil || solveErr != nil {
				t.Fatal(err, solveErr)
			}
			agree(solver.Problem(), result)
		}
		if err := solver.Close(); err != nil {
			t.Error(err)
		}
	}
	if smaller < 5*int(seeds) {
		t.Errorf("only %d solves were presolved", smaller)
	}
}

func TestADeclaredBatchIsPresolvedOnce(t *testing.T) {
	base := production(t, 10, 5, 4)
	for j := range base.A.Cols / 2 {
		base.ColUpper[2*j+1] = 0
	}
	scenarios := make([]pdlp.Scenario, 20)
	scenarios[15].ColUpper = map[int]float64{1: 40, 3: 0}
	varying := pdlp.VaryingIn(base, slices.Values(scenarios))
	if !reflect.DeepEqual(varying, &pdlp.Varying{ColBounds: []int{1}}) {
		t.Fatalf("got %+v", varying)
	}
	for want, options := range []pdlp.Options{{NoPresolve: true}, {Varying: varying}, {}} {
		presolves := 0
		for _, result := range solveBatch(t, pdlp.Batch{Base: base}, scenarios, options) {
			if result.Times.Presolve > 0 {
				presolves++
			}
		}
		if presolves != want {
			t.Errorf("%d members waited for a presolve, want %d", presolves, want)
		}
	}
}

func TestVaryingIsChecked(t *testing.T) {
	_, err := pdlp.NewSolver(t.Context(), lptest.Workshop().Problem, pdlp.Options{Varying: &pdlp.Varying{Cost: []int{2}}})
	if err == nil || !strings.Contains(err.Error(), "the cost of column 2, of 2") {
		t.Errorf("got %v", err)
	}
}

func TestMembersCrossOverSideBySideToTheSameBits(t *testing.T) {
	base := production(t, 20, 5, 6)
	scenarios, calls := marketScenarios(base, 30), 0
	want := solveBatch(t, pdlp.Batch{Base: base}, scenarios, pdlp.Options{Backend: cpu.New(1)})
	options := pdlp.Options{Backend: cpu.New(4), Progress: func(pdlp.Progress) { calls++ }}
	for k, got := range solveBatch(t, pdlp.Batch{Base: base}, scenarios, options) {
		if wantSameBits(t, got, want[k]); k >= 16 && (got.Iterations > 0 || got.Basis == nil) {
			t.Errorf("member %d took %d iterations, though it had a basis to start from", k, got.Iterations)
		}
	}
}
