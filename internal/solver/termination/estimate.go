package termination

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// Target is a goal, with the numbers that make errors relative. Its norms are
// those of the model on which the answer will be certified.
type Target struct {
	Goal                          Goal
	Constant, BoundNorm, CostNorm float64
}

// Estimate turns a backend's sums into errors, with whichever reduced costs score better.
func (r Rules) Estimate(t Target, sums *backend.ResidualSums) lp.Errors {
	finite, active := t.errors(sums, sums.Finite), t.errors(sums, sums.Active)
	if r.DualScore(active) < r.DualScore(finite) && t.Goal != DualFeasibility {
		return active
	}
	return finite
}

func (t Target) errors(sums *backend.ResidualSums, reduced backend.ReducedCostSums) lp.Errors {
	e := lp.Errors{
		Objective:      sums.Objective + t.Constant,
		DualObjective:  sums.RowObjective + reduced.Objective + t.Constant,
		PrimalResidual: math.Sqrt(sums.PrimalResidual) / (1 + t.BoundNorm),
		DualResidual:   math.Sqrt(reduced.Residual) / (1 + t.CostNorm),
	}
	e.Gap = Gap(e.Objective, e.DualObjective)
	return e
}

// Gap returns the relative gap between two objectives.
func Gap(primal, dual float64) float64 {
	return math.Abs(primal-dual) / (1 + math.Abs(primal) + math.Abs(dual))
}
