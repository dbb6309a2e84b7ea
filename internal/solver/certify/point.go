package certify

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/compensated"
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Offender is a row or a column, with its term of lp.Errors.RowError or ColumnError.
type Offender struct {
	Index int
	Error float64
}

// Offenders holds the worst few, in order. An error of 0 marks an empty place.
type Offenders [3]Offender

// Add keeps an offender if it is among the worst. A NaN is the worst of all.
func (o *Offenders) Add(offender Offender) {
	if offender.Error <= o[len(o)-1].Error {
		return
	}
	if at := slices.IndexFunc(o[:], func(other Offender) bool { return !math.IsNaN(other.Error) && !(offender.Error <= other.Error) }); at >= 0 {
		copy(o[at+1:], o[at:])
		o[at] = offender
	}
}

// measurePoint puts a point within its bounds, and adds whichever reduced costs
// score better. It tries the second choice only if the first misses the tolerance.
func (c *Certifier) measurePoint(x, y []float64) Answer {
	p := c.Problem
	parallel.EachRange(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			x[j] = ProjectPrimal(x[j], p.ColLower[j], p.ColUpper[j])
		}
	})
	for i := range y {
		y[i] = ProjectDual(y[i], p.RowLower[i], p.RowUpper[i])
	}
	primal, pricedViolation := c.measureRows(x, y)
	dual := dualSums{norms: c.Matrix.SmallNorms(columns), pricedViolation: pricedViolation}
	dual.products, dual.magnitudes = c.Matrix.Sums(columns, y)
	best, activeOnly := c.measureColumns(primal, &dual, false), false
	if score := c.Rules.DualScore(best.Errors); !(score <= c.Rules.Tolerance) {
		if active := c.measureColumns(primal, &dual, true); c.Rules.DualScore(active.Errors) < score {
			best, activeOnly = active, true
		}
	}
	// A solve's memory peaks here, so the reduced costs take the place of Aᵀy.
	best.ReducedCosts = dual.products
	aligned.Discard(dual.magnitudes)
	aligned.Discard(dual.norms)
	parallel.EachRange(len(x), func(from, to int) {
		for j, sign := from, p.Sense.Sign(); j < to; j++ {
			gradient := sign*p.Cost[j] - dual.products[j]
			best.ReducedCosts[j] = InSense(reducedCost(gradient, x[j], p.ColLower[j], p.ColUpper[j], best.Units.Floor[rows], activeOnly), sign)
		}
	})
	for i := range y {
		y[i] = InSense(y[i], p.Sense.Sign())
	}
	return best
}

// measureRows returns an answer with its primal errors, and this rank's Σ|yᵢ|vᵢ.
func (c *Certifier) measureRows(x, y []float64) (a Answer, pricedViolation float64) {
	p, m, e := c.Problem, c.Matrix, &a.Errors
	// Each rank starts from its share of the constant, so one rank adds as lp.Check does.
	e.Objective = p.Constant / m.Sum(1)
	for j, value := range x {
		e.Objective += p.Cost[j] * value
	}
	activities, magnitudes := m.Sums(rows, x)
	rooms, norms := c.rooms(x, magnitudes), m.SmallNorms(rows)
	a.X, a.Y, a.Units = x, y, c.units(x, activities)

	var residual, size compensated.Norm
	for i, activity := range activities {
		violation := max(lp.Bound(p.RowLower[i])-activity, activity-lp.Bound(p.RowUpper[i]), 0)
		residual.Add(violation)
		size.Add(BoundSize(p.RowLower[i], p.RowUpper[i]))
		e.MaxViolation = max(e.MaxViolation, violation)
		pricedViolation += math.Abs(y[i]) * violation
		a.Worst[rows].Add(Offender{i, (violation - termination.RowRounding*magnitudes[i]) / (a.Units.Floor[rows]*lineUnit(norms[i]) + min(rooms[i], a.Units.Ceiling[rows]))})
	}
	e.Objective, e.MaxViolation, e.RowError = m.Sum(e.Objective), m.Max(e.MaxViolation), m.Max(a.Worst[rows][0].Error)
	e.PrimalResidual = m.Norm(residual.Value()) / (1 + m.Norm(size.Value()))
	a.Objective = e.Objective
	for _, sums := range [][]float64{activities, magnitudes, rooms, norms} {
		aligned.Discard(sums)
	}
	return a, pricedViolation
}

