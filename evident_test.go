package pdlp_test

import (
	"math"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func TestWhatPresolveLaysBareTakesNoIterations(t *testing.T) {
	inf := math.Inf(1)
	row := func(lower, upper float64, values ...float64) lptest.Row {
		return lptest.Row{Lower: lower, Values: values, Upper: upper}
	}
	two := []lptest.Column{{Cost: 1, Upper: 4}, {Cost: -1, Upper: inf}}
	for status, problems := range map[lp.Status][]*lp.Problem{
		lp.Infeasible: {
			lptest.Dense("0 = 1", two, row(1, 1, 0, 0), row(0, 5, 1, 1)),
			lptest.Dense("x = 1 and 2x = 4", two, row(1, 1, 1, 0), row(4, 4, 2, 0), row(0, 5, 1, 1)),
			lptest.Dense("x + y ≤ −1", two, row(-inf, -1, 1, 1)),
		},
		lp.Unbounded: {lptest.Dense("no rows", two), lptest.Dense("y is in no row", two, row(2, 3, 1, 0))},
	} {
		for _, p := range problems {
			result, err := pdlp.Solve(t.Context(), p, pdlp.Options{})
			if err == nil {
				err = lptest.Model{Problem: p, Answer: lp.Solution{Status: status}}.Judge(&result.Solution, pdlp.DefaultTolerance)
			}
			if err != nil || result.Iterations != 0 {
				t.Errorf("%s: %v, with %+v", p.Name, err, result)
			}
		}
	}
}
