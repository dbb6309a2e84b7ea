package pdlp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/finish"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/scope"
	"github.com/pdlp/pdlp/lp"
)

// Crossover says when to go on from the iterates to a vertex, by the simplex
// method. That runs on one core of the host, whatever the backend.
type Crossover string

// The choices of crossover.
const (
	// CrossoverAuto tries within a counted budget, which finishes small models
	// exactly and rescues stalled ones, and which large ones barely notice.
	CrossoverAuto Crossover = "auto"
	// CrossoverOn takes every optimum to a vertex, or warns that it could not.
	CrossoverOn  Crossover = "on"
	CrossoverOff Crossover = "off"
)

// resolveCrossover fills in the default, once the method and the criterion are known.
func (c *configuration) resolveCrossover() error {
	switch asked := c.Crossover; {
	case asked != "" && asked != CrossoverAuto && asked != CrossoverOn && asked != CrossoverOff:
		return fmt.Errorf("unknown crossover %q: want auto, on or off", asked)
	case asked == CrossoverOff && c.Ranging:
		return errors.New("ranging needs crossover")
	case c.Ranging:
		c.Crossover = CrossoverOn
	}
	if _, sharded := c.Backend.(scope.Shard); sharded {
		c.declined, c.Crossover = cmp.Or(c.Crossover, CrossoverOff) != CrossoverOff, CrossoverOff
	}
	if c.Method == Halpern && c.Criterion == lp.Strict || onlyBasis(c.WarmStart) {
		c.Crossover = cmp.Or(c.Crossover, CrossoverAuto)
	}
	c.Crossover = cmp.Or(c.Crossover, CrossoverOff)
	return nil
}

func onlyBasis(s *lp.Solution) bool { return s != nil && s.Basis != nil && s.X == nil && s.Y == nil }

// startFinisher gives the run a finisher, unless crossover is off. from may be nil.
func (r *run) startFinisher(ctx context.Context, reduction *presolve.Reduction, from *lp.Solution) {
	if r.Crossover == CrossoverOff {
		return
	}
	r.finisher = &finish.Finisher{
		Problem: r.minimisation, Certifier: r.certifier(nil), Reduction: reduction,
		Required: r.Crossover == CrossoverOn, Time: &r.result.Times.Crossover,
		Start: func() *lp.Solution { return from },
		Poll: func(pivots int) error {
			r.reportPivots(pivots)
			if r.TimeLimit > 0 && time.Since(r.began) >= r.TimeLimit {
				return context.DeadlineExceeded
			}
			return ctx.Err()
		},
	}
}

// conclude makes an answer the result, after crossover has had its last try.
func (r *run) conclude(a *certify.Answer, iterations int) {
	if f := r.finisher; f != nil {
		if exact := f.Conclude(iterations, a); exact != nil {
			*a, r.result.Polished = *exact, false
		}
		r.result.Pivots = f.Pivots
	}
	r.result.Solution, r.result.Errors, r.worst = a.Solution, a.Errors, a.Worst
	if r.Ranging && a.Basis != nil {
		r.findRanges()
	}
}

func (r *run) findRanges() {
	ranging, err := r.finisher.Ranging(r.result.Basis)
	if err != nil {
		r.warn("there are no ranges: " + describeStop(err))
		return
	}
	if r.original.Sense == lp.Maximize {
		for j, cost := range ranging.Cost {
			ranging.Cost[j] = lp.Range{From: 0 - cost.To, To: 0 - cost.From}
		}
	}
	r.result.Ranging = ranging
}

// warnOfCrossover says what was asked of crossover and not done.
func (r *run) warnOfCrossover() {
	switch result := &r.result; {
	case r.declined:
		r.warn("crossover is left out, as no rank holds the whole model")
	case r.Crossover == CrossoverOff && onlyBasis(r.WarmStart):
		r.warn("the warm start is not used: it is a basis, and crossover is off")
	case r.Crossover == CrossoverOn && result.Status == lp.Optimal && result.Basis == nil:
		why := "it was stopped"
		if r.finisher != nil && r.finisher.Failure != nil {
			why = describeStop(r.finisher.Failure)
		}
		r.warn("the solution is optimal to the tolerance, but crossover found no vertex: " + why)
	}
}

func describeStop(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out"
	case errors.Is(err, context.Canceled):
		return "it was interrupted"
	}
	return err.Error()
}
