// Package termination says when a solve is over. Everything in it is a pure
// function of statistics, and Score is the solver's one definition of optimal:
// the backends' estimates and the certifier's measures both go through it.
package termination

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// Goal is the errors that count.
type Goal int

// The goals.
const (
	Optimality Goal = iota
	PrimalFeasibility
	DualFeasibility
)

// Rules is what the user asked of a solve.
type Rules struct {
	Tolerance float64
	// Zero means no limit.
	IterationLimit, PassLimit int
	Polish                    bool
}

// Score returns the largest error that counts towards a goal, or +Inf for a point
// that is not finite.
func (r Rules) Score(goal Goal, e lp.Errors) float64 {
	primal := max(e.PrimalResidual, e.BoundViolation)
	switch all := max(primal, e.DualResidual, e.Gap); {
	case math.IsNaN(all):
		return math.Inf(1)
	case goal == PrimalFeasibility:
		return primal
	case goal == DualFeasibility:
		return e.DualResidual
	default:
		return all
	}
}

// Met reports whether a point with these errors reaches a goal.
func (r Rules) Met(goal Goal, e lp.Errors) bool { return r.Score(goal, e) <= r.Tolerance }

// DualScore ranks two choices of reduced costs for one point: lower is better.
func (r Rules) DualScore(e lp.Errors) float64 { return max(e.DualResidual, e.Gap) }

// Polishing aims for residuals this much below the tolerance, but not for less
// than rounding error allows.
const (
	polishFactor   = 1e-4
	tightestPolish = 1e-13
)

// PolishTolerance returns the residuals that polishing aims for.
func (r Rules) PolishTolerance() float64 {
	return min(r.Tolerance, max(polishFactor*r.Tolerance, tightestPolish))
}

// NeedsPolish reports whether the residuals are larger than polishing was asked to make them.
func (r Rules) NeedsPolish(e lp.Errors) bool {
	return r.Polish && max(e.PrimalResidual, e.DualResidual) > r.PolishTolerance()
}
