// Package finish ends a first-order solve exactly, if it can. It decides when
// crossover is worth a try and how much work it may take, and has each result
// certified. An attempt that fails changes nothing.
package finish

import (
	"time"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/crossover"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/simplex"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// Finisher makes the attempts on one model.
type Finisher struct {
	// Problem is the user's model as a minimisation, and Certifier judges its points.
	Problem   *lp.Problem
	Certifier *certify.Certifier
	// Reduction leads to the model that is iterated on, or is nil.
	Reduction *presolve.Reduction
	// Required says that an optimum must become a vertex, whatever that takes.
	Required bool
	// OnGPU says that iterations are cheap beside the host's work.
	OnGPU bool
	// Followers is the number of similar models that would start from this one's basis.
	Followers int
	// Start returns the warm start, or nil. Its basis, which must be valid, is tried
	// as soon as there is one.
	Start func() *lp.Solution
	// Poll is called every few milliseconds, with the attempt's pivots so far. Its
	// error ends the attempt.
	Poll func(pivots int) error
	// Time is added to by every attempt.
	Time *time.Duration

	// Pivots is those of the attempt that succeeded.
	Pivots int
	// Failure says why the last attempt failed, or is nil.
	Failure error

	// covered is the iteration up to which Due has answered.
	covered               int
	triedStart, succeeded bool
}

// Due reports whether to Try before iterating on to next.
func (f *Finisher) Due(iterations, next int) bool {
	due := scheduled(max(iterations, f.covered), next) && f.budget(onTheWay, iterations) > 0
	f.covered = max(f.covered, next)
	return due || f.hasNewStart()
}

// Try returns a certified answer from a point of the model that is iterated on, or nil.
func (f *Finisher) Try(iterations int, x, y []float64) *certify.Answer {
	if f.hasNewStart() {
		return f.fromStart()
	}
	return f.attempt(f.budget(onTheWay, iterations), func(meter *work.Meter) (*certify.Answer, error) {
		return f.fromIterate(x, y, meter)
	})
}

// Conclude returns an answer that is better than the one that iterating ended
// with, or nil.
func (f *Finisher) Conclude(iterations int, a *certify.Answer) *certify.Answer {
	budget := f.budget(atTheEnd, iterations)
	switch {
	case f.succeeded:
		return nil
	case a.Status == lp.Infeasible || a.Status == lp.Unbounded:
		// A ray holds only to a tolerance, and so may hold on a model that has an optimum.
		return f.attempt(budget, func(meter *work.Meter) (*certify.Answer, error) { return f.overrule(a, meter) })
	case a.Status != lp.Optimal && a.Status != lp.NumericalError:
		return nil
	case f.hasNewStart():
		if exact := f.fromStart(); exact != nil {
			return exact
		}
	case a.Status == lp.NumericalError:
		budget = f.budget(rescue, iterations)
	}
	if f.Required {
		budget = work.Unlimited
	}
	return f.attempt(budget, func(meter *work.Meter) (*certify.Answer, error) {
		x, y := f.pointOf(a)
		if !f.reduces() {
			return f.certify(crossover.FromPoint(f.Problem, x, y, meter))
		}
		x, y = f.Reduction.Forward(x, y)
		return f.fromIterate(x, y, meter)
	})
}

// Ranging returns the ranges of Problem at an optimal basis.
func (f *Finisher) Ranging(b *lp.Basis) (*lp.Ranging, error) {
	defer f.time()()
	return simplex.Ranging(f.Problem, b, &work.Meter{Limit: work.Unlimited, Poll: func() error { return f.Poll(f.Pivots) }})
}

func (f *Finisher) time() (end func()) {
	began := time.Now()
	return func() { *f.Time += time.Since(began) }
}

func (f *Finisher) attempt(budget int64, run func(*work.Meter) (*certify.Answer, error)) (answer *certify.Answer) {
	if budget == 0 {
		return nil
	}
	defer f.time()()
	meter := &work.Meter{Limit: budget}
	meter.Poll = func() error { return f.Poll(meter.Pivots) }
	if f.Failure = meter.Check(); f.Failure == nil {
		answer, f.Failure = run(meter)
	}
	if answer != nil {
		f.Pivots, f.succeeded = meter.Pivots, true
	}
	return answer
}

func (f *Finisher) hasNewStart() bool {
	return !f.triedStart && f.Start() != nil && f.Start().Basis != nil
}

func (f *Finisher) fromStart() *certify.Answer {
	start := f.Start()
	f.triedStart = true
	budget := f.budget(atTheEnd, 0) + int64(2*leastWork*size(f.Problem))
	if start.X == nil {
		budget *= rescueFactor // There is no point to fall back on.
	}
	if f.Required {
		budget = work.Unlimited
	}
	return f.attempt(budget, func(meter *work.Meter) (*certify.Answer, error) {
		return f.certify(crossover.FromBasis(f.Problem, start.Basis, meter))
	})
}

// reduces reports whether presolve has removed enough to pay for crossing over twice.
func (f *Finisher) reduces() bool {
	return f.Reduction != nil && size(f.Reduction.Problem) < reducedShare*size(f.Problem)
}

// fromIterate crosses over on the presolved model first. That vertex, postsolved,
// is nearly one of the user's model, so postsolve need not carry a basis.
func (f *Finisher) fromIterate(x, y []float64, meter *work.Meter) (*certify.Answer, error) {
	if f.reduces() {
		s, err := crossover.FromPoint(f.Reduction.Problem, x, y, meter)
		if err != nil {
			return nil, err
		}
		// A ray is sought again, on the model that presolve has not rounded.
		if s.Status == lp.Optimal {
			x, y = s.X, s.Y
		}
		// What is left is seldom much, and too much has been spent to give up now.
		meter.Limit = min(meter.Limit+meter.Done+int64(2*leastWork*size(f.Problem)), work.Unlimited)
	}
	if f.Reduction != nil {
		x, y = f.Reduction.Postsolve(x, y)
	}
	return f.certify(crossover.FromPoint(f.Problem, x, y, meter))
}

// overrule solves a model that seems to have no optimum. It returns nil if it agrees.
func (f *Finisher) overrule(a *certify.Answer, meter *work.Meter) (*certify.Answer, error) {
	x, y := f.pointOf(a)
	s, err := crossover.FromPoint(f.Problem, x, y, meter)
	if err != nil || s.Status == a.Status || s.DualRay != nil && a.Status == lp.Infeasible {
		return nil, err
	}
	return f.certify(s, nil)
}

// pointOf returns an answer's point for the minimisation, with zeros for what it lacks.
func (f *Finisher) pointOf(a *certify.Answer) (x, y []float64) {
	x, y = make([]float64, f.Problem.A.Cols), make([]float64, f.Problem.A.Rows)
	copy(x, a.X)
	for i, dual := range a.Y {
		y[i] = f.Certifier.Problem.Sense.Sign() * dual
	}
	return x, y
}
