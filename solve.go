package pdlp

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// Solve solves p, and does not change it.
//
// A limit, or the end of ctx, is a status and not an error. The error is for an
// invalid model or option, a backend that fails, or a checkpoint that cannot be
// used. If a checkpoint cannot be written, Solve stops, and returns the best
// point so far together with the error.
func Solve(ctx context.Context, p *lp.Problem, options Options) (*Result, error) {
	began := time.Now()
	c, err := options.resolve()
	if err != nil {
		return nil, err
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := single{run: c.newRun(p, began), from: c.WarmStart}
	ctx, cancel := s.withLimit(ctx)
	defer cancel()

	if err = s.solve(ctx); errors.Is(err, ctx.Err()) && err != nil {
		err = s.settleAt(s.from, loop.Stopped(ctx))
	}
	return s.finish(), err
}

// single is a run with presolve and checkpoints.
type single struct {
	*run
	// from is the point to start from, or nil.
	from *lp.Solution
	// checkpoints is nil unless they were asked for.
	checkpoints *checkpoints
}

func (s *single) solve(ctx context.Context) (err error) {
	if err := s.openCheckpoints(); err != nil {
		return err
	}
	if s.crossed() {
		return nil
	}
	if s.from == s.WarmStart {
		if s.from, err = s.unlessFarOff(s.from); err != nil {
			return err
		}
	}
	if done, err := s.startsOptimal(); done || err != nil {
		return err
	}
	reduction, err := s.presolve(ctx)
	if err != nil {
		return err
	}
	if err := s.iterate(ctx, reduction); err != nil || reduction == nil || s.result.Status != lp.NumericalError {
		return err
	}
	// What holds on the presolved model keeps failing on the original.
	best := s.result.Solution
	s.from, s.result.Solution = &best, lp.Solution{}
	return s.iterate(ctx, nil)
}

// startsOptimal settles a solve whose warm start already passes the check.
func (s *single) startsOptimal() (bool, error) {
	if s.WarmStart == nil || s.from != s.WarmStart {
		return false, nil
	}
	err := s.settleAt(s.WarmStart, "")
	if e := s.result.Errors; s.rules().NeedsPolish(e.PrimalResidual, e.DualResidual) {
		s.result.Status = ""
	}
	if s.result.Status == lp.Optimal {
		s.result.KKTPasses = 1
	}
	return s.result.Status == lp.Optimal, err
}

func (s *single) presolve(ctx context.Context) (*presolve.Reduction, error) {
	if s.NoPresolve || s.checkpoints.skippedPresolve() {
		return nil, nil
	}
	defer s.timed(Presolving, &s.result.Times.Presolve)()
	return presolve.Run(ctx, s.minimal)
}

// iterate uploads, scales and solves the reduced model, or else the whole one.
func (s *single) iterate(ctx context.Context, reduction *presolve.Reduction) (err error) {
	model := s.minimal
	if reduction != nil {
		model = reduction.Problem
	}
	end := s.timed(SettingUp, &s.result.Times.Setup)
	l, err := s.open(ctx, &model.A, 1)
	if end(); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, l.Close()) }()

	task, err := s.task(l.Info(), reduction, s.from)
	if err != nil {
		return err
	}
	if s.outcome != nil {
		task.Work = s.outcome.Work
	}
	if s.checkpoints != nil {
		s.checkpoints.attach(s.run, l, task)
	}
	return s.runTasks(ctx, s.original, l, only(task))
}
