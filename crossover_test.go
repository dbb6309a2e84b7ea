package pdlp_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

// wantVertex checks that a result is optimal, and lies where its basis says.
func wantVertex(tb testing.TB, p *lp.Problem, result *pdlp.Result) {
	tb.Helper()
	if wantOptimal(tb, p, result, 1e-9); result.Basis == nil || result.Basis.Validate(p) != nil {
		tb.Fatalf("%s has the basis %v, and warnings %q", p.Name, result.Basis, result.Warnings)
	}
	for j, status := range result.Basis.Columns {
		if want := [...]float64{result.X[j], p.ColLower[j], p.ColUpper[j], 0}[status]; result.X[j] != want {
			tb.Fatalf("column %d is %v, yet at %v", j, status, result.X[j])
		}
	}
	for i, status := range result.Basis.Rows {
		if status == lp.Basic && result.Y[i] != 0 {
			tb.Fatalf("row %d is basic, yet has the dual %v", i, result.Y[i])
		}
	}
}

func wantWarning(tb testing.TB, result *pdlp.Result, want string) {
	tb.Helper()
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], want) {
		tb.Errorf("warnings are %q, want %q", result.Warnings, want)
	}
}

func TestSmallModelsEndExactlyByDefault(t *testing.T) {
	m := lptest.Workshop()
	result := mustSolve(t, m.Problem, pdlp.Options{})
	if wantVertex(t, m.Problem, result); !slices.Equal(result.X, m.Answer.X) || !slices.Equal(result.Y, m.Answer.Y) || result.Objective != 37 {
		t.Errorf("got %+v", result.Solution)
	}
	for _, options := range []pdlp.Options{{Crossover: off}, {Criterion: lp.Paper}, {Method: pdlp.PDLP}} {
		if result := mustSolve(t, m.Problem, options); result.Basis != nil || result.Times.Crossover != 0 {
			t.Errorf("%+v crossed over", options)
		}
	}
}

func TestDelicateModelsMatchRationalArithmetic(t *testing.T) {
	models := lptest.Cycling()
	for seed := range uint64(40) {
		models = append(models, lptest.Ties(seed), lptest.Fit(seed, 1.7e9, []float64{60, 3600}[seed%2]), lptest.Leak(seed, 2+int(seed%2), 2e-8))
	}
	for _, p := range models {
		status, want := lptest.Exact(p)
		if result := mustSolve(t, p, pdlp.Options{}); result.Status != status || math.Abs(result.Objective-want) > 1e-8*(1+math.Abs(want)) {
			t.Errorf("%s is %s at %v, want %s at %v", p.Name, result.Status, result.Objective, status, want)
		}
	}
}

func TestATraceIsNotOverlooked(t *testing.T) {
	for seed, pools := range []int{5, 50, 500, 2000} {
		p := lptest.Leak(uint64(seed), pools, 1e-7)
		if result := mustSolve(t, p, pdlp.Options{}); result.Status != lp.Optimal || math.Abs(result.Objective) > 1e-6 {
			t.Errorf("%d pools: %s at %v, want 0", pools, result.Status, result.Objective)
		}
		p.ColLower[0] = 1
		if result := mustSolve(t, p, pdlp.Options{}); result.Status != lp.Infeasible {
			t.Errorf("%d pools, with growth required: %s", pools, result.Status)
		}
	}
}

// The rows are parallel but for 1e-9, so a ray holds to its tolerance. They meet far off.
func TestARayThatOnlyNearlyHoldsIsOverruled(t *testing.T) {
	const tilt = 0x1p-30
	free := []lptest.Column{{Lower: -inf, Upper: inf}, {Cost: 1, Lower: -inf, Upper: inf}}
	feasible := lptest.Dense("feasible", free,
		lptest.Row{Lower: 1, Values: []float64{1, -1}, Upper: inf}, lptest.Row{Lower: 0, Values: []float64{-1, 1 + tilt}, Upper: inf})
	bounded := lptest.Dense("bounded", []lptest.Column{{Upper: inf}, {Cost: -1, Upper: inf}},
		lptest.Row{Lower: -inf, Values: []float64{1, -1}, Upper: 1}, lptest.Row{Lower: -inf, Values: []float64{-1, 1 + tilt}, Upper: 0})
	for p, want := range map[*lp.Problem]float64{feasible: 1 / tilt, bounded: -1 / tilt} {
		for _, options := range []pdlp.Options{{}, {NoPresolve: true}} {
			if result := mustSolve(t, p, options); result.Status != lp.Optimal || result.Objective != want {
				t.Errorf("%s: %s at %v, want %v", p.Name, result.Status, result.Objective, want)
			}
		}
	}
}

func TestAHugeModelIsLeftAlone(t *testing.T) {
	if result := mustSolve(t, pageRank(t, 20_000), pdlp.Options{}); result.Times.Crossover != 0 {
		t.Errorf("crossover took %v", result.Times.Crossover)
	}
}

func TestAFailedAttemptChangesNothing(t *testing.T) {
	p := pageRank(t, 3000)
	result := mustSolve(t, p, pdlp.Options{Tolerance: 1e-10})
	if result.Times.Crossover == 0 || result.Basis != nil || result.Warnings != nil {
		t.Fatalf("want attempts that fail in silence, and got %+v", result.Times)
	}
	wantSameBits(t, result, mustSolve(t, p, pdlp.Options{Tolerance: 1e-10, Crossover: off}))
}

