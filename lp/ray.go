package lp

import (
	"math"

	"github.com/pdlp/pdlp/internal/compensated"
)

// RayTolerance is the tolerance at which the solver accepts a certificate.
const RayTolerance = 1e-8

// PerturbationFactor is how many times the tolerance a ray's Perturbation may be.
// It is relative to single sums, which may be far smaller than the whole ray.
const PerturbationFactor = 100

// rayNoise is the share of its terms' magnitudes below which a ray's objective
// may be rounding error.
const rayNoise = 1e-8

// RayErrors measures a certificate of infeasibility or unboundedness.
type RayErrors struct {
	// Objective is the ray's improvement, positive for a valid ray.
	Objective float64
	// Magnitude is the sum of the magnitudes of the terms of Objective.
	Magnitude float64
	// Violation is the largest amount by which the ray leaves its cone.
	Violation float64
	// Perturbation is the smallest relative change to the matrix's entries
	// that would remove every violation. Unlike Violation it does not depend on
	// units, so a model whose solutions are merely huge cannot pass it.
	Perturbation float64
}

// Holds reports whether the ray proves its claim: its objective stands clear of
// rounding noise, and its violations are small both beside that objective and
// beside the entries that cause them.
func (e RayErrors) Holds(tolerance float64) bool {
	return e.Objective > 0 && isFinite(e.Magnitude) && e.Objective >= rayNoise*e.Magnitude &&
		e.Violation <= tolerance*e.Objective && e.Perturbation <= PerturbationFactor*tolerance
}

func (e *RayErrors) addTerm(term float64) {
	e.Objective += term
	e.Magnitude += math.Abs(term)
}

// addViolation records a violation by a sum whose terms have this magnitude.
func (e *RayErrors) addViolation(violation, magnitude float64) {
	if violation != 0 {
		e.Violation = max(e.Violation, math.Abs(violation))
		e.Perturbation = max(e.Perturbation, math.Abs(violation)/magnitude)
	}
}

// CheckDualRay measures a proof that p is infeasible: multipliers y, by row,
// for which Lᵀy⁺ + Uᵀy⁻ + lᵀr⁺ + uᵀr⁻ > 0 with r = −Aᵀy. An entry of y that
// calls on an infinite bound is taken as zero.
func CheckDualRay(p *Problem, ray []float64) (RayErrors, error) {
	if err := p.Validate(); err != nil {
		return RayErrors{}, err
	}
	if err := checkVector("dual ray", ray, p.A.Rows, p.RowName); err != nil {
		return RayErrors{}, err
	}
	var e RayErrors
	reduced := make([]compensated.Sum, p.A.Cols)
	for i := range p.A.Rows {
		dual, term := priced(ray[i], p.RowLower[i], p.RowUpper[i])
		e.addTerm(term)
		cols, values := p.A.Row(i)
		for k, j := range cols {
			reduced[j].Add(-values[k], dual)
		}
	}
	for j, sum := range reduced {
		worstTerm := math.Inf(1)
		for _, r := range sum.Interval() {
			allowed, term := priced(r, p.ColLower[j], p.ColUpper[j])
			worstTerm = min(worstTerm, term)
			e.addViolation(r-allowed, sum.Magnitude)
		}
		e.addTerm(worstTerm)
	}
	return e, nil
}

// CheckPrimalRay measures a direction, by column, that improves the objective
// of p and meets no bound. An entry that heads for a finite column bound is
// taken as zero. The ray proves p unbounded only if p has a feasible point.
func CheckPrimalRay(p *Problem, ray []float64) (RayErrors, error) {
	if err := p.Validate(); err != nil {
		return RayErrors{}, err
	}
	if err := checkVector("primal ray", ray, p.A.Cols, p.ColName); err != nil {
		return RayErrors{}, err
	}
	var e RayErrors
	direction := make([]float64, p.A.Cols)
	for j, d := range ray {
		direction[j] = d - blocked(d, p.ColLower[j], p.ColUpper[j])
		e.addTerm(-p.Sense.Sign() * p.Cost[j] * direction[j])
	}
	for i := range p.A.Rows {
		cols, values := p.A.Row(i)
		var sum compensated.Sum
		for k, j := range cols {
			sum.Add(values[k], direction[j])
		}
		for _, change := range sum.Interval() {
			e.addViolation(blocked(change, p.RowLower[i], p.RowUpper[i]), sum.Magnitude)
		}
	}
	return e, nil
}

// blocked returns a change that heads for a finite bound, and otherwise zero.
func blocked(change, lower, upper float64) float64 {
	if change <= 0 && lower <= -Infinity || change >= 0 && upper >= Infinity {
		return 0
	}
	return change
}
