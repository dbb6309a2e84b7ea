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
	// WorstRow takes a row from each rank, or -1, and returns the name and violation
	// of that with the highest score. The name is empty if there is none.
	WorstRow(row int, score, violation float64) (string, float64)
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

func (w whole) WorstRow(row int, _, violation float64) (string, float64) {
	if row < 0 {
		return "", 0
	}
	return w.Problem.RowName(row), violation
}