func TestCrossoverGivesTheSameBitsOnAnyThreads(t *testing.T) {
	p := production(t, 200, 10, 20)
	want := mustSolve(t, p, pdlp.Options{Crossover: pdlp.CrossoverOn, Backend: cpu.New(1)})
	wantVertex(t, p, want)
	wantSameBits(t, mustSolve(t, p, pdlp.Options{Crossover: pdlp.CrossoverOn, Backend: cpu.New(3)}), want)
}

func TestAStoppedCrossoverKeepsTheFirstOrderAnswer(t *testing.T) {
	p := pageRank(t, 20_000)
	want := mustSolve(t, p, pdlp.Options{Crossover: off})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	result, err := pdlp.Solve(ctx, p, pdlp.Options{Ranging: true, Progress: func(p pdlp.Progress) {
		if p.Phase == pdlp.CrossingOver {
			if reports++; reports == 3 {
				cancel()
			}
		}
	}})
	if err != nil || reports != 3 || result.Ranging != nil {
		t.Fatalf("%d reports, and %v", reports, err)
	}
	wantSameBits(t, result, want)
	wantWarning(t, result, "no vertex: it was interrupted")

	result = mustSolve(t, p, pdlp.Options{Crossover: pdlp.CrossoverOn, WarmStart: &want.Solution, TimeLimit: 20 * time.Millisecond})
	wantOptimal(t, p, result, pdlp.DefaultTolerance)
	wantWarning(t, result, "no vertex: the time ran out")
}

func TestASolveStoppedInAnAttemptResumesWithIt(t *testing.T) {
	p := production(t, 40, 8, 12)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := pdlp.Options{Checkpoint: tempFile(t, nil), Progress: func(p pdlp.Progress) {
		if p.Phase == pdlp.CrossingOver {
			cancel()
		}
	}}
	stopped, err := pdlp.Solve(ctx, p, options)
	if err != nil {
		t.Fatal(err)
	}
	wantPoint(t, p, stopped, lp.Interrupted)
	wantSameBits(t, mustSolve(t, p, options), mustSolve(t, p, pdlp.Options{}))
}

func TestABasisIsAWarmStart(t *testing.T) {
	p := production(t, 40, 8, 6)
	start := &lp.Solution{Basis: mustSolve(t, p, pdlp.Options{}).Basis}
	for change, mostPivots := range []int{0, 20} {
		p.Cost[0] += 30 * float64(change)
		result := mustSolve(t, p, pdlp.Options{Method: pdlp.PDLP, WarmStart: start})
		if wantVertex(t, p, result); result.Iterations > 0 || result.Pivots > mostPivots {
			t.Errorf("%d iterations and %d pivots", result.Iterations, result.Pivots)
		}
	}
	wantWarning(t, mustSolve(t, p, pdlp.Options{WarmStart: start, Crossover: off}), "it is a basis")
	start.Basis.Rows = nil
	if _, err := pdlp.Solve(t.Context(), p, pdlp.Options{WarmStart: start}); err == nil {
		t.Error("a basis without rows was taken")
	}
}

func TestLaterSolvesStartFromTheLastBasis(t *testing.T) {
	p := production(t, 40, 8, 6)
	var scenarios []pdlp.Scenario
	for k := range 40 {
		scenarios = append(scenarios, pdlp.Scenario{Cost: map[int]float64{2 * k: 50}, RowLower: map[int]float64{k: 9}, RowUpper: map[int]float64{k: 9}})
	}
	fewPivots := 0
	err := pdlp.SolveBatch(t.Context(), pdlp.Batch{Base: p, Scenarios: slices.Values(scenarios)}, pdlp.Options{}, func(k int, result *pdlp.Result) error {
		member, err := scenarios[k].Apply(p)
		if wantVertex(t, member, result); result.Pivots < 25 {
			fewPivots++
		}
		return err
	})
	if err != nil || fewPivots < len(scenarios)-1 {
		t.Errorf("%d members took few pivots: %v", fewPivots, err)
	}

	solver, err := pdlp.NewSolver(t.Context(), p, pdlp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for k, scenario := range scenarios[:4] {
		if err := solver.Update(scenario); err != nil {
			t.Fatal(err)
		}
		result, err := solver.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if wantVertex(t, solver.Problem(), result); k > 0 && result.Iterations > 0 {
			t.Errorf("solve %d took %d iterations", k, result.Iterations)
		}
		clear(result.Basis.Rows) // The caller's to change.
	}
	if err := solver.Close(); err != nil {
		t.Error(err)
	}
}

func TestRangesAreInTheUsersSense(t *testing.T) {
	// Maximising 3a + 5b, the vertex stays while 1/2 ≤ c_a/c_b ≤ 3/2.
	p := lptest.Workshop().Problem
	r := mustSolve(t, p, pdlp.Options{Ranging: true}).Ranging
	if want := []lp.Range{{From: 2.5, To: 7.5}, {From: 2, To: 6}}; !slices.Equal(r.Cost, want) || r.RowUpper[0] != (lp.Range{From: 6, To: 18}) {
		t.Errorf("got %+v", r)
	}
	for _, options := range []pdlp.Options{{Ranging: true, Crossover: off}, {Crossover: "maybe"}} {
		if options.Validate() == nil {
			t.Errorf("%+v is taken as valid", options)
		}
	}
}
