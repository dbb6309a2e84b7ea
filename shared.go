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

// shared is a matrix that many solves use, presolved once for all of them.
type shared struct {
	*configuration
	// forecast has the base model, as a minimisation.
	forecast forecast
	// presolved says that reduction is up to date. That is nil if presolve does not pay.
	presolved bool
	reduction *presolve.Reduction
	// loop is nil until open, and after close.
	loop *loop.Loop
	// followers is the number of solves that will start from the next task's basis.
	followers int
	// unreported is the time of presolve and set-up, until a result takes it.
	unreported Times
}

func newShared(base *lp.Problem, options Options) (*shared, error) {
	if options.Checkpoint != "" {
		return nil, errors.New("only Solve takes a checkpoint")
	}
	c, err := options.resolve()
	if err == nil {
		err = base.Validate()
	}
	if err != nil {
		return nil, err
	}
	s := &shared{configuration: c, presolved: c.NoPresolve}
	s.forecast, err = newForecast(asMinimisation(base), c.Varying)
	return s, err
}

// open presolves if that is due, and uploads and scales for this many members.
func (s *shared) open(ctx context.Context, members int) (err error) {
	began := time.Now()
	if !s.presolved {
		if s.reduction, err = presolve.RunShared(ctx, s.forecast.base, s.forecast.Varying); err != nil {
			return err
		}
		s.presolved = true
		s.unreported.Presolve += time.Since(began)
		began = time.Now()
	}
	model := s.forecast.base
	if s.reduction != nil {
		model = s.reduction.Problem
	}
	defer func() { s.unreported.Setup += time.Since(began) }()
	if s.loop, err = s.upload(ctx, &model.A, members); err != nil {
		return err
	}
	if err := s.loop.Scale(ctx); err != nil {
		return cmp.Or(err, s.close())
	}
	return nil
}

func (s *shared) close() error {
	l := s.loop
	if s.loop = nil; l == nil {
		return nil
	}
	return l.Close()
}

// task returns a run's task on the open loop. It is nil if the reduction does not hold
// for the run's model: the caller must then let the loop run empty, and open another.
func (s *shared) task(ctx context.Context, r *run, start warmStart) (*loop.Task, error) {
	var own *presolve.Reduction
	if s.reduction != nil {
		if !s.forecast.covers(r.minimisation) {
			s.forecast.widen(r.minimisation)
			s.presolved = false
			return nil, nil
		}
		if own = s.reduction.For(r.minimisation); own == nil {
			s.giveUpPresolve()
			return nil, nil
		}
	}
	from, tuning, err := start.suiting(r)
	if err != nil {
		return nil, err
	}
	task, err := r.task(ctx, s.loop.Info(), own, from)
	if err != nil {
		return nil, err
	}
	if r.finisher != nil {
		r.finisher.Followers, s.followers = s.followers, 0
	}
	if start.tunedOn == s.reduction {
		task.Start.Tuning = tuning
	}
	return task, nil
}

// giveUpPresolve has every later loop take the model as it is given.
func (s *shared) giveUpPresolve() { s.presolved, s.reduction = true, nil }

// charge gives a run the time that no result has yet reported. It was spent before
// the run began, and does not count towards its limit.
func (s *shared) charge(r *run) {
	r.earlier += s.unreported.Presolve + s.unreported.Setup
	s.chargeSpent(r)
}

// chargeSpent is charge for time that has passed since the run began.
func (s *shared) chargeSpent(r *run) {
	r.result.Times.Presolve += s.unreported.Presolve
	r.result.Times.Setup += s.unreported.Setup
	s.unreported = Times{}
}
