package sharded

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// judge is loop.Original on slices: it measures what lp.Check does, on the host.
type judge struct {
	*slice
	tolerance float64
}

func (j *judge) Norms() (bounds, costs float64) { return j.boundNorm, j.costNorm }

func (j *judge) Point(x, y []float64) (loop.Answer, error) {
	p, sign := j.own, j.own.Sense.Sign()
	for k := range x {
		x[k] = loop.Clamp(x[k], p.ColLower[k], p.ColUpper[k])
	}
	rowTerms := 0.0
	for i := range y {
		y[i] = loop.Priced(y[i], p.RowLower[i], p.RowUpper[i])
		rowTerms += term(y[i], p.RowLower[i], p.RowUpper[i])
	}
	gradient := j.Fold(columns, y, partition.Product)
	for k, product := range gradient {
		gradient[k] = sign*p.Cost[k] - product
	}
	for i := range y {
		y[i] = loop.InSense(y[i], sign)
	}

	primal := j.primalErrors(x)
	return loop.BestReducedCosts(j.tolerance, func(activeOnly bool) (loop.Answer, error) {
		answer := loop.Answer{Solution: lp.Solution{Objective: primal.Objective, X: x, Y: y}, Errors: primal}
		j.addReducedCosts(&answer, gradient, rowTerms, activeOnly)
		return answer, j.Err()
	})
}

// primalErrors takes a point within its column bounds.
func (j *judge) primalErrors(x []float64) lp.Errors {
	p, excess := j.own, j.Fold(rows, x, partition.Product)
	largest := 0.0
	for i, activity := range excess {
		excess[i] = max(p.RowLower[i]-activity, activity-p.RowUpper[i], 0)
		largest = max(largest, excess[i])
	}
	return lp.Errors{
		Objective:      j.Sum(floats.Dot(p.Cost, x)) + p.Constant,
		PrimalResidual: j.Norm(floats.Norm(excess, 2)) / (1 + j.boundNorm),
		MaxViolation:   j.Max(largest),
	}
}

// addReducedCosts completes an answer. The gradient and terms are the minimisation's.
func (j *judge) addReducedCosts(a *loop.Answer, gradient []float64, terms float64, activeOnly bool) {
	p, sign, e := j.own, j.own.Sense.Sign(), &a.Errors
	a.ReducedCosts = make([]float64, len(gradient))
	residual := make([]float64, len(gradient))
	for k, g := range gradient {
		reduced := loop.ReducedCost(g, a.X[k], p.ColLower[k], p.ColUpper[k], activeOnly)
		terms += term(reduced, p.ColLower[k], p.ColUpper[k])
		a.ReducedCosts[k], residual[k] = loop.InSense(reduced, sign), g-reduced
	}
	e.DualObjective = sign*j.Sum(terms) + p.Constant
	e.DualResidual = j.Norm(floats.Norm(residual, 2)) / (1 + j.costNorm)
	e.Gap = math.Abs(e.Objective-e.DualObjective) / (1 + math.Abs(e.Objective) + math.Abs(e.DualObjective))
}

// term returns what a multiplier that loop.Priced allows adds to the dual objective.
func term(multiplier, lower, upper float64) float64 {
	switch {
	case multiplier > 0:
		return multiplier * lower
	case multiplier < 0:
		return multiplier * upper
	}
	return 0
}
