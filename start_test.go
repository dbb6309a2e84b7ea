package pdlp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func TestWarmStartFromTheOptimumEndsAtOnce(t *testing.T) {
	p := production(t, 40, 8, 6)
	optimum := mustSolve(t, p, pdlp.Options{})
	for _, method := range methods {
		for _, noPresolve := range []bool{false, true} {
			result := mustSolve(t, p, pdlp.Options{Method: method, NoPresolve: noPresolve, WarmStart: &optimum.Solution})
			if wantOptimal(t, p, result, pdlp.DefaultTolerance); result.Iterations != 0 {
				t.Errorf("%s took %d iterations", method, result.Iterations)
			}
		}
	}
}

func TestWarmStartPassesThroughPresolve(t *testing.T) {
	p := production(t, 40, 8, 6)
	p.ColUpper[1], p.ColUpper[3] = 0, 0
	rough := mustSolve(t, p, pdlp.Options{Tolerance: 1e-5, Crossover: off})
	first := inf
	result := mustSolve(t, p, pdlp.Options{Tolerance: 1e-11, WarmStart: &rough.Solution, Progress: func(p pdlp.Progress) {
		if p.Phase == pdlp.Iterating && p.Iterations == 0 {
			first = max(p.PrimalResidual, p.DualResidual, p.Gap)
		}
	}})
	if wantOptimal(t, p, result, 1e-11); result.Solved.Columns >= p.A.Cols || first > 1e-4 {
		t.Errorf("the solve began with errors of %g, on %+v", first, result.Solved)
	}
}

func TestPartialWarmStarts(t *testing.T) {
	p := production(t, 40, 8, 6)
	optimum := mustSolve(t, p, pdlp.Options{})
	holes := slices.Clone(optimum.X)
	holes[0], holes[5], holes[7] = math.NaN(), inf, -1e9
	for _, start := range []lp.Solution{{}, {X: optimum.X}, {Y: optimum.Y}, {X: holes, Y: optimum.Y}} {
		wantOptimal(t, p, mustSolve(t, p, pdlp.Options{WarmStart: &start}), pdlp.DefaultTolerance)
	}
}

// The optimum is (4, 2) with the duals (−2, −1), and costs −28.
func TestFarOffWarmStartIsLeftOutWithAWarning(t *testing.T) {
	p := lptest.Dense("", []lptest.Column{{Cost: -5, Upper: inf}, {Cost: -4, Lower: -inf, Upper: inf}},
		lptest.Row{Lower: -inf, Values: []float64{2, 1}, Upper: 10},
		lptest.Row{Lower: -inf, Values: []float64{1, 2}, Upper: 8})
	for _, start := range []lp.Solution{{X: []float64{1e9, 1e9}}, {X: []float64{1e300, 0}}, {Y: []float64{-1e15, 0}}} {
		check := func(_ int, result *pdlp.Result) error {
			if result.Status != lp.Optimal || math.Abs(result.Objective+28) > 1e-3 ||
				len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "warm start is not used") {
				t.Errorf("from %+v: got %s and %v, with warnings %q", start, result.Status, result.Objective, result.Warnings)
			}
			return nil
		}
		options := pdlp.Options{WarmStart: &start, IterationLimit: 2000}
		_ = check(0, mustSolve(t, p, options))
		if err := pdlp.SolveBatch(t.Context(), pdlp.Batch{Base: p, Scenarios: slices.Values([]pdlp.Scenario{{}})}, options, check); err != nil {
			t.Fatal(err)
		}
	}
}

// The optimum of min x subject to 1e-9x ≥ 1 is x = 1e9, with a dual of 1e9.
func TestHugeWarmStartThatIsFeasibleIsKept(t *testing.T) {
	p := lptest.Dense("", []lptest.Column{{Cost: 1, Upper: inf}}, lptest.Row{Lower: 1, Values: []float64{1e-9}, Upper: inf})
	result := mustSolve(t, p, pdlp.Options{NoPresolve: true, WarmStart: &lp.Solution{X: []float64{1e9}, Y: []float64{1e9}}})
	if result.Status != lp.Optimal || result.Iterations != 0 || result.Warnings != nil {
		t.Errorf("got %s after %d iterations, with warnings %q", result.Status, result.Iterations, result.Warnings)
	}
}

func TestPolishingTightensFeasibility(t *testing.T) {
	p := production(t, 60, 10, 12)
	for _, method := range []pdlp.Method{pdlp.Halpern, pdlp.PDLP} {
		options := pdlp.Options{Method: method, Tolerance: 1e-3, Crossover: off}
		plain := mustSolve(t, p, options)
		options.Polish = true
		polished := mustSolve(t, p, options)
		wantOptimal(t, p, polished, 1e-3)
		if e := polished.Errors; !polished.Polished || max(e.PrimalResidual, e.DualResidual) > 1e-7 || plain.Errors.PrimalResidual < 1e-6 {
			t.Errorf("%s: polished %v to %+v, from %+v", method, polished.Polished, e, plain.Errors)
		}
	}
}
