// Package scope is how much of a model one process holds: all of it, or a shard.
// A solve asks its Scope whatever concerns the whole model.
package scope

import (
	"context"
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/checkpoint"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// Scope is one rank's way to the whole model.
type Scope interface {
	certify.Matrix
	checkpoint.Store
	Clock(ctx context.Context, saveEvery time.Duration) (clock loop.Clock, release func() bool)
	// Worst takes each rank's offenders on a side, and returns the worst of all, with
	// their names.
	Worst(side backend.Side, own certify.Offenders) (worst certify.Offenders, name func(index int) string)
}

// Shard is a device that holds one rank's slice of a matrix. Every rank calls Solve
// with one as its backend, and with its own costs and bounds as the problem.
type Shard struct {
	backend.Device
	Scope Scope
}

// Of returns the scope in which p is solved on a device.
func Of(p *lp.Problem, device backend.Device) Scope {
	if shard, ok := device.(Shard); ok {
		return shard.Scope
	}
	return whole{certify.Whole{A: &p.A}, checkpoint.WholeStore{Problem: p}}
}

type whole struct {
	certify.Whole
	checkpoint.WholeStore
}

func (whole) Clock(ctx context.Context, saveEvery time.Duration) (loop.Clock, func() bool) {
	return loop.NewClock(ctx, saveEvery)
}

func (w whole) Worst(side backend.Side, own certify.Offenders) (certify.Offenders, func(int) string) {
	return own, [2]func(int) string{w.Problem.ColName, w.Problem.RowName}[side]
}
