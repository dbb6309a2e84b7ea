package certify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/compensated"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Norms returns ‖b‖ and ‖c‖.
func (c *Certifier) Norms() (bounds, costs float64) {
	p := c.Problem
	for i := range p.A.Rows {
		size := BoundSize(p.RowLower[i], p.RowUpper[i])
		bounds += size * size
	}
	return c.Matrix.Norm(math.Sqrt(bounds)), c.Matrix.Norm(floats.Norm(p.Cost, 2))
}

// measurePoint puts a point within its bounds, and adds whichever reduced costs
// score better. It tries the second choice only if the first misses the tolerance.
func (c *Certifier) measurePoint(x, y []float64) Answer {
	p := c.Problem
	for j := range x {
		x[j] = ProjectPrimal(x[j], p.ColLower[j], p.ColUpper[j])
	}
	for i := range y {
		y[i] = ProjectDual(y[i], p.RowLower[i], p.RowUpper[i])
	}
	primal := Answer{Solution: lp.Solution{X: x, Y: y}, Errors: c.primalErrors(x)}
	primal.Objective = primal.Errors.Objective

	aty := c.Apply(columns, y, Product)
	best := c.withReducedCosts(primal, aty, false)
	if score := c.Rules.DualScore(best.Errors); !(score <= c.Rules.Tolerance) {
		if active := c.withReducedCosts(primal, aty, true); c.Rules.DualScore(active.Errors) < score {
			best = active
		}
	}
	for i := range y {
		y[i] = InSense(y[i], p.Sense.Sign())
	}
	return best
}

func (c *Certifier) primalErrors(x []float64) (e lp.Errors) {
	p, m := c.Problem, c.Matrix
	// Each rank starts from its share of the constant, so one rank adds as lp.Check does.
	e.Objective = p.Constant / m.Sum(1)
	for j, value := range x {
		e.Objective += p.Cost[j] * value
	}
	var residual, size compensated.Norm
	for i, activity := range c.Apply(rows, x, Product) {
		violation := max(lp.Bound(p.RowLower[i])-activity, activity-lp.Bound(p.RowUpper[i]), 0)
		residual.Add(violation)
		size.Add(BoundSize(p.RowLower[i], p.RowUpper[i]))
		e.MaxViolation = max(e.MaxViolation, violation)
	}
	e.Objective, e.MaxViolation = m.Sum(e.Objective), m.Max(e.MaxViolation)
	e.PrimalResidual = m.Norm(residual.Value()) / (1 + m.Norm(size.Value()))
	return e
}

// withReducedCosts completes an answer whose Y is still that of the minimisation.
func (c *Certifier) withReducedCosts(a Answer, aty []float64, activeOnly bool) Answer {
	p, m, sign := c.Problem, c.Matrix, c.Problem.Sense.Sign()
	// Aᵀy − c, term by term, which loses less than a difference of the two totals.
	a.ReducedCosts = floats.ScaleTo(aligned.Allocate[float64](len(a.X)), -sign, p.Cost)
	m.MatVec(columns, a.ReducedCosts, a.Y, Product)

	objective := 0.0
	for i, y := range a.Y {
		objective += dualTerm(y, p.RowLower[i], p.RowUpper[i])
	}
	var residual, size compensated.Norm
	for j, cost := range p.Cost {
		reduced := reducedCost(-a.ReducedCosts[j], a.X[j], p.ColLower[j], p.ColUpper[j], activeOnly)
		a.ReducedCosts[j] = InSense(reduced, sign)
		objective += dualTerm(reduced, p.ColLower[j], p.ColUpper[j])
		residual.Add(sign*cost - aty[j] - reduced)
		size.Add(cost)
	}
	e := &a.Errors
	e.DualObjective = sign*m.Sum(objective) + p.Constant
	e.DualResidual = m.Norm(residual.Value()) / (1 + m.Norm(size.Value()))
	e.Gap = termination.Gap(e.Objective, e.DualObjective)
	return a
}

// onBound is how close, relatively, postsolve leaves a value to its bound.
const onBound = 1e-9

// reducedCost returns the part of a column's gradient that its bounds take: any
// finite bound, or only one that is active.
func reducedCost(gradient, x, lower, upper float64, activeOnly bool) float64 {
	bound := upper
	if gradient > 0 {
		bound = lower
	}
	if activeOnly && math.Abs(x-bound) > onBound*(1+math.Abs(x)) {
		return 0
	}
	return ProjectDual(gradient, lower, upper)
}
