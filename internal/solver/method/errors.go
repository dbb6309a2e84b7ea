package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// Goal is the errors that count.
type Goal int

// The goals.
const (
	Optimality Goal = iota
	PrimalFeasibility
	DualFeasibility
)

// Target turns the sums of a backend into relative errors. Its norms are those
// of the model on which the answer will be judged.
type Target struct {
	Goal                          Goal
	Constant, BoundNorm, CostNorm float64
}

// Errors estimates the three relative errors at a point.
type Errors struct {
	Objective, DualObjective float64
	Primal, Dual, Gap        float64
	// Score is the largest of the errors that the goal counts, or +Inf for a
	// point that is not finite.
	Score float64
}

// errors takes whichever reduced costs score better.
func (t Target) errors(sums *backend.ResidualSums) Errors {
	finite, active := t.errorsWith(sums, sums.Finite), t.errorsWith(sums, sums.Active)
	if max(active.Dual, active.Gap) < max(finite.Dual, finite.Gap) && t.Goal != DualFeasibility {
		return active
	}
	return finite
}

func (t Target) errorsWith(sums *backend.ResidualSums, reduced backend.ReducedCostSums) Errors {
	e := Errors{
		Objective:     sums.Objective + t.Constant,
		DualObjective: sums.RowObjective + reduced.Objective + t.Constant,
		Primal:        math.Sqrt(sums.PrimalResidual) / (1 + t.BoundNorm),
		Dual:          math.Sqrt(reduced.Residual) / (1 + t.CostNorm),
	}
	e.Gap = math.Abs(e.Objective-e.DualObjective) / (1 + math.Abs(e.Objective) + math.Abs(e.DualObjective))
	switch e.Score = max(e.Primal, e.Dual, e.Gap); {
	case math.IsNaN(e.Score):
		e.Score = math.Inf(1)
	case t.Goal == PrimalFeasibility:
		e.Score = e.Primal
	case t.Goal == DualFeasibility:
		e.Score = e.Dual
	}
	return e
}
