package pdlp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// The last two rows contradict each other, by 1e-9 of the first row's bound.
func TestRowHiddenByAHugeBoundIsNotExcused(t *testing.T) {
	p := lptest.Dense("", []lptest.Column{{Cost: 1, Upper: inf}, {Cost: 1, Upper: inf}, {Upper: inf}},
		lptest.Row{Lower: -inf, Values: []float64{1, 1, 1}, Upper: 1e9},
		lptest.Row{Lower: 2, Values: []float64{0, 1, 1}, Upper: inf},
		lptest.Row{Lower: -inf, Values: []float64{1, 1, 2}, Upper: 1})
	result := mustSolve(t, p, pdlp.Options{NoPresolve: true, Criterion: lp.Paper})
	if result.Status != lp.Optimal || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], `row "R1" (error 2)`) {
		t.Errorf("got %s with warnings %q", result.Status, result.Warnings)
	}
	if result = mustSolve(t, p, pdlp.Options{NoPresolve: true}); result.Status != lp.Infeasible || result.Warnings != nil {
		t.Errorf("the strict criterion gave %s with warnings %q", result.Status, result.Warnings)
	}
}

func TestViolationThatIsSmallForItsRowGetsNoWarning(t *testing.T) {
	p := lptest.Dense("", []lptest.Column{{Upper: inf}}, lptest.Row{Lower: 1e9, Values: []float64{1}, Upper: inf})
	result := mustSolve(t, p, pdlp.Options{Crossover: off, WarmStart: &lp.Solution{X: []float64{1e9 - 2}}})
	if result.Status != lp.Optimal || result.Errors.MaxViolation != 2 || result.Warnings != nil {
		t.Errorf("got %s with %+v and warnings %q", result.Status, result.Errors, result.Warnings)
	}
}

func TestGapToleranceLoosensOnlyTheObjective(t *testing.T) {
	// The start is feasible on both sides, with P = 1.001 and D = 1.
	p := lptest.Dense("", []lptest.Column{{Cost: 1, Upper: inf}}, lptest.Row{Lower: 1, Values: []float64{1}, Upper: inf})
	loose := mustSolve(t, p, pdlp.Options{Tolerance: 1e-9, GapTolerance: 0.01, Crossover: off, WarmStart: &lp.Solution{X: []float64{1.001}, Y: []float64{1}}})
	primal, dual, objective := loose.Errors.Worst(lp.Strict)
	if loose.Status != lp.Optimal || max(primal, dual) > 1e-9 || objective > 0.01 || objective < 1e-9 {
		t.Errorf("got %s with %+v", loose.Status, loose.Errors)
	}
	if result := mustSolve(t, production(t, 40, 8, 6), pdlp.Options{Tolerance: 1e-3, GapTolerance: 1e-9, Crossover: off}); result.Errors.ObjectiveError > 1e-9 {
		t.Errorf("a tight gap tolerance gave %+v", result.Errors)
	}
}

func TestAStoppedSolveNamesItsWorstRows(t *testing.T) {
	result := mustSolve(t, production(t, 40, 8, 6), pdlp.Options{IterationLimit: 20})
	worst := fmt.Sprintf("(error %.2g)", result.Errors.RowError)
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "are row ") || !strings.Contains(result.Warnings[0], worst) {
		t.Errorf("the warnings are %q, for %+v", result.Warnings, result.Errors)
	}
}

func TestAToleranceBelowRoundingEndsWithTheBestPoint(t *testing.T) {
	p := production(t, 40, 8, 6)
	result := mustSolve(t, p, pdlp.Options{Tolerance: 1e-30})
	if result.Status != lp.NumericalError || !result.Errors.Optimal(1e-11) || !strings.Contains(fmt.Sprint(result.Warnings), "looser tolerance") {
		t.Errorf("got %s with %+v and warnings %q", result.Status, result.Errors, result.Warnings)
	}
}
