//go:build cuda

package gpu_test

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

var mainMethods = []pdlp.Method{pdlp.Halpern, pdlp.PDLP}

// solve leaves out crossover unless it is asked for, as that would mend what the GPU got wrong.
func solve(t *testing.T, p *lp.Problem, options pdlp.Options) *pdlp.Result {
	t.Helper()
	options.Crossover = cmp.Or(options.Crossover, pdlp.CrossoverOff)
	result, err := pdlp.Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// solveAndJudge solves on the GPU, within a limit that turns a fault into a failure.
func solveAndJudge(t *testing.T, m lptest.Model, options pdlp.Options) *pdlp.Result {
	t.Helper()
	options.Backend, options.IterationLimit = gpu.New(0), 200_000
	result := solve(t, m.Problem, options)
	if err := m.Judge(&result.Solution, pdlp.DefaultTolerance); err != nil {
		t.Error(err)
	}
	if result.Iterations > 0 && result.Backend != "gpu" {
		t.Errorf("the backend is %q", result.Backend)
	}
	return result
}

func newPageRank(t *testing.T, nodes int) *lp.Problem {
	t.Helper()
	p, err := pagerank.New(nodes, 0.85, 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// smallest returns the models of a set that have the fewest nonzeros.
func smallest(t *testing.T, set string, count int) []lptest.Benchmark {
	models := lptest.Benchmarks(t, set)
	slices.SortStableFunc(models, func(a, b lptest.Benchmark) int { return cmp.Compare(a.Nonzeros, b.Nonzeros) })
	return models[:count]
}

func read(t *testing.T, b lptest.Benchmark) lptest.Model {
	t.Helper()
	p, _, err := lpfile.ReadFile(t.Context(), b.Path, lpfile.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return lptest.Model{Problem: p, Answer: lp.Solution{Status: b.Status, Objective: b.Objective}}
}

func TestTinyModelsAndCertificatesByEveryMethod(t *testing.T) {
	standin.NeedDevice(t)
	for _, m := range lptest.Tiny() {
		for name, options := range map[string]pdlp.Options{
			"halpern": {Method: pdlp.Halpern}, "pdlp": {Method: pdlp.PDLP},
			"pdhg": {Method: pdlp.PDHG}, "extragradient": {Method: pdlp.Extragradient},
			"malitsky-pock": {Method: pdlp.PDLP, Ablation: pdlp.Ablation{Steps: pdlp.MalitskyPockSteps}},
		} {
			options.NoPresolve = true
			t.Run(m.Problem.Name+"/"+name, func(t *testing.T) { solveAndJudge(t, m, options) })
		}
	}
}

func TestSmallestNetlibModels(t *testing.T) {
	standin.NeedDevice(t)
	// The method pdlp takes several times the iterations, and so gets fewer models.
	for method, count := range map[pdlp.Method]int{pdlp.Halpern: 20, pdlp.PDLP: 8} {
		for _, b := range slices.Concat(smallest(t, "netlib", count), smallest(t, "infeasible", 5)) {
			t.Run(b.Name+"/"+string(method), func(t *testing.T) {
				// Presolve would decide the infeasible ones by itself.
				result := solveAndJudge(t, read(t, b), pdlp.Options{Method: method, NoPresolve: b.Status == lp.Infeasible})
				if result.Iterations == 0 {
					t.Error("the GPU took no step")
				}
			})
		}
	}
}

// The LP's dense row is long enough to be split.
func TestPageRank(t *testing.T) {
	standin.NeedDevice(t)
	m := lptest.Model{Problem: newPageRank(t, 4200), Answer: lp.Solution{Status: lp.Optimal}}
	for _, method := range mainMethods {
		solveAndJudge(t, m, pdlp.Options{Method: method})
	}
}

func TestCrossoverFollowsTheGPU(t *testing.T) {
	standin.NeedDevice(t)
	for seed := range uint64(5) {
		m := lptest.Random(lptest.Feasible, seed)
		if r := solveAndJudge(t, m, pdlp.Options{Crossover: pdlp.CrossoverOn, NoPresolve: true}); r.Basis == nil || r.Backend != "gpu" {
			t.Errorf("model %d ends on the %s with the basis %v", seed, r.Backend, r.Basis)
		}
	}
}

// Under the paper's rule alone, these end optimal with the objective 0.
func TestStrictRuleHoldsOnTheGPU(t *testing.T) {
	standin.NeedDevice(t)
	for name, want := range map[string]float64{"loose-cap": 2.0 / 3, "penalty-max-small": 876} {
		p, _, err := lpfile.ReadFile(t.Context(), filepath.Join("..", "testdata", "cases", name+".lp"), lpfile.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		solveAndJudge(t, lptest.Model{Problem: p, Answer: lp.Solution{Status: lp.Optimal, Objective: want}}, pdlp.Options{NoPresolve: true})
		reported := 0
		batch := pdlp.Batch{Base: p, Scenarios: slices.Values(make([]pdlp.Scenario, 3)), Size: 3}
		options := pdlp.Options{Backend: gpu.New(0), NoPresolve: true, Crossover: pdlp.CrossoverOff, IterationLimit: 200_000}
		if err := pdlp.SolveBatch(t.Context(), batch, options, func(member int, r *pdlp.Result) error {
			if reported++; r.Status != lp.Optimal || math.Abs(r.Objective/want-1) > 1e-5 {
				t.Errorf("%s, member %d: %s with %v, want %v", name, member, r.Status, r.Objective, want)
			}
			return nil
		}); err != nil || reported != batch.Size {
			t.Errorf("%s: %d members, %v", name, reported, err)
		}
	}
}

func TestSolvesRepeatBitForBit(t *testing.T) {
	standin.NeedDevice(t)
	p := newPageRank(t, 600)
	for _, method := range mainMethods {
		options := pdlp.Options{Backend: gpu.New(0), Method: method, IterationLimit: 120}
		if first, second := solve(t, p, options), solve(t, p, options); !floats.Same(first.X, second.X) || !floats.Same(first.Y, second.Y) {
			t.Errorf("two solves by %s differ", method)
		}
	}
}

func TestCheckpointMovesBetweenBackends(t *testing.T) {
	standin.NeedDevice(t)
	m := lptest.Model{Problem: newPageRank(t, 300), Answer: lp.Solution{Status: lp.Optimal}}
	for _, method := range mainMethods {
		for _, backends := range [][2]pdlp.Backend{{gpu.New(0), nil}, {nil, gpu.New(0)}} {
			// Only rounding separates a resumed solve from a whole one. Adaptive steps
			// amplify that, so they are compared soon after, not at the end.
			const compared = 130
			options := pdlp.Options{Backend: backends[0], Method: method, Tolerance: 1e-9, IterationLimit: compared}
			whole := solve(t, m.Problem, options)
			options.Checkpoint, options.IterationLimit = filepath.Join(t.TempDir(), "state"), 80
			first := solve(t, m.Problem, options)
			options.Backend, options.IterationLimit = backends[1], compared
			second := solve(t, m.Problem, options)
			if first.Status != lp.IterationLimit || second.Resumed < 40 || second.Resumed > first.Iterations ||
				first.Backend == second.Backend || second.Iterations != whole.Iterations {
				t.Errorf("%s: %s on the %s, then from %d to %d on the %s, but %d in one go", method,
					first.Status, first.Backend, second.Resumed, second.Iterations, second.Backend, whole.Iterations)
			}
			if x, y := floats.Distance(second.X, whole.X, 2), floats.Distance(second.Y, whole.Y, 2); !(max(x, y) < 1e-12) {
				t.Errorf("%s: resumed on the %s, x is off by %g and y by %g", method, second.Backend, x, y)
			}
			options.IterationLimit = 0
			if err := m.Judge(&solve(t, m.Problem, options).Solution, options.Tolerance); err != nil {
				t.Error(err)
			}
		}
	}
}
