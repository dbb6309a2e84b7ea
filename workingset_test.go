package pdlp_test

import (
	"context"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// restricting is the CPU, with a count of its working sets. It may decline them.
type restricting struct {
	backend.Backend
	threads int
	built   *int
	decline bool
}

func (r restricting) Open(ctx context.Context, spec backend.Spec) (_ backend.Backend, err error) {
	r.Backend, err = cpu.New(r.threads).Open(ctx, spec)
	return r, err
}

func (r restricting) Restrict(keep backend.Pair) backend.Restricted {
	if *r.built++; r.decline {
		return nil
	}
	return r.Backend.Restrict(keep)
}

func onSets(built *int) pdlp.Options {
	return pdlp.Options{Backend: restricting{threads: 1, built: built}, Tolerance: 1e-10, NoPresolve: true, Crossover: pdlp.CrossoverOff}
}

func TestWorkingSetsGiveTheWholeModelsAnswer(t *testing.T) {
	m, infeasible, unbounded := lptest.Assignment(90), lptest.Assignment(90), lptest.Assignment(90)
	infeasible.Problem.RowUpper[100], infeasible.Problem.RowLower[100], infeasible.Answer.Status = 0.99, 0.99, lp.Infeasible
	for _, i := range []int{0, 90} {
		unbounded.Problem.RowUpper[i] = inf
	}
	unbounded.Problem.Cost[0], unbounded.Answer.Status = -1e-3, lp.Unbounded
	for _, m := range []lptest.Model{m, m.Negated(), infeasible, unbounded} {
		for _, decline := range []bool{false, true} {
			built := 0
			options := onSets(&built)
			options.Backend, options.Polish = restricting{threads: 1, built: &built, decline: decline}, !decline
			if err := m.Judge(&mustSolve(t, m.Problem, options).Solution, options.Tolerance); err != nil || built == 0 {
				t.Errorf("%s, with %d sets, declined: %v: %v", m.Answer.Status, built, decline, err)
			}
		}
	}
}

func TestWorkingSetsKeepEveryBitAcrossThreadsAndCheckpoints(t *testing.T) {
	p, built := lptest.Assignment(150).Problem, 0
	want := mustSolve(t, p, onSets(&built))
	options := onSets(&built)
	options.Backend, options.Checkpoint = restricting{threads: 3, built: &built}, filepath.Join(t.TempDir(), "state")
	for options.KKTPassLimit = 70; options.KKTPassLimit < want.KKTPasses-50; options.KKTPassLimit += 37 {
		if stopped := mustSolve(t, p, options); stopped.KKTPasses > options.KKTPassLimit {
			t.Errorf("%d passes under a limit of %d", stopped.KKTPasses, options.KKTPassLimit)
		}
	}
	options.KKTPassLimit = 0
	got := mustSolve(t, p, options)
	if built < 4 || got.Resumed < 100 || got.KKTPasses != want.KKTPasses || !slices.Equal(got.X, want.X) || !slices.Equal(got.Y, want.Y) {
		t.Errorf("with %d sets, resumed at %d: %d passes, want %d and the same point", built, got.Resumed, got.KKTPasses, want.KKTPasses)
	}
}

func TestABatchUsesTheUnionOfItsMembersSets(t *testing.T) {
	m, built, ended := lptest.Assignment(90), 0, 0
	// Member k gains 5 on one job off the diagonal, which no other member uses.
	scenarios := make([]pdlp.Scenario, 11)
	for k := range scenarios {
		scenarios[k].Cost = map[int]float64{90*k + 50 + k: -5}
	}
	options := onSets(&built)
	err := pdlp.SolveBatch(t.Context(), pdlp.Batch{Base: m.Problem, Scenarios: slices.Values(scenarios)}, options, func(k int, result *pdlp.Result) error {
		p, err := scenarios[k].Apply(m.Problem)
		ended++
		if wantOptimal(t, p, result, options.Tolerance); result.X[90*k+50+k] < 0.99 {
			t.Errorf("member %d does not use its own cheap column", k)
		}
		return err
	})
	if err != nil || built == 0 || ended != len(scenarios) {
		t.Errorf("%d ended, with %d sets: %v", ended, built, err)
	}
}
