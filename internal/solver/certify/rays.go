package certify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// maxCleaningRounds bounds the passes over the matrix for one ray.
const maxCleaningRounds = 50

// proves cleans and scales a ray in place, and reports whether it holds.
func (c *Certifier) proves(side backend.Side, ray []float64) bool {
	lower, upper := c.bounds(side)
	for k, v := range ray {
		if side == rows {
			ray[k] = ProjectDual(v, lower[k], upper[k])
		} else if ray[k] = finite(v); blocked(v, lower[k], upper[k]) {
			ray[k] = 0
		}
	}
	for round := 0; round < maxCleaningRounds && c.cleanRay(side, ray); round++ {
	}
	// A power of two puts the largest magnitude between 1 and 2.
	_, exponent := math.Frexp(c.Matrix.Max(floats.Norm(ray, math.Inf(1))))
	for k, v := range ray {
		ray[k] = math.Ldexp(v, 1-exponent)
	}
	return c.rayErrors(side, ray).Holds(lp.RayTolerance)
}

// blocked reports whether a change heads for a finite bound.
func blocked(change, lower, upper float64) bool {
	return change > 0 && upper < lp.Infinity || change < 0 && lower > -lp.Infinity
}

// forbidden reports whether an entry of a ray's product, Ax or Aᵀy, has the wrong sign.
func (c *Certifier) forbidden(raySide backend.Side, k int, product float64) bool {
	p := c.Problem
	if raySide == columns {
		return blocked(product, p.RowLower[k], p.RowUpper[k])
	}
	return product < 0 && p.ColLower[k] <= -lp.Infinity || product > 0 && p.ColUpper[k] >= lp.Infinity
}

// cleanRay zeroes the entries that push a product to a forbidden sign, and reports
// whether any product had one.
//
// An iterate's ray has noise where the exact ray has zeros. Beside the ray's
// objective that noise is nothing, but a sum made of noise alone is violated by
// all of its magnitude, which lp.RayErrors.Holds refuses. Cleaning proves nothing:
// the result is checked.
func (c *Certifier) cleanRay(side backend.Side, ray []float64) bool {
	wrong, magnitudes := c.Matrix.Sums(side.Other(), ray)
	found := false
	for k, magnitude := range magnitudes {
		if c.forbidden(side, k, wrong[k]) && math.Abs(wrong[k]) > lp.PerturbationFactor*lp.RayTolerance*magnitude {
			wrong[k], found = math.Copysign(1, wrong[k]), true
		} else {
			wrong[k] = 0
		}
	}
	if !c.Matrix.Any(found) || c.Matrix.Err() != nil {
		return false
	}
	for _, sign := range []float64{1, -1} {
		pushes := Rule{Func: func(a, v float64) float64 { return sign * a * v }, Largest: true}
		for k, push := range c.Apply(side, wrong, pushes) {
			if push > 0 && sign*ray[k] > 0 {
				ray[k] = 0
			}
		}
	}
	return true
}

// rayErrors measures what lp.CheckDualRay or lp.CheckPrimalRay does.
func (c *Certifier) rayErrors(side backend.Side, ray []float64) (e lp.RayErrors) {
	p, m := c.Problem, c.Matrix
	addTerm := func(term float64) { e.Objective, e.Magnitude = e.Objective+term, e.Magnitude+math.Abs(term) }
	for k, v := range ray {
		if side == rows {
			addTerm(dualTerm(v, p.RowLower[k], p.RowUpper[k]))
		} else {
			addTerm(-p.Sense.Sign() * p.Cost[k] * v)
		}
	}
	for k, sum := range m.CompensatedMatVec(side.Other(), ray) {
		worstTerm := math.Inf(1)
		for _, product := range sum.Interval() {
			if c.forbidden(side, k, product) || !(math.Abs(product) <= math.MaxFloat64) {
				e.Violation, e.Perturbation = max(e.Violation, math.Abs(product)), max(e.Perturbation, math.Abs(product)/sum.Magnitude)
			}
			if side == rows {
				lower, upper := p.ColLower[k], p.ColUpper[k]
				worstTerm = min(worstTerm, dualTerm(ProjectDual(-product, lower, upper), lower, upper))
			}
		}
		if side == rows {
			addTerm(worstTerm)
		}
	}
	return lp.RayErrors{
		Objective: m.Sum(e.Objective), Magnitude: m.Sum(e.Magnitude), Violation: m.Max(e.Violation), Perturbation: m.Max(e.Perturbation),
	}
}
