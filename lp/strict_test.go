package lp_test

import (
	"math"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// Each point is plainly wrong, and yet meets the paper's criterion to 1e-6.
func TestStrictErrors(t *testing.T) {
	inf := math.Inf(1)
	type columns = []lptest.Column
	type values = []float64
	atLeast := func(bound float64, v ...float64) lptest.Row { return lptest.Row{Lower: bound, Values: v, Upper: inf} }
	atMost := func(bound float64, v ...float64) lptest.Row { return lptest.Row{Lower: -inf, Values: v, Upper: bound} }
	for _, c := range []struct {
		p                      *lp.Problem
		x, y                   values
		row, column, objective float64
	}{
		// v = 2, over f_b = 1.
		{lptest.Dense("loose cap", columns{{Cost: 1, Upper: inf}}, atLeast(2, 1), atMost(1e9, 1)), values{0}, values{0, 0}, 2, 0, 0},
		// d = 3, over f_c + |c| = 4.
		{lptest.Dense("penalty", columns{{Cost: -3, Upper: inf}, {Cost: 1e9, Upper: inf}}, atMost(5, 1, -1)), values{0, 0}, values{0}, 0, 0.75, 0},
		// v = 200 less 1e-14 × 1e9, over 1 + 300: the switch has no room.
		{lptest.Dense("big M", columns{{Upper: inf}, {Lower: 1, Upper: 1}}, atMost(1e9+100, 1, 1e9)), values{300, 1}, values{0}, (200 - 1e-5) / 301, 0, 0},
		// f_b is 4 × 2e-8, as the cap is not in use.
		{lptest.Dense("tiny bounds", columns{{Upper: inf}}, atLeast(2e-8, 1), atMost(1, 1)), values{0}, values{0, 0}, 0.25, 0, 0},
		// v = 1e-8, over f_b s = 1e-8.
		{lptest.Dense("tiny row", columns{{Upper: inf}, {Lower: 1, Upper: 1}}, atLeast(1e-8, 1e-8, 0)), values{0, 1}, values{0}, 1, 0, 0},
		// The second column could rise to 1e7. d = 1e-7, over f_c s + |ay| = 2e-7.
		{lptest.Dense("tiny column", columns{{Cost: -1, Upper: 1}, {Upper: inf}}, atMost(0, 1, -1e-7)), values{0, 0}, values{-1}, 0, 0.5, 0},
		// P = 0 and D = −5e-8, with f = f_b f_c = 1e-8.
		{lptest.Dense("tiny costs", columns{{Cost: -1e-8, Upper: inf}}, atMost(5, 1)), values{0}, values{-1e-8}, 0, 0, 5.0 / 6},
		// P = 2e-7 and D = 0, with f = 1e-3 of a usual term.
		{lptest.Dense("tiny objective", columns{{Cost: 1, Upper: inf}}, atMost(5, 1)), values{2e-7}, values{0}, 0, 0, 2e-7 / (1e-3 + 2e-7)},
		// d = 1 beside terms of 1e9 that cancel. They count as 100 × the cost in use.
		{
			lptest.Dense("cancelling duals", columns{{Cost: -1, Upper: inf}, {Cost: 1e15, Upper: inf}}, atLeast(0, 1, 1), atMost(0, 1, -1)),
			values{0, 0}, values{1e9, -1e9}, 0, 1.0 / 102, 0,
		},
	} {
		e, err := lp.Check(c.p, &lp.Solution{X: c.x, Y: c.y})
		primal, dual, gap := e.Worst(lp.Paper)
		if err != nil || max(primal, dual, gap) > 1e-6 || e.Optimal(1e-6) || e.Feasible(1e-6) != (c.row == 0) ||
			math.Abs(e.RowError-c.row)+math.Abs(e.ColumnError-c.column)+math.Abs(e.ObjectiveError-c.objective) > 1e-12 {
			t.Errorf("%s: got %+v, %v", c.p.Name, e, err)
		}
	}
}
