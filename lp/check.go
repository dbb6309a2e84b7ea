package lp

import (
	"errors"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/compensated"
)

// Errors measures how far a point is from optimal. With b the larger finite
// magnitude of each row's bounds, r the reduced costs, and P and D the two
// objectives, the three relative errors are those of Applegate et al. (2021).
type Errors struct {
	Objective     float64
	DualObjective float64

	PrimalResidual float64 // ‖Ax − Π(Ax)‖₂ / (1 + ‖b‖₂)
	DualResidual   float64 // ‖c − Aᵀy − r‖₂ / (1 + ‖c‖₂)
	Gap            float64 // |P − D| / (1 + |P| + |D|)

	// BoundViolation is the furthest that x lies outside a column bound,
	// divided by 1 + |bound|.
	BoundViolation float64
	// MaxViolation is the largest absolute violation of a row or column bound.
	MaxViolation float64
}

// Feasible reports whether the point meets its rows and bounds to tolerance.
func (e Errors) Feasible(tolerance float64) bool {
	return e.PrimalResidual <= tolerance && e.BoundViolation <= tolerance
}

// Optimal reports whether the point is feasible and the dual residual and gap
// meet the tolerance too.
func (e Errors) Optimal(tolerance float64) bool {
	return e.Feasible(tolerance) && e.DualResidual <= tolerance && e.Gap <= tolerance
}

// Check recomputes the errors of s from p alone.
//
// If s has no Y and p has rows, the dual objective, dual residual and gap are
// NaN. If s has no ReducedCosts, c − Aᵀy stands in for them. A dual or reduced
// cost that calls on an infinite bound is taken as zero, so its effect shows
// in the dual residual. The error is for a malformed p or s, not a poor point.
func Check(p *Problem, s *Solution) (Errors, error) {
	if err := p.Validate(); err != nil {
		return Errors{}, err
	}
	if s == nil {
		return Errors{}, errors.New("solution is nil")
	}
	if err := checkVector("x", s.X, p.A.Cols, p.ColName); err != nil {
		return Errors{}, err
	}
	e := primalErrors(p, s.X)
	if s.Y == nil && p.A.Rows > 0 {
		e.DualObjective, e.DualResidual, e.Gap = math.NaN(), math.NaN(), math.NaN()
		return e, nil
	}
	if err := checkVector("y", s.Y, p.A.Rows, p.RowName); err != nil {
		return Errors{}, err
	}
	if s.ReducedCosts != nil {
		if err := checkVector("reduced costs", s.ReducedCosts, p.A.Cols, p.ColName); err != nil {
			return Errors{}, err
		}
	}
	e.DualObjective, e.DualResidual = dualErrors(p, s.Y, s.ReducedCosts)
	e.Gap = math.Abs(e.Objective-e.DualObjective) / (1 + math.Abs(e.Objective) + math.Abs(e.DualObjective))
	return e, nil
}

func checkVector(what string, v []float64, want int, name func(int) string) error {
	if len(v) != want {
		return fmt.Errorf("%s has %d entries, want %d", what, len(v), want)
	}
	for i, value := range v {
		if !isFinite(value) {
			return fmt.Errorf("%s is %v at %q", what, value, name(i))
		}
	}
	return nil
}

func primalErrors(p *Problem, x []float64) Errors {
	e := Errors{Objective: p.Constant}
	for j, value := range x {
		e.Objective += p.Cost[j] * value
		if excess, bound := outside(value, p.ColLower[j], p.ColUpper[j]); excess > 0 {
			e.MaxViolation = max(e.MaxViolation, excess)
			e.BoundViolation = max(e.BoundViolation, excess/(1+math.Abs(bound)))
		}
	}
	var residual, size compensated.Norm
	for i := range p.A.Rows {
		cols, values := p.A.Row(i)
		activity := 0.0
		for k, j := range cols {
			activity += values[k] * x[j]
		}
		excess, _ := outside(activity, p.RowLower[i], p.RowUpper[i])
		residual.Add(excess)
		e.MaxViolation = max(e.MaxViolation, excess)
		size.Add(max(finiteMagnitude(p.RowLower[i]), finiteMagnitude(p.RowUpper[i])))
	}
	e.PrimalResidual = residual.Value() / (1 + size.Value())
	return e
}

// dualErrors works on the equivalent minimisation, where a positive multiplier
// belongs to a lower bound.
func dualErrors(p *Problem, y, reducedCosts []float64) (objective, relativeResidual float64) {
	sign := p.Sense.Sign()
	aty := make([]float64, p.A.Cols)
	for i := range p.A.Rows {
		dual, term := priced(sign*y[i], p.RowLower[i], p.RowUpper[i])
		if dual == 0 {
			continue
		}
		objective += term
		cols, values := p.A.Row(i)
		for k, j := range cols {
			aty[j] += values[k] * dual
		}
	}
	var residual, size compensated.Norm
	for j, cost := range p.Cost {
		gradient := sign*cost - aty[j]
		claimed := gradient
		if reducedCosts != nil {
			claimed = sign * reducedCosts[j]
		}
		reduced, term := priced(claimed, p.ColLower[j], p.ColUpper[j])
		objective += term
		residual.Add(gradient - reduced)
		size.Add(cost)
	}
	return sign*objective + p.Constant, residual.Value() / (1 + size.Value())
}

// outside returns how far v lies outside its bounds, and the bound it breaks.
// The distance of a NaN is NaN.
func outside(v, lower, upper float64) (excess, bound float64) {
	below, above := Bound(lower)-v, v-Bound(upper)
	if below > above {
		return max(below, 0), lower
	}
	return max(above, 0), upper
}

// priced returns a multiplier and its term in the dual objective, or zeros if
// its sign calls on an infinite bound.
func priced(multiplier, lower, upper float64) (allowed, term float64) {
	switch {
	case multiplier > 0 && lower > -Infinity:
		return multiplier, multiplier * lower
	case multiplier < 0 && upper < Infinity:
		return multiplier, multiplier * upper
	}
	return 0, 0
}

func finiteMagnitude(bound float64) float64 {
	if math.Abs(bound) >= Infinity {
		return 0
	}
	return math.Abs(bound)
}
