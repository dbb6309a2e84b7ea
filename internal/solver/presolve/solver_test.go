package presolve_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// Solve falls back on the original model when postsolve fails, which would hide
// a fault. So these tests solve the reduced model alone, and map the answer back.

func solveAsGiven(t *testing.T, p *lp.Problem, tolerance float64) *lp.Solution {
	t.Helper()
	result, err := pdlp.Solve(t.Context(), p, pdlp.Options{NoPresolve: true, Tolerance: tolerance, KKTPassLimit: 1_000_000})
	if err != nil {
		t.Fatal(err)
	}
	return &result.Solution
}

func postsolved(r *presolve.Reduction, s *lp.Solution) *lp.Solution {
	full := &lp.Solution{Status: s.Status, Objective: s.Objective}
	switch s.Status {
	case lp.Optimal:
		full.X, full.Y = r.Postsolve(s.X, s.Y)
	case lp.Infeasible:
		full.DualRay = r.PostsolveDualRay(s.DualRay)
	case lp.Unbounded:
		full.X, _ = r.Postsolve(s.X, make([]float64, r.Problem.A.Rows))
		full.PrimalRay = r.PostsolvePrimalRay(s.PrimalRay)
	}
	return full
}

func TestAnswersOfTheReducedModelHoldForTheOriginal(t *testing.T) {
	seeds := uint64(400)
	if testing.Short() {
		seeds = 20
	}
	for _, kind := range lptest.Kinds {
		for seed := range seeds {
			m := lptest.Random(kind, seed)
			r, err := presolve.Run(t.Context(), m.Problem)
			if err != nil {
				t.Fatal(err)
			}
			if r == nil {
				continue
			}
			if err := judge(m, postsolved(r, solveAsGiven(t, r.Problem, 1e-8))); err != nil {
				t.Errorf("%s: %v", m.Problem.Name, err)
			}
		}
	}
}

// judge lets postsolve magnify errors a hundredfold. The solver stops at a ray
// that only just holds, so no margin is left for lp.RayErrors.Holds.
func judge(m lptest.Model, s *lp.Solution) error {
	const tolerance = 1e-6
	if s.Status != m.Answer.Status || s.Status == lp.Optimal {
		return m.Judge(s, tolerance)
	}
	measure, ray := lp.CheckDualRay, s.DualRay
	if s.Status == lp.Unbounded {
		if e, err := lp.Check(m.Problem, s); err != nil || !e.Feasible(tolerance) {
			return errors.Join(fmt.Errorf("the point has %+v", e), err)
		}
		measure, ray = lp.CheckPrimalRay, s.PrimalRay
	}
	if e, err := measure(m.Problem, ray); err != nil || e.Violation >= tolerance*e.Objective {
		return errors.Join(fmt.Errorf("the ray has %+v", e), err)
	}
	return nil
}

func TestNetlibOptimaMapBothWays(t *testing.T) {
	const largest, tight, loose = 1200, 1e-9, 1e-6
	for _, b := range lptest.Benchmarks(t, "netlib") {
		if b.Nonzeros > largest || testing.Short() && b.Nonzeros > largest/10 {
			continue
		}
		p, _, err := lpfile.ReadFile(t.Context(), b.Path, lpfile.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		r, err := presolve.Run(t.Context(), p)
		if err != nil || r == nil {
			t.Fatalf("%s is not reduced: %v", b.Name, err)
		}
		published := lp.Solution{Status: lp.Optimal, Objective: b.Objective}
		if err := (lptest.Model{Problem: p, Answer: published}).Judge(postsolved(r, solveAsGiven(t, r.Problem, tight)), loose); err != nil {
			t.Errorf("%s, back: %v", b.Name, err)
		}
		s := solveAsGiven(t, p, tight)
		s.X, s.Y = r.Forward(s.X, s.Y)
		s.ReducedCosts = nil
		if err := (lptest.Model{Problem: r.Problem, Answer: published}).Judge(s, loose); err != nil {
			t.Errorf("%s, forward: %v", b.Name, err)
		}
	}
}