// rooms returns Σⱼ|aᵢⱼ|roomⱼ for each row. That is often just its magnitude.
func (c *Certifier) rooms(x, magnitudes []float64) []float64 {
	p := c.Problem
	roomOf := func(j int) float64 {
		return min(math.Abs(x[j]), x[j]-lp.Bound(p.ColLower[j]), lp.Bound(p.ColUpper[j])-x[j])
	}
	limited := parallel.Ranges(len(x), func(from, to int) bool {
		for j := from; j < to; j++ {
			if roomOf(j) != math.Abs(x[j]) {
				return true
			}
		}
		return false
	})
	if !c.Matrix.Any(slices.Contains(limited, true)) {
		return magnitudes
	}
	room := aligned.Allocate[float64](len(x))
	parallel.EachRange(len(x), func(from, to int) {
		for j := from; j < to; j++ {
			room[j] = roomOf(j)
		}
	})
	products, rooms := c.Matrix.Sums(rows, room)
	aligned.Discard(room)
	aligned.Discard(products)
	return rooms
}

// dualSums is what both choices of reduced costs share: Aᵀy, |A|ᵀ|y|, |A|ᵀ1 and Σ|yᵢ|vᵢ.
type dualSums struct {
	products, magnitudes, norms []float64
	pricedViolation             float64
}

// measureColumns completes the errors of an answer whose Y is still that of the minimisation.
func (c *Certifier) measureColumns(a Answer, sums *dualSums, activeOnly bool) Answer {
	p, m, sign := c.Problem, c.Matrix, c.Problem.Sense.Sign()
	objective, priced := 0.0, sums.pricedViolation
	for i, y := range a.Y {
		objective += dualTerm(y, p.RowLower[i], p.RowUpper[i])
	}
	var residual, size compensated.Norm
	for j, cost := range p.Cost {
		gradient := sign*cost - sums.products[j]
		reduced := reducedCost(gradient, a.X[j], p.ColLower[j], p.ColUpper[j], a.Units.Floor[rows], activeOnly)
		violation := math.Abs(gradient - reduced)
		objective += dualTerm(reduced, p.ColLower[j], p.ColUpper[j])
		if size.Add(cost); violation == 0 {
			continue
		}
		residual.Add(violation)
		priced += math.Abs(a.X[j]) * violation
		a.Worst[columns].Add(Offender{j, violation / (a.Units.Floor[columns]*lineUnit(sums.norms[j]) + math.Abs(cost) + min(sums.magnitudes[j], a.Units.Ceiling[columns]))})
	}
	e := &a.Errors
	e.DualObjective = sign*m.Sum(objective) + p.Constant
	e.DualResidual, e.ColumnError = m.Norm(residual.Value())/(1+m.Norm(size.Value())), m.Max(a.Worst[columns][0].Error)
	e.Gap = termination.Gap(e.Objective, e.DualObjective)
	a.Units = withObjectives(a.Units, e.Objective, e.DualObjective)
	e.ObjectiveError = a.Units.ObjectiveError(e.Objective, e.DualObjective, m.Sum(priced))
	return a
}

// onBound is how close, relatively, postsolve leaves a value to its bound.
const onBound = 1e-9

// reducedCost returns the part of a column's gradient that its bounds take: any
// finite bound, or only one that is active.
func reducedCost(gradient, x, lower, upper, unit float64, activeOnly bool) float64 {
	bound := upper
	if gradient > 0 {
		bound = lower
	}
	if activeOnly && math.Abs(x-bound) > onBound*(unit+math.Abs(x)) {
		return 0
	}
	return ProjectDual(gradient, lower, upper)
}
