package certify

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// unit finds f_b or f_c of lp.Errors, from this rank's bounds or costs.
type unit struct{ largest, largestInUse, smallest, exponents, inUse float64 }

// These are package lp's, which says what they are for.
const dust, unusedFactor, ceilingFactor, usedShare, zeroShare = 1e-13, 4, 100, 0.01, 1e-3

// lineUnit returns s of lp.Errors, for a row or column with this 1-norm.
func lineUnit(norm float64) float64 {
	if norm <= dust || norm > 1 {
		return 1
	}
	return norm
}

func newUnit() unit { return unit{smallest: math.Inf(1)} }

func (u *unit) add(v float64, inUse bool) {
	size := math.Abs(v)
	if size > u.largest {
		u.largest = size
	}
	if inUse && size > u.largestInUse {
		u.largestInUse = size
	}
	if dust < size && inUse {
		u.exponents, u.inUse = u.exponents+float64(int(math.Float64bits(size)>>52)-1023), u.inUse+1
	}
	if dust < size && size < u.smallest {
		u.smallest = size
	}
}

func (u *unit) addBounds(values, lower, upper []float64) {
	for k, value := range values {
		if l := lower[k]; l != 0 && l > -lp.Infinity {
			u.add(l, value-l <= math.Abs(l)/2)
		}
		if h := upper[k]; h != 0 && h < lp.Infinity {
			u.add(h, h-value <= math.Abs(h)/2)
		}
	}
}

// over returns f_b or f_c over all ranks, and the ceiling on a sum's terms.
func (u *unit) over(m Matrix) (floor, ceiling float64) {
	largest, used := cmp.Or(m.Max(u.largest), 1), m.Max(u.largestInUse)
	if smallest := -m.Max(-u.smallest); smallest < math.Inf(1) {
		used = max(used, smallest)
	}
	used = cmp.Or(used, largest)
	return min(1, largest, unusedFactor*used), ceilingFactor * used
}

func (u *unit) usual(m Matrix, floor float64) float64 {
	if inUse := m.Sum(u.inUse); inUse > 0 {
		return min(floor, math.Exp2(m.Sum(u.exponents)/inUse))
	}
	return floor
}

// units returns those of a point with these activities. Its Objective is yet without
// regard to the objectives' size: see withObjectives.
func (c *Certifier) units(x, activities []float64) (u termination.Units) {
	p, bounds, costs, terms := c.Problem, newUnit(), newUnit(), 0.0
	bounds.addBounds(x, p.ColLower, p.ColUpper)
	bounds.addBounds(activities, p.RowLower, p.RowUpper)
	u.Floor[rows], u.Ceiling[rows] = bounds.over(c.Matrix)
	for j, cost := range p.Cost {
		costs.add(cost, math.Abs(x[j]) >= usedShare*u.Floor[rows])
		terms += math.Abs(cost * x[j])
	}
	u.Floor[columns], u.Ceiling[columns] = costs.over(c.Matrix)
	if u.Objective = u.Floor[rows] * u.Floor[columns]; c.Matrix.Any(costs.largest > 0) {
		u.Objective = zeroShare * max(bounds.usual(c.Matrix, u.Floor[rows])*costs.usual(c.Matrix, u.Floor[columns]), c.Matrix.Sum(terms))
	}
	return u
}

func withObjectives(u termination.Units, primal, dual float64) termination.Units {
	u.Objective = min(u.Floor[rows]*u.Floor[columns], max(unusedFactor*(math.Abs(primal)+math.Abs(dual)), u.Objective))
	return u
}

// Target returns a target with the norms of the user's model, and the largest units
// that a point of it can have.
func (c *Certifier) Target() (t termination.Target) {
	p, bounds, costs := c.Problem, newUnit(), newUnit()
	for i := range p.A.Rows {
		size := BoundSize(p.RowLower[i], p.RowUpper[i])
		t.BoundNorm += size * size
		bounds.add(size, true)
	}
	for j, cost := range p.Cost {
		bounds.add(BoundSize(p.ColLower[j], p.ColUpper[j]), true)
		costs.add(cost, true)
	}
	t.BoundNorm, t.CostNorm = c.Matrix.Norm(math.Sqrt(t.BoundNorm)), c.Matrix.Norm(floats.Norm(p.Cost, 2))
	u := &t.Units
	u.Floor[rows], u.Ceiling[rows] = bounds.over(c.Matrix)
	u.Floor[columns], u.Ceiling[columns] = costs.over(c.Matrix)
	u.Objective = u.Floor[rows] * u.Floor[columns]
	return t
}
