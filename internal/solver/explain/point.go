package explain

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// Violations ranks the row and column bounds that x breaks. Value is the row's
// activity or the column's value, and Amount its distance from the bound.
func Violations(p *lp.Problem, x []float64, n int) []Item {
	return violations(p, x, func(i int) float64 { return activity(p, i, x) }, n).named()
}

func violations(p *lp.Problem, x []float64, activity func(row int) float64, n int) *ranking {
	r := &ranking{p: p, limit: n}
	add := func(kind Kind, index int, value, lower, upper float64) {
		r.add(Item{Kind: kind, Index: index, Side: Lower, Bound: lower, Value: value, Amount: lp.Bound(lower) - value})
		r.add(Item{Kind: kind, Index: index, Side: Upper, Bound: upper, Value: value, Amount: value - lp.Bound(upper)})
	}
	for i := range p.A.Rows {
		add(Row, i, activity(i), p.RowLower[i], p.RowUpper[i])
	}
	for j, value := range x {
		add(Column, j, value, p.ColLower[j], p.ColUpper[j])
	}
	return r
}

// DualViolations ranks the columns by their entry in the dual residual. Value is
// c − Aᵀy, and Amount the part of it that no valid reduced cost accounts for.
// reducedCosts may be nil.
func DualViolations(p *lp.Problem, y, reducedCosts []float64, n int) []Item {
	r, sign := ranking{p: p, limit: n}, p.Sense.Sign()
	for j, product := range transposed(p, sign, y) {
		gradient := sign*p.Cost[j] - product
		reduced := gradient
		if reducedCosts != nil {
			reduced = sign * reducedCosts[j]
		}
		if _, _, finite := pricedBound(reduced, p.ColLower[j], p.ColUpper[j]); !finite {
			reduced = 0
		}
		r.add(Item{Kind: Column, Index: j, Value: sign * gradient, Amount: math.Abs(gradient - reduced)})
	}
	return r.named()
}
