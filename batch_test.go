package pdlp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// mixedScenarios changes the workshop model, of which every seventh from the
// third becomes infeasible, from the fifth unbounded, and from the sixth crossed.
func mixedScenarios(count int) (scenarios []pdlp.Scenario, statuses []lp.Status) {
	random := rand.New(rand.NewPCG(1, 1))
	for k := range count {
		s, status := pdlp.Scenario{Name: fmt.Sprint(k)}, lp.Optimal
		s.Cost = map[int]float64{0: 1 + 9*random.Float64()}
		s.RowUpper = map[int]float64{0: 5 + 20*random.Float64()}
		switch k % 7 {
		case 2:
			s.ColLower, status = map[int]float64{0: 7}, lp.Infeasible
		case 4:
			s.RowUpper, status = map[int]float64{0: inf, 1: 1e30}, lp.Unbounded
		case 5:
			s.ColUpper, status = map[int]float64{1: -1}, lp.Infeasible
		}
		scenarios, statuses = append(scenarios, s), append(statuses, status)
	}
	return scenarios, statuses
}

// marketScenarios moves every cost and demand of a production model by up to a tenth.
func marketScenarios(base *lp.Problem, count int) []pdlp.Scenario {
	random := rand.New(rand.NewPCG(2, 2))
	scenarios := make([]pdlp.Scenario, count)
	for k := range scenarios {
		cost, demand := map[int]float64{}, map[int]float64{}
		for i := range base.A.Cols / 2 {
			cost[2*i] = base.Cost[2*i] * (0.9 + 0.2*random.Float64())
			demand[i] = base.RowLower[i] * (0.9 + 0.2*random.Float64())
		}
		scenarios[k] = pdlp.Scenario{Cost: cost, RowLower: demand, RowUpper: demand}
	}
	return scenarios
}

func mustApply(tb testing.TB, s pdlp.Scenario, base *lp.Problem) *lp.Problem {
	tb.Helper()
	p, err := s.Apply(base)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func solveBatch(tb testing.TB, batch pdlp.Batch, scenarios []pdlp.Scenario, options pdlp.Options) []*pdlp.Result {
	tb.Helper()
	batch.Scenarios, batch.Size = slices.Values(scenarios), len(scenarios)
	results := make([]*pdlp.Result, len(scenarios))
	err := pdlp.SolveBatch(tb.Context(), batch, options, func(member int, result *pdlp.Result) error {
		if results[member] != nil {
			tb.Errorf("member %d was reported twice", member)
		}
		results[member] = result
		return nil
	})
	if err != nil || slices.Contains(results, nil) {
		tb.Fatalf("a member has no result; the error is %v", err)
	}
	return results
}

func TestMembersAgreeWithSeparateSolves(t *testing.T) {
	base := lptest.Workshop().Problem
	agree := func(t *testing.T, size int, fromBase bool, options pdlp.Options) {
		options.Tolerance = 1e-8
		scenarios, statuses := mixedScenarios(size)
		for k, result := range solveBatch(t, pdlp.Batch{Base: base, FromBase: fromBase}, scenarios, options) {
			p := mustApply(t, scenarios[k], base)
			separate := mustSolve(t, p, pdlp.Options{Tolerance: 1e-8})
			model := lptest.Model{Problem: p, Answer: separate.Solution}
			if err := model.Judge(&result.Solution, 1e-8); err != nil || separate.Status != statuses[k] {
				t.Fatalf("member %d, which should be %s: %v", k, statuses[k], err)
			}
		}
	}
	for _, size := range []int{1, 7, 64, 1000} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			agree(t, size, false, pdlp.Options{})
			agree(t, size, true, pdlp.Options{})
		})
	}
	for name, options := range variants {
		t.Run(name, func(t *testing.T) { agree(t, 20, false, options) })
	}
}

func TestHardMemberHoldsNoOneBack(t *testing.T) {
	base := production(t, 10, 5, 4)
	scenarios := marketScenarios(base, 30)
	for k := range scenarios[1:] {
		scenarios[1+k] = pdlp.Scenario{}
	}
	options := pdlp.Options{WarmStart: &mustSolve(t, base, pdlp.Options{}).Solution}
	var order []int
	taken, mostHeld := 0, 0
	batch := pdlp.Batch{Base: base, Scenarios: func(yield func(pdlp.Scenario) bool) {
		for ; taken < len(scenarios) && yield(scenarios[taken]); taken++ {
			mostHeld = max(mostHeld, taken-len(order))
		}
	}}
	err := pdlp.SolveBatch(t.Context(), batch, options, func(member int, _ *pdlp.Result) error {
		order = append(order, member)
		return nil
	})
	if err != nil || len(order) != 30 || order[29] != 0 || mostHeld > 8 {
		t.Errorf("members ended in the order %v, with up to %d held at once: %v", order, mostHeld, err)
	}
}

