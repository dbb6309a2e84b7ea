package pdlp

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// Batch is many problems that share the matrix of Base.
type Batch struct {
	Base *lp.Problem
	// Scenarios yields the members, each as changes to Base. They are taken as
	// places fall free, so there may be any number.
	Scenarios iter.Seq[Scenario]
	// Size is the number of scenarios, or 0 if that is not known. It only saves
	// memory and time on a small batch.
	Size int
	// FromBase solves Base first, and starts the members from its solution.
	// Otherwise each starts from Options.WarmStart or, without one, from the latest
	// member that ended optimal. A solution is not used for a member whose costs or
	// bounds differ in scale by a thousandfold.
	FromBase bool
}

// SolveBatch solves the members several at a time, with one pass over the matrix
// for all of them. It calls report with each member's position and result as
// that member ends, so not in order. Calls never overlap, and an error from one
// ends the batch and is returned.
//
// Limits apply to each member. When ctx ends, the running members are reported
// as stopped, and the waiting ones not at all. A batch is not presolved, as the
// reductions depend on costs and bounds, and has no checkpoint.
func SolveBatch(ctx context.Context, batch Batch, options Options, report func(member int, result *Result) error) (err error) {
	c, err := options.resolveShared()
	if err != nil {
		return err
	}
	if batch.Scenarios == nil || report == nil {
		return errors.New("a batch needs scenarios and a function to report to")
	}
	if err := batch.Base.Validate(); err != nil {
		return err
	}
	b := batchRun{configuration: c, base: batch.Base, report: report, start: warmStart{from: c.WarmStart}}
	b.chained = !batch.FromBase && c.WarmStart == nil
	if batch.FromBase {
		if err := b.solveBase(ctx); err != nil {
			return err
		}
	}
	began := time.Now()
	if b.loop, err = c.open(ctx, &batch.Base.A, cmp.Or(max(batch.Size, 0), backend.MaxWidth)); err != nil {
		if errors.Is(err, ctx.Err()) {
			return nil
		}
		return err
	}
	defer func() { err = cmp.Or(err, b.loop.Close()) }()
	b.setup = time.Since(began)

	var stop func()
	b.scenarios, stop = iter.Pull(batch.Scenarios)
	defer stop()
	clock, release := loop.NewClock(ctx, c.CheckpointEvery)
	defer release()
	err = b.loop.Run(clock, func() (*loop.Task, error) { return b.next(ctx) })
	return cmp.Or(err, b.invalid)
}

// resolveShared is resolve for solves that share an uploaded matrix.
func (o *Options) resolveShared() (*configuration, error) {
	if o.Checkpoint != "" {
		return nil, errors.New("only Solve takes a checkpoint")
	}
	return o.resolve()
}

type batchRun struct {
	*configuration
	base   *lp.Problem
	report func(int, *Result) error
	start  warmStart
	// chained says that each optimal member becomes the next start.
	chained bool

	loop *loop.Loop
	// setup is the time that uploading took, until the first member is charged it.
	setup     time.Duration
	scenarios func() (Scenario, bool)
	taken     int
	// invalid is the fault of a scenario. The members before it are finished first.
	invalid error
}

func (b *batchRun) solveBase(ctx context.Context) error {
	options := b.Options
	options.Progress, options.Polish = nil, false
	solver, err := NewSolver(ctx, b.base, options)
	if err != nil {
		if errors.Is(err, ctx.Err()) {
			return nil
		}
		return err
	}
	_, err = solver.Solve(ctx)
	b.start = solver.start
	return cmp.Or(err, solver.Close())
}

// next returns the task of the next member that needs solving, or nil.
func (b *batchRun) next(ctx context.Context) (*loop.Task, error) {
	for ctx.Err() == nil && b.invalid == nil {
		scenario, ok := b.scenarios()
		if !ok {
			break
		}
		var p *lp.Problem
		if p, b.invalid = scenario.Apply(b.base); b.invalid != nil {
			break
		}
		r := b.newRun(p, time.Now())
		r.member = b.taken
		b.taken++
		task, err := b.start.task(r, b.loop.Info())
		if err != nil {
			return nil, err
		}
		r.result.Times.Setup, r.began, b.setup = b.setup, r.began.Add(-b.setup), 0
		if r.crossed() {
			if err := b.report(r.member, r.finish()); err != nil {
				return nil, err
			}
			continue
		}
		task.WantsTuning = b.chained
		task.Done = func(o *loop.Outcome) error { return b.end(r, o) }
		return task, nil
	}
	return nil, nil
}

func (b *batchRun) end(r *run, o *loop.Outcome) error {
	r.record(o)
	if b.chained && o.Status == lp.Optimal {
		b.start = warmStartAfter(r)
	}
	return b.report(r.member, r.finish())
}
