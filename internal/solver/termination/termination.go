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
	Criterion lp.Criterion
	// GapTolerance is for the errors of the objective, and Tolerance for the rest.
	Tolerance, GapTolerance float64
	// Zero means no limit.
	IterationLimit, PassLimit int
	TimeLimited, Polish       bool
}

// worst returns the errors that count, each on the scale of Tolerance.
func (r Rules) worst(e lp.Errors) (primal, dual, objective float64) {
	primal, dual, objective = e.Worst(r.Criterion)
	if r.GapTolerance > 0 && r.GapTolerance != r.Tolerance {
		objective = objective / r.GapTolerance * r.Tolerance
	}
	return primal, dual, objective
}

// Score returns the largest error that counts towards a goal, on the scale of
// Tolerance, or +Inf for a point that is not finite.
func (r Rules) Score(goal Goal, e lp.Errors) float64 {
	primal, dual, objective := r.worst(e)
	switch all := max(primal, dual, objective); {
	case math.IsNaN(all):
		return math.Inf(1)
	case goal == PrimalFeasibility:
		return primal
	case goal == DualFeasibility:
		return dual
	default:
		return all
	}
}

// Met reports whether a point with these errors reaches a goal.
func (r Rules) Met(goal Goal, e lp.Errors) bool { return r.Score(goal, e) <= r.Tolerance }

// DualScore ranks two choices of reduced costs for one point: lower is better.
func (r Rules) DualScore(e lp.Errors) float64 {
	_, dual, objective := r.worst(e)
	return max(dual, objective)
}

// GapMet reports whether the errors of the objective meet their tolerance.
func (r Rules) GapMet(e lp.Errors) bool {
	_, _, objective := r.worst(e)
	return objective <= r.Tolerance
}

// nearFactor is about what the errors fall by in the last few checks of a solve.
const nearFactor = 100

// NearlyMet reports whether a score is so low that checks should begin to measure
// the strict errors.
func (r Rules) NearlyMet(score float64) bool {
	return r.Criterion != lp.Paper && score <= nearFactor*r.Tolerance
}

// noiseResidual is the relative residual that rounding leaves after thousands of iterations.
const noiseResidual = 1e-11

// HeldByNoise reports whether a point misses the tolerance only in single rows or
// columns, whose violations may be the rounding error of much larger values elsewhere.
func (r Rules) HeldByNoise(e lp.Errors) bool {
	quiet := func(worst, residual float64) bool {
		return residual <= r.Tolerance && (worst <= r.Tolerance || residual <= noiseResidual)
	}
	return r.GapMet(e) && quiet(e.RowError, e.PrimalResidual) && quiet(e.ColumnError, e.DualResidual)
}

// Polishing that was asked for aims at polishFactor times the tolerance, but not for
// less than rounding error allows. Otherwise it leaves only a margin for postsolve.
const (
	polishFactor, tightestPolish = 1e-4, 1e-13
	polishMargin                 = 0.15
)

// lagFactor is how far off a row or column must be for polishing to get there before iterating.
const lagFactor = 2

// FeasibilityLags reports whether the objective is right while some row or column is not.
func (r Rules) FeasibilityLags(e lp.Errors) bool {
	primal, dual, objective := r.worst(e)
	return r.Criterion != lp.Paper && objective <= r.Tolerance && max(primal, dual) > lagFactor*r.Tolerance
}

// PolishTolerance returns the residuals that polishing aims for.
func (r Rules) PolishTolerance() float64 {
	if !r.Polish {
		return polishMargin * r.Tolerance
	}
	return min(r.Tolerance, max(polishFactor*r.Tolerance, tightestPolish))
}

// NeedsPolish reports whether the residuals are larger than polishing was asked to make them.
func (r Rules) NeedsPolish(e lp.Errors) bool {
	primal, dual, _ := r.worst(e)
	return r.Polish && max(primal, dual) > r.PolishTolerance()
}
