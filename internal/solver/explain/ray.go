package explain

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/lp"
)

// RayWeights ranks the row and column bounds that a proof of infeasibility
// combines. Value is the multiplier, and Amount its share of the proof's weight.
//
// A weight is |multiplier|·(|bound| + the largest coefficient). So it does not
// change with a row's units, and the limits that a user wrote come before the
// balance rows and signs that connect them.
func RayWeights(p *lp.Problem, dualRay []float64, n int) []Item {
	largest := func(i int) float64 {
		_, values := p.A.Row(i)
		return floats.Norm(values, math.Inf(1))
	}
	return rayWeights(p, dualRay, transposed(p, 1, dualRay), largest, n).shares()
}

func rayWeights(p *lp.Problem, dualRay, products []float64, largest func(row int) float64, n int) *ranking {
	r := &ranking{p: p, limit: n}
	add := func(kind Kind, index int, multiplier, lower, upper, largest float64) {
		if side, bound, finite := pricedBound(multiplier, lower, upper); finite {
			weight := math.Abs(multiplier) * (math.Abs(bound) + largest)
			r.add(Item{Kind: kind, Index: index, Side: side, Bound: bound, Value: multiplier, Amount: weight})
		}
	}
	for i, multiplier := range dualRay {
		add(Row, i, multiplier, p.RowLower[i], p.RowUpper[i], largest(i))
	}
	for j, product := range products {
		add(Column, j, -product, p.ColLower[j], p.ColUpper[j], 1)
	}
	return r
}

// Crossed returns the two bounds of the first row, or else column, whose lower
// bound exceeds its upper, each with half of the weight. It is nil if none does.
func Crossed(p *lp.Problem) []Item {
	r := ranking{p: p, limit: 2}
	add := func(kind Kind, index int, lower, upper []float64) {
		r.add(Item{Kind: kind, Index: index, Side: Lower, Bound: lower[index], Value: 1, Amount: 1})
		r.add(Item{Kind: kind, Index: index, Side: Upper, Bound: upper[index], Value: -1, Amount: 1})
	}
	if row, col := p.CrossedBounds(); row >= 0 {
		add(Row, row, p.RowLower, p.RowUpper)
	} else if col >= 0 {
		add(Column, col, p.ColLower, p.ColUpper)
	}
	return r.shares()
}

// Directions ranks the columns that move along a primal ray. Value is the ray's
// entry, and Amount its share of all the movement.
func Directions(p *lp.Problem, primalRay []float64, n int) []Item {
	return directions(p, primalRay, n).shares()
}

func directions(p *lp.Problem, primalRay []float64, n int) *ranking {
	r := &ranking{p: p, limit: n}
	for j, d := range unblocked(p, primalRay) {
		r.add(Item{Kind: Column, Index: j, Value: d, Amount: math.Abs(d)})
	}
	return r
}

// DualRayViolations ranks the columns on which a dual ray needs a bound, on
// Side, that they lack. Value is the multiplier, and Amount its magnitude.
func DualRayViolations(p *lp.Problem, dualRay []float64, n int) []Item {
	r := ranking{p: p, limit: n}
	for j, product := range transposed(p, 1, dualRay) {
		if side, bound, finite := pricedBound(-product, p.ColLower[j], p.ColUpper[j]); !finite {
			r.add(Item{Kind: Column, Index: j, Side: side, Bound: bound, Value: -product, Amount: math.Abs(product)})
		}
	}
	return r.named()
}

// PrimalRayViolations ranks the rows whose bound a primal ray runs into. Value
// is the row's rate of change, and Amount its magnitude.
func PrimalRayViolations(p *lp.Problem, primalRay []float64, n int) []Item {
	r, direction := ranking{p: p, limit: n}, unblocked(p, primalRay)
	for i := range p.A.Rows {
		change := activity(p, i, direction)
		if side, bound, finite := pricedBound(-change, p.RowLower[i], p.RowUpper[i]); finite {
			r.add(Item{Kind: Row, Index: i, Side: side, Bound: bound, Value: change, Amount: math.Abs(change)})
		}
	}
	return r.named()
}

// unblocked returns a ray without the entries that head for a column's bound.
func unblocked(p *lp.Problem, ray []float64) []float64 {
	direction := make([]float64, len(ray))
	for j, d := range ray {
		if _, _, finite := pricedBound(-d, p.ColLower[j], p.ColUpper[j]); !finite {
			direction[j] = d
		}
	}
	return direction
}
