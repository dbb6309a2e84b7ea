package pdlp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Solve solves p, and does not change it.
//
// A limit, or the end of ctx, is a status and not an error. The error is for an
// invalid model or option, a backend that fails, or a checkpoint that cannot be
// used. If a checkpoint cannot be written, Solve stops, and returns the best
// point so far together with the error.
func Solve(ctx context.Context, p *lp.Problem, options Options) (_ *Result, err error) {
	s, err := validate(p, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := s.withLimit(ctx)
	defer cancel()
	release := backend.Preload(s.Backend, (&backend.Spec{A: &p.A, Members: 1}).Work())
	defer func() { err = cmp.Or(err, release()) }()

	if done, err := s.findStart(ctx); done || err != nil {
		return s.finish(), err
	}
	reduction, err := s.presolve(ctx)
	if err == nil && !s.endsEvidently(reduction) {
		err = s.solve(ctx, reduction)
	}
	if err == nil && reduction != nil && s.result.Status == lp.NumericalError {
		// What holds on the presolved model keeps failing on the original.
		s.from, s.result.Solution = s.pointToGoOnFrom(), lp.Solution{}
		err = s.solve(ctx, nil)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		err = s.endAt(s.from, loop.Stopped(ctx))
	}
	return s.finish(), err
}

// solve takes the presolved model, or without a reduction the whole one, through the
// rest of the pipeline. Iterating ends when a point, postsolved, passes the certifier.
func (s *single) solve(ctx context.Context, reduction *presolve.Reduction) (err error) {
	model := s.minimisation
	if reduction != nil {
		model = reduction.Problem
	}
	endSetup := s.timed(SettingUp, &s.result.Times.Setup)
	l, err := s.upload(ctx, &model.A, 1)
	if err == nil {
		defer func() { err = cmp.Or(err, l.Close()) }()
		err = l.Scale(ctx)
	}
	if endSetup(); err != nil {
		return err
	}

	task, err := s.task(ctx, l.Info(), reduction, s.from)
	if err != nil {
		return err
	}
	if s.checkpoints != nil {
		s.checkpoints.attach(s.run, l, task)
	}
	return s.iterate(ctx, l, task)
}

// pointToGoOnFrom returns the last task's point. It leaves out duals that postsolve took
// from a penalty that is not in use, as all precision is lost beside them.
func (r *run) pointToGoOnFrom() *lp.Solution {
	o := r.outcome
	if floats.Norm(o.Y, math.Inf(1)) > farScales*o.Units.Ceiling[backend.Columns] {
		return &lp.Solution{X: o.X}
	}
	return &o.Solution
}

// single is a run with presolve and checkpoints.
type single struct {
	*run
	// from is the point to start from, or nil.
	from *lp.Solution
	// checkpoints is nil unless they were asked for.
	checkpoints *checkpoints
}

func validate(p *lp.Problem, options Options) (*single, error) {
	began := time.Now()
	c, err := options.resolve()
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		return nil, err
	}
	return &single{run: c.newRun(p, began)}, nil
}

// findStart takes the checkpoint's point, or else the warm start. It is done if
// bounds cross, or if the warm start is already optimal.
func (s *single) findStart(ctx context.Context) (done bool, err error) {
	resumed, err := s.openCheckpoints()
	if err != nil {
		return false, err
	}
	if done = s.crossed(); done || resumed {
		return done, nil
	}
	if s.from, err = s.unlessFarOff(s.WarmStart); s.from == nil {
		return false, err
	}
	answer, err := s.measure(s.from)
	if err != nil || !s.rules.Met(termination.Optimality, answer.Errors) || s.rules.NeedsPolish(answer.Errors) {
		return false, err
	}
	answer.Status, s.result.KKTPasses = lp.Optimal, 1
	s.startFinisher(ctx, nil, s.from)
	s.conclude(&answer, 0)
	return true, nil
}

func (s *single) presolve(ctx context.Context) (*presolve.Reduction, error) {
	if s.NoPresolve || s.checkpoints.skippedPresolve() {
		return nil, nil
	}
	defer s.timed(Presolving, &s.result.Times.Presolve)()
	return presolve.Run(ctx, s.minimisation)
}
