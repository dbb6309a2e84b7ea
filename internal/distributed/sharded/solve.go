package sharded

import (
	"context"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/scope"
	"github.com/pdlp/pdlp/lp"
)

// never is a time limit that tells a solve that it has one, and leaves it to the clock.
const never = 100 * 365 * 24 * time.Hour

// Solve is pdlp.Solve without presolve. The vectors of the warm start and of the
// result are this rank's parts. Only the leader's ctx and time limit count.
func (m *Model) Solve(ctx context.Context, hardware partition.Hardware, options pdlp.Options) (*pdlp.Result, error) {
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
		options.TimeLimit = never
	}
	s := &slice{Model: m, ctx: ctx, hardware: hardware}
	options.Backend, options.NoPresolve = scope.Shard{Device: s, Scope: s}, true

	// The ranks stop together, by the slice's clock.
	result, err := pdlp.Solve(context.WithoutCancel(ctx), m.own, options)
	if result == nil || m.Err() != nil {
		return nil, m.Fail(err)
	}
	result.Solved = m.Dimensions()
	return result, m.Agree(err)
}

// Dimensions returns the size of the whole model.
func (m *Model) Dimensions() pdlp.Size {
	return pdlp.Size{Rows: m.File.Rows, Columns: m.File.Cols, Nonzeros: int(m.File.Nonzeros)}
}

// slice is the device and the scope through which pdlp.Solve sees the other ranks.
type slice struct {
	*Model
	ctx      context.Context
	hardware partition.Hardware
	backend  backend.Backend
}

func (s *slice) Open(ctx context.Context, spec backend.Spec) (_ backend.Backend, err error) {
	s.backend, err = s.Matrix.Open(ctx, s.hardware, spec.Vectors)
	return s.backend, err
}

// Clock follows the slice's own context.
func (s *slice) Clock(_ context.Context, saveEvery time.Duration) (loop.Clock, func() bool) {
	wall, release := loop.NewClock(s.ctx, saveEvery)
	return &clock{s, wall}, release
}

// clock gives every rank the leader's time.
type clock struct {
	*slice
	wall *loop.WallClock
}

// Hurry is false, as every rank must take as many steps.
func (*clock) Hurry() bool { return false }

func (c *clock) Look(deadline time.Time) (lp.Status, bool, error) {
	// A backend that failed unnoticed would leave the other ranks waiting for it.
	if err := c.Fail(c.backend.Sync()); err != nil {
		return "", false, err
	}
	type reading struct{ timeUp, interrupted, saveDue bool }
	stop, saveDue, _ := c.wall.Look(deadline)
	switch r := comm.AllGather(c.Group, reading{stop == lp.TimeLimit, stop == lp.Interrupted, saveDue})[comm.Leader]; {
	case r.timeUp:
		return lp.TimeLimit, r.saveDue, c.Err()
	case r.interrupted:
		return lp.Interrupted, r.saveDue, c.Err()
	default:
		return "", r.saveDue, c.Err()
	}
}
