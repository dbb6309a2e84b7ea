package pdlp

import (
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// Solver keeps a matrix uploaded and scaled, to solve it again after changes to
// the costs and bounds. It does not presolve, as the reductions depend on those.
// It is for one goroutine at a time.
type Solver struct {
	configuration *configuration
	problem       *lp.Problem
	loop          *loop.Loop
	start         warmStart
	// setup is the time that uploading took, until a result reports it.
	setup time.Duration
}

var errClosed = errors.New("the solver is closed")

// NewSolver uploads and scales p, which must not change until Close. If ctx ends
// first, it returns ctx's error. Limits apply to each solve.
func NewSolver(ctx context.Context, p *lp.Problem, options Options) (*Solver, error) {
	began := time.Now()
	c, err := options.resolveShared()
	if err != nil {
		return nil, err
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	l, err := c.open(ctx, &p.A, 1)
	if err != nil {
		return nil, err
	}
	return &Solver{configuration: c, problem: p, loop: l, start: warmStart{from: c.WarmStart}, setup: time.Since(began)}, nil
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
	if s.loop == nil {
		return nil, errClosed
	}
	r := s.configuration.newRun(s.problem, time.Now())
	ctx, cancel := r.withLimit(ctx)
	defer cancel()
	task, err := s.start.task(r, s.loop.Info())
	if err != nil {
		return nil, err
	}
	r.result.Times.Setup, r.began, s.setup = s.setup, r.began.Add(-s.setup), 0
	if r.crossed() {
		return r.finish(), nil
	}
	task.WantsTuning = true
	if err := r.iterate(ctx, s.loop, task); err != nil {
		return nil, err
	}
	if o := r.outcome; o.Y != nil && o.Status != lp.NumericalError {
		s.start = warmStartAfter(r)
	}
	return r.finish(), nil
}

// Close frees the backend's memory and threads. It may be called again, and on nil.
func (s *Solver) Close() error {
	if s == nil || s.loop == nil {
		return nil
	}
	l := s.loop
	s.loop = nil
	return l.Close()
}
