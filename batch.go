package pdlp

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// Batch is many problems that share the matrix of Base.
type Batch struct {
	Base *lp.Problem
	// Scenarios yields the members, each as changes to Base. The first eight are taken
	// at once and the rest as places fall free, so there may be any number.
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
// One presolve serves all members. It allows for what Options.Varying lists, or
// without that for what the first scenarios change.
//
// Limits apply to each member. When ctx ends, the running members are reported
// as stopped, and the waiting ones not at all. A batch has no checkpoint.
func SolveBatch(ctx context.Context, batch Batch, options Options, report func(member int, result *Result) error) error {
	s, err := newShared(batch.Base, options)
	if err != nil {
		return err
	}
	if batch.Scenarios == nil || report == nil {
		return errors.New("a batch needs scenarios and a function to report to")
	}
	b := batchRun{shared: s, base: batch.Base, report: report, start: warmStart{from: s.WarmStart}}
	b.chained = !batch.FromBase && s.WarmStart == nil
	var stop func()
	b.scenarios, stop = iter.Pull(batch.Scenarios)
	defer stop()

	members := cmp.Or(max(batch.Size, 0), backend.MaxWidth)
	b.lookAhead(min(members, firstScenarios))
	if batch.FromBase || b.chained {
		b.followers = max(batch.Size, len(b.waiting)) - 1
	}
	if batch.FromBase {
		err = b.solveBase(ctx)
	}
	for err == nil && ctx.Err() == nil && len(b.waiting) > 0 {
		err = b.solveWhileShared(ctx, members)
	}
	if err == nil || errors.Is(err, ctx.Err()) && !b.reportFailed {
		err = b.reportStopped(ctx)
	}
	return cmp.Or(err, b.invalid)
}

// firstScenarios is the number that show what varies. A backend holds as many at once.
const firstScenarios = 8

type batchRun struct {
	*shared
	base   *lp.Problem
	report func(int, *Result) error
	// reportFailed tells the caller's error from that of ctx, which it may wrap.
	reportFailed bool
	start        warmStart
	// chained says that each optimal member becomes the next start.
	chained bool

	scenarios func() (Scenario, bool)
	taken     int
	// waiting is the members that have been taken, and are not in the loop.
	waiting []*run
	// draining says that the loop's model serves no further member.
	draining bool
	// invalid is the fault of a scenario. The members before it are finished first.
	invalid error
}

// take has one more member wait, and reports whether there was one.
func (b *batchRun) take() bool {
	if b.invalid != nil {
		return false
	}
	scenario, ok := b.scenarios()
	if !ok {
		return false
	}
	var p *lp.Problem
	if p, b.invalid = scenario.Apply(b.base); b.invalid != nil {
		return false
	}
	r := b.newRun(p, time.Time{})
	r.member = b.taken
	b.taken++
	b.waiting = append(b.waiting, r)
	return true
}

// lookAhead takes the first members, and forecasts from them if the caller did not.
func (b *batchRun) lookAhead(count int) {
	for len(b.waiting) < count && b.take() {
		b.forecast.include(b.waiting[len(b.waiting)-1].minimisation)
	}
	if b.Varying == nil && b.forecast.Cost != nil {
		b.forecast.includePrices()
	}
}

func (b *batchRun) solveBase(ctx context.Context) error {
	quiet := *b.configuration
	quiet.Progress, quiet.Polish, quiet.rules.Polish = nil, false, false
	solver := &Solver{shared: new(*b.shared), problem: b.base, start: b.start}
	solver.shared.configuration = &quiet
	_, err := solver.Solve(ctx)
	b.start, b.presolved, b.reduction = solver.start, solver.shared.presolved, solver.shared.reduction
	b.followers = 0
	return cmp.Or(err, solver.Close())
}

// solveWhileShared solves members on one loop, until its model does not serve the next.
func (b *batchRun) solveWhileShared(ctx context.Context, members int) error {
	if err := b.open(ctx, members); err != nil {
		return err
	}
	clock, release := loop.NewClock(ctx, b.CheckpointEvery)
	defer release()
	b.draining = false
	return cmp.Or(b.loop.Run(clock, func() (*loop.Task, error) { return b.next(ctx) }), b.close())
}

// next returns the task of the next member that needs solving, or nil.
func (b *batchRun) next(ctx context.Context) (*loop.Task, error) {
	for ctx.Err() == nil && !b.draining && (len(b.waiting) > 0 || b.take()) {
		r, start, reduction := b.waiting[0], b.start, b.reduction
		if r.outcome == nil {
			r.began = time.Now()
		} else {
			start = warmStart{from: r.pointToGoOnFrom()}
		}
		var task *loop.Task
		if r.outcome != nil || !r.crossed() {
			var err error
			if task, err = b.task(ctx, r, start); task == nil {
				b.draining = true
				return nil, err
			}
		}
		b.waiting[0], b.waiting = nil, b.waiting[1:]
		if r.outcome == nil {
			b.charge(r)
		} else {
			b.chargeSpent(r)
		}
		if task == nil {
			if err := b.finish(r); err != nil {
				return nil, err
			}
			continue
		}
		if b.chained && r.finisher != nil {
			// The first member to find a basis saves the running ones from iterating on.
			r.finisher.Start = func() *lp.Solution { return b.start.from }
		}
		task.WantsTuning = b.chained
		task.Done = func(o *loop.Outcome) error { return b.end(r, o, reduction) }
		return task, nil
	}
	return nil, nil
}

// end takes the outcome of a member that was solved under a shared reduction, or nil.
func (b *batchRun) end(r *run, o *loop.Outcome, reduction *presolve.Reduction) error {
	r.record(o)
	if o.Status == lp.NumericalError && reduction != nil {
		b.giveUpPresolve()
		b.waiting, b.draining = append(b.waiting, r), true
		return nil
	}
	if b.chained && o.Status == lp.Optimal {
		b.start = warmStartAfter(r, reduction)
	}
	return b.finish(r)
}

func (b *batchRun) finish(r *run) error {
	err := b.report(r.member, r.finish())
	b.reportFailed = err != nil
	return err
}

// reportStopped reports the members that had run, and were waiting to go on without presolve.
func (b *batchRun) reportStopped(ctx context.Context) error {
	for _, r := range b.waiting {
		if r.outcome != nil {
			r.result.Status = loop.Stopped(ctx)
			if err := b.finish(r); err != nil {
				return err
			}
		}
	}
	return nil
}
