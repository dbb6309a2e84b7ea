package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// Constant steps as shares of 1/‖A‖₂.
const (
	paperStep   = 0.9
	halpernStep = 0.998
	// An estimate of the norm is from below, so Halpern leaves it more room.
	halpernEstimatedStep = 0.95
)

const (
	normTolerance     = 1e-5
	maxNormIterations = 500
)

// Prepare scales the matrix and finds the first step size. It returns the
// products that took, which every member's work starts from, and keeps to half of
// passLimit unless that is 0. It calls randomize if it needs a vector with random
// entries, and pause between passes over the matrix; an error from pause ends it.
func (e *Engine) Prepare(passLimit int, randomize func(backend.Vector), pause func() error) (products int, err error) {
	if err := e.scale(pause); err != nil {
		return 0, err
	}
	s, size := &e.settings, &e.norms[columns]
	if s.Steps != ConstantSteps {
		e.largestEntries(e.scratch)
		e.Largest(e.scratch[rows], size)
	}
	for _, side := range sides {
		e.power(side.Metric(), factors[side], 2)
	}
	if err := e.Sync(); err != nil {
		return 0, err
	}
	share, norm := 1.0, size[0]
	switch {
	case s.Steps != ConstantSteps:
	case s.Kind == Halpern && s.PockChambolle >= 0:
		// That scaling bounds the norm by 1 (Pock and Chambolle, 2011, Lemma 2).
		share, norm = halpernStep, 1
	default:
		if share = paperStep; s.Kind == Halpern {
			share = halpernEstimatedStep
		}
		norm, products, err = e.estimateNorm(passLimit, randomize, pause)
	}
	if e.firstStepSize = share / norm; !(norm > 0) {
		e.firstStepSize = 1
	}
	return products, err
}

// estimateNorm finds the scaled matrix's ‖A‖₂ by power iteration.
func (e *Engine) estimateNorm(passLimit int, randomize func(backend.Vector), pause func() error) (norm float64, products int, err error) {
	v := e.scratch
	randomize(v[columns])
	e.power(e.spare[columns], backend.ColMetric, 0.5)
	e.apply(backend.Multiply, v[columns], v[columns], e.spare[columns])
	iterations := maxNormIterations
	if passLimit > 0 {
		iterations = min(iterations, passLimit/2)
	}
	for range iterations {
		e.distance(v[columns], backend.None, &e.norms[columns])
		for _, s := range [2]backend.Side{rows, columns} {
			e.multiply(v[s], v[s.Other()], 0)
			e.apply(backend.Multiply, v[s], v[s], s.Metric())
		}
		e.distance(v[rows], backend.None, &e.norms[rows])
		products += 2
		if err := e.Sync(); err != nil {
			return 0, products, err
		}
		previous := norm
		length, image := math.Sqrt(e.norms[columns][0]), math.Sqrt(e.norms[rows][0])
		if norm = image / length; !(norm-previous > normTolerance*norm) {
			break
		}
		e.mix(v[columns], 1/(image*norm), v[columns], 0, v[columns])
		if err := pause(); err != nil {
			return 0, products, err
		}
	}
	return norm, products, nil
}