func TestLaterMembersStartFromEarlierOnes(t *testing.T) {
	results := solveBatch(t, pdlp.Batch{Base: production(t, 10, 5, 4)}, make([]pdlp.Scenario, 20), pdlp.Options{})
	if first, last := results[0], results[19]; first.Iterations == 0 || last.Iterations != 0 || last.Status != lp.Optimal {
		t.Errorf("of equal members, the first took %d iterations and the last %d", first.Iterations, last.Iterations)
	}
}

func TestInterruptedBatchKeepsFinishedResults(t *testing.T) {
	base := production(t, 10, 5, 4)
	scenarios := marketScenarios(base, 100)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	counts := map[lp.Status]int{}
	err := pdlp.SolveBatch(ctx, pdlp.Batch{Base: base, Scenarios: slices.Values(scenarios)}, pdlp.Options{Tolerance: 1e-9, Crossover: pdlp.CrossoverOff},
		func(member int, result *pdlp.Result) error {
			wantPoint(t, mustApply(t, scenarios[member], base), result, result.Status)
			if counts[result.Status]++; counts[lp.Optimal] == 10 {
				cancel()
			}
			return nil
		})
	if err != nil || counts[lp.Optimal] < 10 || counts[lp.Interrupted] == 0 || counts[lp.Optimal]+counts[lp.Interrupted] > 17 {
		t.Errorf("got %v and %v", counts, err)
	}
}

func TestLimitsApplyToEachMember(t *testing.T) {
	base := production(t, 10, 5, 4)
	options := pdlp.Options{Crossover: off, Tolerance: 1e-14, IterationLimit: 90}
	for k, result := range solveBatch(t, pdlp.Batch{Base: base}, marketScenarios(base, 11), options) {
		if result.Status != lp.IterationLimit || result.Iterations != 90 {
			t.Errorf("member %d is %s after %d iterations", k, result.Status, result.Iterations)
		}
	}
}

func TestBatchErrors(t *testing.T) {
	base := lptest.Workshop().Problem
	for want, bad := range map[string]pdlp.Scenario{
		`"s" sets the cost of column 2, of 2`:         {Name: "s", Cost: map[int]float64{2: 1}},
		`"s" sets the cost of column "C0" to NaN`:     {Name: "s", Cost: map[int]float64{0: math.NaN()}},
		`"s" sets the lower bound of row "R1" to +In`: {Name: "s", RowLower: map[int]float64{1: inf}},
	} {
		reported := 0
		batch := pdlp.Batch{Base: base, Scenarios: slices.Values([]pdlp.Scenario{{}, {}, bad, {}})}
		err := pdlp.SolveBatch(t.Context(), batch, pdlp.Options{}, func(int, *pdlp.Result) error { reported++; return nil })
		if err == nil || !strings.Contains(err.Error(), want) || reported != 2 {
			t.Errorf("got %v after %d results, want %q after 2", err, reported, want)
		}
	}
	full := errors.New("full")
	batch := pdlp.Batch{Base: base, Scenarios: slices.Values(make([]pdlp.Scenario, 20))}
	if err := pdlp.SolveBatch(t.Context(), batch, pdlp.Options{}, func(int, *pdlp.Result) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v, want the error of the report", err)
	}
}

func TestSolverGoesOnFromItsLastSolution(t *testing.T) {
	base := production(t, 40, 8, 6)
	solver, err := pdlp.NewSolver(t.Context(), base, pdlp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	after := func(changes pdlp.Scenario) *pdlp.Result {
		t.Helper()
		if err := solver.Update(changes); err != nil {
			t.Fatal(err)
		}
		result, err := solver.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	cold := after(pdlp.Scenario{})
	if again := after(pdlp.Scenario{}); again.Status != lp.Optimal || again.Iterations != 0 {
		t.Errorf("with no change it is %s after %d iterations", again.Status, again.Iterations)
	}
	if got := after(pdlp.Scenario{ColUpper: map[int]float64{0: 0}}).Status; got != lp.Infeasible {
		t.Errorf("with nothing to meet the first demand it is %s", got)
	}
	change := pdlp.Scenario{ColUpper: map[int]float64{0: inf}, Cost: map[int]float64{0: base.Cost[0] + 0.1}}
	warm := after(change)
	if wantOptimal(t, mustApply(t, change, base), warm, pdlp.DefaultTolerance); warm.Iterations >= cold.Iterations {
		t.Errorf("a small change took %d iterations, and the first solve %d", warm.Iterations, cold.Iterations)
	}
	wantOptimal(t, solver.Problem(), warm, pdlp.DefaultTolerance)
	if err := errors.Join(solver.Close(), solver.Close()); err != nil {
		t.Error(err)
	}
	if _, err := solver.Solve(t.Context()); err == nil {
		t.Error("a closed solver solved")
	}
}
