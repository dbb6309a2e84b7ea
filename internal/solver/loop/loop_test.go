package loop_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// script is a clock that asks for a save, or a stop, at a given look.
type script struct{ looks, saveAt, stopAt int }

func (*script) Hurry() bool { return false }

func (s *script) Look(time.Time) (stop lp.Status, saveDue bool, _ error) {
	if s.looks++; s.looks == s.stopAt {
		stop = lp.Interrupted
	}
	return stop, s.looks == s.saveAt, nil
}

func open(t *testing.T, p *lp.Problem) (*loop.Loop, *loop.Task) {
	rules := termination.Rules{Tolerance: 1e-10, IterationLimit: 100_000}
	l, err := loop.Upload(t.Context(), cpu.New(1), backend.Spec{A: &p.A, Members: 1}, method.Fastest(), rules)
	if err == nil {
		t.Cleanup(func() { _ = l.Close() })
		err = l.Scale(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	certifier := certify.New(p)
	certifier.Rules = rules
	return l, &loop.Task{Model: p, Certifier: certifier}
}

func model() *lp.Problem { return lptest.Random(lptest.Feasible, 4).Problem }

func TestAResumedTaskEndsAsAnUnbrokenOne(t *testing.T) {
	l, task := open(t, model())
	var saved *loop.State
	l.Save = func(s *loop.State) error { saved = s; return nil }
	unbroken, err := l.Solve(&script{saveAt: 3}, task)
	if err != nil || unbroken.Status != lp.Optimal || saved == nil {
		t.Fatalf("got %+v, %v", unbroken, err)
	}
	l, task = open(t, model())
	task.Resume = saved
	if resumed, err := l.Solve(new(script), task); err != nil || resumed.Work != unbroken.Work || !slices.Equal(resumed.X, unbroken.X) {
		t.Errorf("got %+v, %v, want %+v", resumed, err, unbroken)
	}
}

func TestAStoppedTaskKeepsItsBestPoint(t *testing.T) {
	full := errors.New("the disk is full")
	for _, saveErr := range []error{nil, full} {
		l, task := open(t, model())
		l.Save = func(*loop.State) error { return saveErr }
		if o, err := l.Solve(&script{stopAt: 2}, task); !errors.Is(err, saveErr) || o.Status != lp.Interrupted || o.X == nil || o.Work.Iterations != 20 {
			t.Errorf("got %+v, %v", o, err)
		}
	}
}

func TestOnlyTheCertifierSaysOptimal(t *testing.T) {
	l, task := open(t, model())
	other := *task.Model
	other.Cost = slices.Clone(other.Cost)
	for j := range other.Cost {
		other.Cost[j]++
	}
	task.Certifier.Problem = &other
	if o, err := l.Solve(new(script), task); err != nil || o.Status != lp.NumericalError {
		t.Errorf("got %+v, %v", o, err)
	}
}
