package sharded

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/compensated"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// DualRay measures what lp.CheckDualRay does.
func (j *judge) DualRay(y []float64) ([]float64, error) {
	p := j.own
	for i := range y {
		y[i] = loop.Priced(y[i], p.RowLower[i], p.RowUpper[i])
	}
	// The reduced costs are minus the products.
	products, e := j.measureRay(rows, y, func(k int) (rise, fall bool) {
		return p.ColUpper[k] < lp.Infinity, p.ColLower[k] > -lp.Infinity
	})
	for i, dual := range y {
		addTerm(&e, term(dual, p.RowLower[i], p.RowUpper[i]))
	}
	for k := range products {
		worst := math.Inf(1)
		for _, product := range products[k].Interval() {
			worst = min(worst, term(loop.Priced(-product, p.ColLower[k], p.ColUpper[k]), p.ColLower[k], p.ColUpper[k]))
		}
		addTerm(&e, worst)
	}
	return j.certificate(y, e)
}

// PrimalRay measures what lp.CheckPrimalRay does.
func (j *judge) PrimalRay(x []float64) ([]float64, error) {
	p := j.own
	for k, d := range x {
		rise, fall := j.open(columns, k)
		if !(math.Abs(d) <= math.MaxFloat64) || loop.Violated(d, 0, rise, fall) {
			x[k] = 0
		}
	}
	_, e := j.measureRay(columns, x, func(i int) (rise, fall bool) { return j.open(rows, i) })
	for k, d := range x {
		addTerm(&e, -p.Sense.Sign()*p.Cost[k]*d)
	}
	return j.certificate(x, e)
}

// open reports in which directions an entry has no bound.
func (j *judge) open(side backend.Side, k int) (rise, fall bool) {
	lower, upper := j.bounds(side)
	return upper[k] >= lp.Infinity, lower[k] <= -lp.Infinity
}

// signs reports whether a product with a ray may be positive, and negative.
type signs func(k int) (rise, fall bool)

// measureRay purifies and scales a ray. It returns the ray's products, and this
// rank's violations among them.
func (j *judge) measureRay(side backend.Side, ray []float64, allowed signs) (products []compensated.Sum, e lp.RayErrors) {
	for round := 0; round < loop.MaxPurifyRounds && j.purify(side, ray, allowed); round++ {
	}
	loop.ScaleRay(ray, j.Max(floats.Norm(ray, math.Inf(1))))
	products = j.Exact(side.Other(), ray)
	for k, sum := range products {
		for _, v := range sum.Interval() {
			if rise, fall := allowed(k); !(v == 0 || v > 0 && rise || v < 0 && fall) {
				e.Violation, e.Perturbation = max(e.Violation, math.Abs(v)), max(e.Perturbation, math.Abs(v)/sum.Magnitude)
			}
		}
	}
	return products, e
}

// purify zeroes the entries of a ray that push a product to a forbidden sign, as
// package loop does, and reports whether any product had one.
func (j *judge) purify(side backend.Side, ray []float64, allowed signs) bool {
	wrong, found := j.Fold(side.Other(), ray, partition.Product), false
	for k, magnitude := range j.Fold(side.Other(), ray, partition.Magnitude) {
		if rise, fall := allowed(k); loop.Violated(wrong[k], magnitude, rise, fall) {
			wrong[k], found = math.Copysign(1, wrong[k]), true
		} else {
			wrong[k] = 0
		}
	}
	if !j.Any(found) || j.Err() != nil {
		return false
	}
	for _, sign := range []float64{1, -1} {
		pushes := partition.Rule{Term: func(a, v float64) float64 { return sign * a * v }, Largest: true}
		for k, push := range j.Fold(side, wrong, pushes) {
			if push > 0 && sign*ray[k] > 0 {
				ray[k] = 0
			}
		}
	}
	return true
}

func addTerm(e *lp.RayErrors, term float64) {
	e.Objective += term
	e.Magnitude += math.Abs(term)
}

// certificate returns the ray if the errors of all ranks together hold.
func (j *judge) certificate(ray []float64, own lp.RayErrors) ([]float64, error) {
	all := lp.RayErrors{
		Objective: j.Sum(own.Objective), Magnitude: j.Sum(own.Magnitude),
		Violation: j.Max(own.Violation), Perturbation: j.Max(own.Perturbation),
	}
	if j.Err() != nil || !all.Holds(lp.RayTolerance) {
		return nil, j.Err()
	}
	return ray, nil
}
