package termination

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// Target is a goal, with the numbers that make errors relative. Its norms and units
// are those of the model on which the answer will be certified.
type Target struct {
	Goal                          Goal
	Constant, BoundNorm, CostNorm float64
	Units                         Units
	// Strict says that checks measure the strict errors too. That takes a further pass
	// over the matrix, so it begins only once the other errors are NearlyMet.
	Strict bool
}

// Units is what the strict errors of lp.Errors are relative to.
type Units struct {
	// Floor and Ceiling limit the divisor's share that a column's or a row's terms have,
	// by side: the floors are f_c and f_b.
	Floor, Ceiling [2]float64
	// Objective is f.
	Objective float64
}

// Exceed reports whether u would excuse clearly more than v.
func (u Units) Exceed(v Units) bool {
	return max(u.Floor[0]/v.Floor[0], u.Floor[1]/v.Floor[1], u.Ceiling[0]/v.Ceiling[0], u.Ceiling[1]/v.Ceiling[1], u.Objective/v.Objective) >= 2
}

// RowRounding is the share of Σ|aᵢⱼxⱼ| by which rounding alone may violate a row.
const RowRounding = 1e-14

// Sums is what a backend measures at a point. Rows and Columns count only if the
// target is Strict.
type Sums struct {
	backend.ResidualSums
	Rows, Columns backend.ViolationSums
}

// Estimate turns a backend's sums into errors, with whichever reduced costs score better.
func (r Rules) Estimate(t Target, sums *Sums) lp.Errors {
	finite, active := t.errors(sums, sums.Finite, sums.Columns.Finite), t.errors(sums, sums.Active, sums.Columns.Active)
	if r.DualScore(active) < r.DualScore(finite) && t.Goal != DualFeasibility {
		return active
	}
	return finite
}

func (t Target) errors(sums *Sums, reduced backend.ReducedCostSums, columns backend.Violation) lp.Errors {
	e := lp.Errors{
		Objective:      sums.Objective + t.Constant,
		DualObjective:  sums.RowObjective + reduced.Objective + t.Constant,
		PrimalResidual: math.Sqrt(sums.PrimalResidual) / (1 + t.BoundNorm),
		DualResidual:   math.Sqrt(reduced.Residual) / (1 + t.CostNorm),
	}
	e.Gap = Gap(e.Objective, e.DualObjective)
	if rows := sums.Rows.Finite; t.Strict {
		e.RowError, e.ColumnError = rows.Largest, columns.Largest
		e.ObjectiveError = t.Units.ObjectiveError(e.Objective, e.DualObjective, rows.Priced+columns.Priced)
	}
	return e
}

// Gap returns the relative gap between two objectives.
func Gap(primal, dual float64) float64 {
	return math.Abs(primal-dual) / (1 + math.Abs(primal) + math.Abs(dual))
}

// ObjectiveError is that of lp.Errors, given Σ|yᵢ|vᵢ + Σ|xⱼ|dⱼ.
func (u Units) ObjectiveError(primal, dual, pricedViolations float64) float64 {
	return max(math.Abs(primal-dual), pricedViolations) / (u.Objective + (math.Abs(primal) + math.Abs(dual)))
}
