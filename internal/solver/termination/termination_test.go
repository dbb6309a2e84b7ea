package termination

import (
	"math"
	"testing"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

func TestMet(t *testing.T) {
	rules := Rules{Tolerance: 1e-6}
	for _, c := range []struct {
		name                  string
		errors                lp.Errors
		optimal, primal, dual bool
	}{
		{"exact", lp.Errors{}, true, true, true},
		{"all on the tolerance", lp.Errors{PrimalResidual: 1e-6, BoundViolation: 1e-6, DualResidual: 1e-6, Gap: 1e-6}, true, true, true},
		{"primal residual", lp.Errors{PrimalResidual: 2e-6}, false, false, true},
		{"bound", lp.Errors{BoundViolation: 2e-6}, false, false, true},
		{"dual residual", lp.Errors{DualResidual: 2e-6}, false, true, false},
		{"gap", lp.Errors{Gap: 2e-6}, false, true, true},
		{"one row", lp.Errors{RowError: 2e-6}, false, false, true},
		{"one column", lp.Errors{ColumnError: 2e-6}, false, true, false},
		{"objective", lp.Errors{ObjectiveError: 2e-6}, false, true, true},
		{"absolute violation alone", lp.Errors{MaxViolation: 5}, true, true, true},
		{"overflow", lp.Errors{Gap: math.NaN()}, false, false, false},
	} {
		for goal, want := range map[Goal]bool{Optimality: c.optimal, PrimalFeasibility: c.primal, DualFeasibility: c.dual} {
			if got := rules.Met(goal, c.errors); got != want {
				t.Errorf("%s: goal %d is met: %v", c.name, goal, got)
			}
		}
		if c.errors.Optimal(rules.Tolerance) != c.optimal {
			t.Errorf("%s: package lp disagrees", c.name)
		}
	}
}

func TestCriterionAndGapTolerance(t *testing.T) {
	for _, c := range []struct {
		rules  Rules
		errors lp.Errors
		want   bool
	}{
		{Rules{Criterion: lp.Paper}, lp.Errors{RowError: 1, ColumnError: 1, ObjectiveError: 1}, true},
		{Rules{Criterion: lp.Paper}, lp.Errors{Gap: 2e-6}, false},
		{Rules{GapTolerance: 0.01}, lp.Errors{Gap: 0.009, ObjectiveError: 0.009}, true},
		{Rules{GapTolerance: 0.01}, lp.Errors{ObjectiveError: 0.011}, false},
		{Rules{GapTolerance: 0.01}, lp.Errors{RowError: 2e-6}, false},
		{Rules{GapTolerance: 1e-9}, lp.Errors{Gap: 1e-8}, false},
	} {
		if c.rules.Tolerance = 1e-6; c.rules.Met(Optimality, c.errors) != c.want {
			t.Errorf("%+v with %+v: want %v", c.rules, c.errors, c.want)
		}
	}
}

func TestEstimateTakesTheBetterReducedCosts(t *testing.T) {
	// P = 3 + 1. Finite bounds give D = 0 with no residual, and active ones D = 4 with residual 1/(1 + 9).
	sums := backend.ResidualSums{
		Objective: 3, PrimalResidual: 16, RowObjective: 2,
		Finite: backend.ReducedCostSums{Objective: -3}, Active: backend.ReducedCostSums{Residual: 1, Objective: 1},
	}
	for goal, want := range map[Goal]lp.Errors{
		Optimality:      {Objective: 4, DualObjective: 4, PrimalResidual: 0.5, DualResidual: 0.1},
		DualFeasibility: {Objective: 4, PrimalResidual: 0.5, Gap: 0.8},
	} {
		if got := (Rules{}).Estimate(Target{Goal: goal, Constant: 1, BoundNorm: 7, CostNorm: 9}, &Sums{ResidualSums: sums}); got != want {
			t.Errorf("goal %d: got %+v, want %+v", goal, got, want)
		}
	}
}

func TestNeedsPolish(t *testing.T) {
	for _, c := range []struct {
		rules    Rules
		residual float64
		want     bool
	}{
		{Rules{Tolerance: 1e-4}, 1e-5, false},
		{Rules{Tolerance: 1e-4, Polish: true}, 2e-8, true},
		{Rules{Tolerance: 1e-4, Polish: true}, 0.5e-8, false},
		{Rules{Tolerance: 1e-12, Polish: true}, 1e-13, false},
		{Rules{Tolerance: 1e-14, Polish: true}, 1e-13, true},
	} {
		if got := c.rules.NeedsPolish(lp.Errors{DualResidual: c.residual}); got != c.want {
			t.Errorf("%+v with residual %v: got %v", c.rules, c.residual, got)
		}
	}
}

func TestHeldByNoise(t *testing.T) {
	for errors, want := range map[lp.Errors]bool{
		{ColumnError: 4e-8, DualResidual: 1e-13, PrimalResidual: 1e-9}: true,
		{RowError: 4e-8, PrimalResidual: 1e-13}:                        true,
		{ColumnError: 4e-8, DualResidual: 1e-9}:                        false,
		{ColumnError: 4e-8, PrimalResidual: 2e-8}:                      false,
		{ColumnError: 4e-8, ObjectiveError: 2e-8}:                      false,
	} {
		if got := (Rules{Tolerance: 1e-8}).HeldByNoise(errors); got != want {
			t.Errorf("%+v: got %v", errors, got)
		}
	}
}
