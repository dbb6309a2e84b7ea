package pdlp_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

// variants is every method, and every choice of the paper's ablations.
var variants = map[string]pdlp.Options{
	"halpern":             {},
	"halpern, polished":   {Polish: true},
	"halpern, fixed":      {Ablation: pdlp.Ablation{MetricSmoothing: new(0.0)}},
	"halpern, Ruiz alone": {Ablation: pdlp.Ablation{PockChambolle: new(-1.0), RuizIterations: new(10)}},
	"pdlp":                {Method: pdlp.PDLP},
	"pdlp, polished":      {Method: pdlp.PDLP, Polish: true},
	"pdhg":                {Method: pdlp.PDHG},
	"extragradient":       {Method: pdlp.Extragradient},
	"constant midpoints":  {Method: pdlp.Extragradient, Ablation: pdlp.Ablation{Steps: pdlp.ConstantSteps}},
	"constant steps":      {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Steps: pdlp.ConstantSteps}},
	"Malitsky-Pock":       {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Steps: pdlp.MalitskyPockSteps}},
	"theory restarts":     {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Restarts: pdlp.TheoryRestarts}},
	"no restarts":         {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Restarts: pdlp.NoRestarts}},
	"biased weight":       {Method: pdlp.PDLP, Ablation: pdlp.Ablation{WeightSmoothing: new(0.0), WeightBias: new(2.0)}},
	"exponent 2":          {Method: pdlp.PDLP, Ablation: pdlp.Ablation{PockChambolle: new(2.0), RuizIterations: new(0)}},
}

func TestTinyModelsUnderEveryOption(t *testing.T) {
	for name, options := range variants {
		t.Run(name, func(t *testing.T) {
			for _, model := range lptest.Tiny() {
				agreesWithKnownAnswer(t, model, options)
			}
		})
	}
}

func TestDualsAreInTheUsersSense(t *testing.T) {
	for _, model := range []lptest.Model{lptest.Workshop(), lptest.Workshop().Negated()} {
		result := mustSolve(t, model.Problem, pdlp.Options{Tolerance: 1e-10})
		if !floats.EqualApprox(result.X, model.Answer.X, 1e-7) || !floats.EqualApprox(result.Y, model.Answer.Y, 1e-7) {
			t.Errorf("x = %v and y = %v, want %v and %v", result.X, result.Y, model.Answer.X, model.Answer.Y)
		}
	}
}

func TestPageRankAgreesWithGonum(t *testing.T) {
	const nodes = 300
	g := simple.NewDirectedGraph()
	for a, b := range pagerank.Edges(nodes, 1) {
		g.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
		g.SetEdge(simple.Edge{F: simple.Node(b), T: simple.Node(a)})
	}
	ranks := network.PageRankSparse(g, 0.85, 1e-14)
	for _, method := range []pdlp.Method{pdlp.Halpern, pdlp.PDLP} {
		for j, x := range mustSolve(t, pageRank(t, nodes), pdlp.Options{Method: method, Tolerance: 1e-10}).X {
			if want := ranks[int64(j)]; math.Abs(x-want) > 1e-5*want {
				t.Fatalf("%s: node %d has rank %v, want %v", method, j, x, want)
			}
		}
	}
}

// With no costs, a large first weight leaves y far from 0 when x is already feasible.
func TestTinyBoundsDoNotProlongAFeasibilityProblem(t *testing.T) {
	if result := mustSolve(t, pageRank(t, 100_000), pdlp.Options{Tolerance: 1e-8}); result.Iterations > 120 {
		t.Errorf("%d iterations, want at most 120", result.Iterations)
	}
}

func TestSameBitsForAnyThreads(t *testing.T) {
	p := pageRank(t, 15_000)
	for _, method := range []pdlp.Method{pdlp.Halpern, pdlp.PDLP} {
		options := pdlp.Options{Method: method, IterationLimit: 60, Backend: cpu.New(1)}
		want := mustSolve(t, p, options)
		for threads, hardware := range map[int]string{2: "2 threads", 7: "7 threads"} {
			options.Backend = cpu.New(threads)
			got := mustSolve(t, p, options)
			if !strings.HasSuffix(got.Hardware, hardware) {
				t.Fatalf("ran on %s, want %s", got.Hardware, hardware)
			}
			wantSameBits(t, got, want)
		}
	}
}

func TestIteratingAllocatesNothing(t *testing.T) {
	p := production(t, 40, 8, 6)
	for _, method := range methods {
		allocations := func(iterations int) float64 {
			return testing.AllocsPerRun(2, func() {
				options := pdlp.Options{Method: method, Tolerance: 1e-300, IterationLimit: iterations, NoPresolve: true, Crossover: off}
				options.Progress = func(pdlp.Progress) {}
				wantPoint(t, p, mustSolve(t, p, options), lp.IterationLimit)
			})
		}
		// The warning at the end may name more rows, which takes fewer than the 25 further checks would.
		if few, many := allocations(1000), allocations(2000); many > few+16 {
			t.Errorf("%s: %v allocations for 1000 iterations, and %v for 2000", method, few, many)
		}
	}
}

func TestSolveLeavesItsArgumentsAlone(t *testing.T) {
	build := func() (*lp.Problem, *lp.Solution) {
		p := lptest.Workshop().Problem
		p.ColUpper[0], p.RowLower[0] = 1e30, -1e20
		return p, &lp.Solution{X: []float64{-5, 1}, Y: []float64{-1, 1, 1}}
	}
	p, start := build()
	wantOptimal(t, p, mustSolve(t, p, pdlp.Options{WarmStart: start}), pdlp.DefaultTolerance)
	if wantP, wantStart := build(); !reflect.DeepEqual(p, wantP) || !reflect.DeepEqual(start, wantStart) {
		t.Errorf("the arguments are now %+v and %+v", p, start)
	}
}

