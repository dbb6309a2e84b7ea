package pdlp_test

import (
	"context"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func TestWorkLimitsHold(t *testing.T) {
	p := production(t, 40, 8, 6)
	for name, options := range variants {
		t.Run(name, func(t *testing.T) {
			options.Tolerance, options.Crossover = 1e-14, off
			for _, options.IterationLimit = range []int{1, 2, 57} {
				result := mustSolve(t, p, options)
				if wantPoint(t, p, result, lp.IterationLimit); result.Iterations != options.IterationLimit {
					t.Errorf("%d iterations under a limit of %d", result.Iterations, options.IterationLimit)
				}
			}
			options.IterationLimit = 0
			for _, options.KKTPassLimit = range []int{2, 10, 123} {
				result := mustSolve(t, p, options)
				wantPoint(t, p, result, lp.IterationLimit)
				if spare := options.KKTPassLimit - result.KKTPasses; spare < 0 || spare > 4 {
					t.Errorf("%d passes under a limit of %d", result.KKTPasses, options.KKTPassLimit)
				}
			}
		})
	}
}

func TestStoppedSolveReturnsItsBestPoint(t *testing.T) {
	p := production(t, 40, 8, 6)
	for _, method := range methods {
		best := inf
		result := mustSolve(t, p, pdlp.Options{
			Method: method, Tolerance: 1e-14, IterationLimit: 150, NoPresolve: true, Crossover: off,
			Progress: func(p pdlp.Progress) {
				if p.Phase == pdlp.Iterating {
					best = min(best, max(p.PrimalResidual, p.DualResidual, p.Gap))
				}
			},
		})
		e := result.Errors
		if primal, dual, gap := e.Worst(lp.Paper); max(primal, dual, gap) > 1.001*best || max(primal, dual, gap) < 0.5*best {
			t.Errorf("%s: errors are %+v, and the best seen was %g", method, e, best)
		}
	}
}

func TestCancellingInEveryPhase(t *testing.T) {
	p := production(t, 40, 8, 6)
	for _, phase := range []pdlp.Phase{pdlp.Presolving, pdlp.SettingUp, pdlp.Iterating} {
		ctx, cancel := context.WithCancel(t.Context())
		result, err := pdlp.Solve(ctx, p, pdlp.Options{Progress: func(p pdlp.Progress) {
			if p.Phase == phase {
				cancel()
			}
		}})
		if cancel(); err != nil {
			t.Fatal(err)
		}
		if wantPoint(t, p, result, lp.Interrupted); result.Iterations != 0 {
			t.Errorf("cancelled in %s, it went on for %d iterations", phase, result.Iterations)
		}
	}
}

func TestTimeLimit(t *testing.T) {
	p := production(t, 40, 8, 6)
	for _, limit := range []time.Duration{1, 20 * time.Millisecond} {
		wantPoint(t, p, mustSolve(t, p, pdlp.Options{Method: pdlp.PDHG, Tolerance: 1e-300, TimeLimit: limit}), lp.TimeLimit)
	}
}

func TestRayWithoutAPointIsNoVerdict(t *testing.T) {
	p := lptest.Random(lptest.Unbounded, 3).Problem
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := pdlp.Solve(ctx, p, pdlp.Options{NoPresolve: true, Crossover: off, Progress: func(p pdlp.Progress) {
		if p.Phase == pdlp.SeekingFeasible {
			cancel()
		}
	}})
	if err != nil || result.Status != lp.InfeasibleOrUnbounded || result.X != nil {
		t.Fatalf("got %+v and %v", result, err)
	}
	if errors, err := lp.CheckPrimalRay(p, result.PrimalRay); err != nil || !errors.Holds(lp.RayTolerance) {
		t.Errorf("the ray has %+v and %v", errors, err)
	}
}
