package loop

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/pdlp/pdlp/lp"
)

// Clock is all that the loop knows of time and cancellation, so that the ranks
// of a distributed solve can agree on it.
type Clock interface {
	// Look returns the status with which a task must stop, if any, and whether a
	// checkpoint is due.
	Look(deadline time.Time) (stop lp.Status, saveDue bool, err error)
	// Hurry reports whether the block under way should end early.
	Hurry() bool
}

// patience is how long a block may run on after its context ends. Most finish
// by then, which keeps the solve on its schedule of checks.
const patience = 200 * time.Millisecond

// WallClock is the Clock of one process.
type WallClock struct {
	ctx       context.Context
	saveEvery time.Duration
	saved     time.Time
	saving    bool
	hurry     atomic.Bool
}

// NewClock returns a clock that stops every task when ctx ends, and a function
// that releases it.
func NewClock(ctx context.Context, saveEvery time.Duration) (clock *WallClock, release func() bool) {
	c := &WallClock{ctx: ctx, saveEvery: saveEvery, saved: time.Now()}
	return c, context.AfterFunc(ctx, func() { time.AfterFunc(patience, func() { c.hurry.Store(true) }) })
}

// Look counts the time to the next save from the check after the last one, so
// a slow disk cannot starve the solve.
func (c *WallClock) Look(deadline time.Time) (stop lp.Status, saveDue bool, err error) {
	now := time.Now()
	if c.saving {
		c.saved, c.saving = now, false
	} else {
		c.saving = now.Sub(c.saved) >= c.saveEvery
	}
	if stop = Stopped(c.ctx); stop == "" && !deadline.IsZero() && !now.Before(deadline) {
		stop = lp.TimeLimit
	}
	return stop, c.saving, nil
}

// Hurry is true a moment after the context ends.
func (c *WallClock) Hurry() bool { return c.hurry.Load() }

// Stopped returns the status that the end of ctx stands for, or "" before that.
func Stopped(ctx context.Context) lp.Status {
	switch err := ctx.Err(); {
	case err == nil:
		return ""
	case errors.Is(err, context.DeadlineExceeded):
		return lp.TimeLimit
	}
	return lp.Interrupted
}