// The only solutions of x₀ ≥ 1, xₖ₊₁ ≥ 1000xₖ are huge, so multipliers that
// fall by 1000 each row miss being a ray by only 1e-12 of their objective.
func TestHugeSolutionsAreNotInfeasible(t *testing.T) {
	var b lp.Builder
	b.AddRow("", 1, inf, lp.Term{Col: b.AddColumn("", 0, 0, inf), Value: 1})
	for k := range 4 {
		b.AddRow("", 0, inf, lp.Term{Col: k, Value: -1000}, lp.Term{Col: b.AddColumn("", 0, 0, inf), Value: 1})
	}
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range methods {
		status := mustSolve(t, p, pdlp.Options{Method: method, NoPresolve: true, IterationLimit: 20_000}).Status
		if status != lp.Optimal && status != lp.IterationLimit {
			t.Errorf("%s: status is %s", method, status)
		}
	}
}

// With a ≤ 2b and a + b ≥ 1, the least 10⁶a + b is 1. The costs give a first
// primal weight that is far off, and under it only one side moves.
func TestPenaltyCostDoesNotStall(t *testing.T) {
	p := lptest.Dense("penalty", []lptest.Column{{Cost: 1e6, Upper: inf}, {Cost: 1, Upper: inf}},
		lptest.Row{Lower: 1, Values: []float64{1, 1}, Upper: inf}, lptest.Row{Lower: -inf, Values: []float64{1, -2}})
	result := mustSolve(t, p, pdlp.Options{NoPresolve: true, IterationLimit: 2000})
	if wantOptimal(t, p, result, pdlp.DefaultTolerance); math.Abs(result.Objective-1) > 1e-4 {
		t.Errorf("the objective is %v, want 1", result.Objective)
	}
}

func TestOverflowIsANumericalError(t *testing.T) {
	p := lptest.Dense("huge", []lptest.Column{{Cost: 1e300, Lower: 1e19, Upper: inf}, {Cost: -1e300, Lower: 1e19, Upper: 2e19}},
		lptest.Row{Lower: 1, Values: []float64{1e300, -1e-300}, Upper: 1})
	for _, method := range methods {
		if status := mustSolve(t, p, pdlp.Options{Method: method, NoPresolve: true}).Status; status != lp.NumericalError {
			t.Errorf("%s: status is %s", method, status)
		}
	}
}

func TestProgressFollowsThePhases(t *testing.T) {
	var reports []pdlp.Progress
	p := production(t, 10, 5, 4)
	p.Sense, p.Constant = lp.Maximize, 100
	floats.Scale(-1, p.Cost)
	result := mustSolve(t, p, pdlp.Options{Crossover: off, Progress: func(p pdlp.Progress) { reports = append(reports, p) }})

	var phases []pdlp.Phase
	restarts := 0
	for _, report := range reports {
		if phases = append(phases, report.Phase); report.Restarted {
			restarts++
		}
	}
	if want := []pdlp.Phase{pdlp.Presolving, pdlp.SettingUp, pdlp.Iterating}; !slices.Equal(slices.Compact(phases), want) {
		t.Errorf("phases are %v, want %v", slices.Compact(phases), want)
	}
	last := reports[len(reports)-1]
	if last.Iterations != result.Iterations || last.KKTPasses != result.KKTPasses || restarts != result.Restarts ||
		math.Abs(last.Objective-result.Objective) > 1e-6*math.Abs(result.Objective) {
		t.Errorf("the last report is %+v after %d restarts, for the result %+v", last, restarts, result)
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	p := lptest.Workshop().Problem
	for want, options := range map[string]pdlp.Options{
		"tolerance is NaN":       {Tolerance: math.NaN()},
		"tolerance is -1":        {Tolerance: -1},
		"limit cannot be":        {IterationLimit: -1},
		"between checkpoints":    {CheckpointEvery: -1},
		`method "simplex"`:       {Method: "simplex"},
		`step rule "long"`:       {Ablation: pdlp.Ablation{Steps: "long"}},
		`restart rule "often"`:   {Ablation: pdlp.Ablation{Restarts: "often"}},
		"has no adaptive steps":  {Ablation: pdlp.Ablation{Steps: pdlp.AdaptiveSteps}},
		"needs its restarts":     {Ablation: pdlp.Ablation{Restarts: pdlp.NoRestarts}},
		"need malitsky-pock":     {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Breaking: new(0.5)}},
		"weight smoothing is 2":  {Ablation: pdlp.Ablation{WeightSmoothing: new(2.0)}},
		"Ruiz iterations":        {Ablation: pdlp.Ablation{RuizIterations: new(-1)}},
		"needs method halpern":   {Method: pdlp.PDLP, Ablation: pdlp.Ablation{MetricSmoothing: new(0.5)}},
		"warm start has 3 value": {WarmStart: &lp.Solution{X: make([]float64, 3)}},
	} {
		if result, err := pdlp.Solve(t.Context(), p, options); result != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want an error with %q", result, err, want)
		}
	}
	p.Cost[1] = math.NaN()
	for _, p := range []*lp.Problem{nil, p} {
		if _, err := pdlp.Solve(t.Context(), p, pdlp.Options{}); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}

func TestZeroProblemIsOptimal(t *testing.T) {
	p := &lp.Problem{Constant: 3}
	if result := mustSolve(t, p, pdlp.Options{Checkpoint: t.TempDir() + "/state"}); result.Status != lp.Optimal || result.Objective != 3 {
		t.Errorf("the result is %+v", result)
	}
}
