package pdlp

import (
	"context"
	"time"

	"github.com/pdlp/pdlp/internal/solver/checkpoint"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// holder answers whatever concerns a whole model. A Backend that has one rank's
// slice of a matrix is its own holder: every rank then calls Solve, with its own
// costs and bounds as the problem.
type holder interface {
	Judge(reduction *presolve.Reduction, tolerance float64) loop.Judge
	Clock(ctx context.Context, saveEvery time.Duration) (clock loop.Clock, release func() bool)
	// Any reports whether the condition holds on some rank.
	Any(condition bool) bool
	// Max returns the largest v of any rank.
	Max(v float64) float64
	// RowSums covers the owned rows.
	RowSums(x []float64) explain.RowSums
	// WorstRow takes a row from each rank, or -1, and returns the name and violation
	// of that with the highest score. The name is empty if there is none.
	WorstRow(row int, score, violation float64) (string, float64)
	checkpoint.Store
}

func (c *configuration) holderOf(p *lp.Problem) holder {
	if slice, ok := c.Backend.(holder); ok {
		return slice
	}
	return whole{checkpoint.Whole{Problem: p}}
}

// whole is the holder for a model that this process has all of.
type whole struct{ checkpoint.Whole }

func (w whole) Judge(reduction *presolve.Reduction, tolerance float64) loop.Judge {
	return &loop.Original{Problem: w.Problem, Reduction: reduction, Tolerance: tolerance}
}

func (whole) Clock(ctx context.Context, saveEvery time.Duration) (loop.Clock, func() bool) {
	return loop.NewClock(ctx, saveEvery)
}

func (whole) Any(condition bool) bool { return condition }

func (whole) Max(v float64) float64 { return v }

func (w whole) RowSums(x []float64) explain.RowSums { return explain.SumsAt(w.Problem, x) }

func (w whole) WorstRow(row int, _, violation float64) (string, float64) {
	if row < 0 {
		return "", 0
	}
	return w.Problem.RowName(row), violation
}
