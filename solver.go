package pdlp

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// Solver keeps a matrix presolved, uploaded and scaled, to solve it again after
// changes to the costs and bounds. Its presolve allows for what Options.Varying lists,
// or without that for a change to any cost that is not 0. After another change it
// presolves and uploads again, at most six times in all.
//
// It is for one goroutine at a time.
type Solver struct {
	// shared is nil after Close.
	shared  *shared
	problem *lp.Problem
	start   warmStart
}

var errClosed = errors.New("the solver is closed")

// NewSolver presolves, uploads and scales p, which must not change until Close. If ctx
// ends first, it returns ctx's error. Limits apply to each solve.
func NewSolver(ctx context.Context, p *lp.Problem, options Options) (*Solver, error) {
	s, err := newShared(p, options)
	if err != nil {
		return nil, err
	}
	if s.Varying == nil {
		s.forecast.includePrices()
	}
	if err := s.open(ctx, 1); err != nil {
		return nil, err
	}
	return &Solver{shared: s, problem: p, start: warmStart{from: s.WarmStart}}, nil
}

// Update makes changes on top of all earlier ones. After an error nothing has changed.
func (s *Solver) Update(changes Scenario) error {
	p, err := changes.Apply(s.problem)
	if err == nil {
		s.problem = p
	}
	return err
}

// Problem returns the model with every update so far. It must not be changed.
func (s *Solver) Problem() *lp.Problem { return s.problem }

// Solve solves the model as it now stands, from the last optimal or stopped point.
// It starts afresh if the costs or bounds have since grown or shrunk a thousandfold.
func (s *Solver) Solve(ctx context.Context) (*Result, error) {
	if s.shared == nil {
		return nil, errClosed
	}
	r := s.shared.newRun(s.problem, time.Now())
	ctx, cancel := r.withLimit(ctx)
	defer cancel()
	if r.crossed() {
		s.shared.charge(r)
		return r.finish(), nil
	}
	start := s.start
	err := s.solve(ctx, r, start)
	if err == nil && r.result.Status == lp.NumericalError && s.shared.reduction != nil {
		s.shared.giveUpPresolve()
		if start, err = (warmStart{from: r.pointToGoOnFrom()}), s.shared.close(); err == nil {
			err = s.solve(ctx, r, start)
		}
	}
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		err = r.endAt(start.from, loop.Stopped(ctx))
	case err == nil && r.outcome.Y != nil && r.outcome.Status != lp.NumericalError:
		s.start = warmStartAfter(r, s.shared.reduction)
	}
	if err != nil {
		return nil, err
	}
	return r.finish(), nil
}

// solve runs on the open loop if that serves the run's model, and else on a new one.
func (s *Solver) solve(ctx context.Context, r *run, start warmStart) error {
	s.shared.charge(r)
	for {
		if s.shared.loop == nil {
			err := s.shared.open(ctx, 1)
			if s.shared.chargeSpent(r); err != nil {
				return err
			}
		}
		task, err := s.shared.task(ctx, r, start)
		if task != nil {
			task.WantsTuning = true
			return r.iterate(ctx, s.shared.loop, task)
		}
		if err = cmp.Or(err, s.shared.close()); err != nil {
			return err
		}
	}
}

// Close frees the backend's memory and threads. It may be called again, and on nil.
func (s *Solver) Close() error {
	if s == nil || s.shared == nil {
		return nil
	}
	shared := s.shared
	s.shared = nil
	return shared.close()
}
