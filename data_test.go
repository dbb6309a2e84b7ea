package pdlp_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

const passLimit = 100_000

func needsSlow(t *testing.T) {
	if os.Getenv("PDLP_SLOW") == "" {
		t.Skip("this takes minutes: `make test-slow` runs it")
	}
}

// tally is how a set of models went.
type tally struct {
	solved int
	// passes holds each model's KKT passes.
	passes map[string]int
}

// sgm10 returns the geometric mean of the passes, shifted by 10.
func (c tally) sgm10() float64 {
	sum := 0.0
	for _, passes := range c.passes {
		sum += math.Log(float64(passes) + 10)
	}
	return math.Exp(sum/float64(len(c.passes))) - 10
}

func (c tally) want(t *testing.T, solved int, sgm10 float64) {
	t.Helper()
	if c.solved < solved || c.sgm10() > sgm10 {
		t.Errorf("%d solved with SGM10 %.0f, want at least %d and at most %.0f", c.solved, c.sgm10(), solved, sgm10)
	}
}

// solveSet fails on any answer that is not true. It iterates alone unless told otherwise.
func solveSet(t *testing.T, set string, options pdlp.Options) tally {
	if testing.Short() {
		t.Skip("the benchmark models are not solved with -short")
	}
	benchmarks := lptest.Benchmarks(t, set)
	options.Backend, options.Crossover = cpu.New(1), cmp.Or(options.Crossover, off)
	counts := tally{passes: map[string]int{}}
	var mutex sync.Mutex
	t.Run(set, func(t *testing.T) {
		for _, b := range benchmarks {
			t.Run(b.Name, func(t *testing.T) {
				t.Parallel()
				result := solveBenchmark(t, b, options)
				mutex.Lock()
				defer mutex.Unlock()
				if counts.passes[b.Name] = result.KKTPasses; result.Status == b.Status {
					counts.solved++
				}
			})
		}
	})
	t.Logf("%d of %d solved, with SGM10 %.0f", counts.solved, len(benchmarks), counts.sgm10())
	return counts
}

func solveBenchmark(t *testing.T, b lptest.Benchmark, options pdlp.Options) *pdlp.Result {
	p, _, err := lpfile.ReadFile(t.Context(), b.Path, lpfile.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result := mustSolve(t, p, options)
	switch {
	case result.Status == lp.IterationLimit:
	case b.Status == lp.Infeasible:
		if err := (lptest.Model{Problem: p, Answer: lp.Solution{Status: b.Status}}).Judge(&result.Solution, 0); err != nil {
			t.Error(err)
		}
	case options.Criterion == lp.Paper:
		wantPoint(t, p, result, lp.Optimal)
		primal, dual, gap := result.Errors.Worst(lp.Paper)
		if max(primal, dual, gap) > options.Tolerance || math.Abs(result.Objective-b.Objective) > 100*options.Tolerance*max(math.Abs(b.Objective), 1) {
			t.Errorf("errors are %+v, want the objective %v", result.Errors, b.Objective)
		}
	default:
		wantOptimal(t, p, result, options.Tolerance)
		if math.Abs(result.Objective-b.Objective) > 10*options.Tolerance*cmp.Or(math.Abs(b.Objective), 1) {
			t.Errorf("the objective is %v, want %v", result.Objective, b.Objective)
		}
		// The table's figure for qiu is 1.3e-8 from the optimum, which HiGHS confirms.
		if options.Crossover == pdlp.CrossoverOn && (result.Basis == nil || math.Abs(result.Objective-b.Objective) > 2e-8*max(math.Abs(b.Objective), 1)) {
			t.Errorf("the objective is %v, want a vertex with %v: %q", result.Objective, b.Objective, result.Warnings)
		}
	}
	return result
}

func netlibModel(tb testing.TB, name string) *lp.Problem {
	models := lptest.Benchmarks(tb, "netlib")
	at := slices.IndexFunc(models, func(m lptest.Benchmark) bool { return m.Name == name })
	if at < 0 {
		tb.Skipf("PDLP_DATA has no model %s", name)
	}
	p, _, err := lpfile.ReadFile(tb.Context(), models[at].Path, lpfile.ReadOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

var record = flag.Bool("record", false, "rewrite the recorded KKT passes in testdata/passes")

// wantRecorded compares each model's passes with the record. Any change to a bit of
// the iteration shows here, so a change that means to do that rewrites the record.
func (c tally) wantRecorded(t *testing.T, name string) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the record is of amd64; other processors round differently")
	}
	var lines []string
	for _, model := range slices.Sorted(maps.Keys(c.passes)) {
		lines = append(lines, fmt.Sprintf("%s\t%d\n", model, c.passes[model]))
	}
	path := filepath.Join("testdata", "passes", name+".tsv")
	if *record {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	recorded, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(recorded)) {
		if model, _, _ := strings.Cut(line, "\t"); !slices.Contains(lines, line) {
			t.Errorf("%s has %q, but the solve took %d passes; -record rewrites it", path, line, c.passes[model])
		}
	}
}

func TestNetlibByHalpern(t *testing.T) {
	counts := solveSet(t, "netlib", pdlp.Options{Tolerance: 1e-8, KKTPassLimit: passLimit})
	counts.want(t, 111, 2150)
	counts.wantRecorded(t, "netlib-halpern")
}

func TestNetlibByPDLP(t *testing.T) {
	needsSlow(t)
	counts := solveSet(t, "netlib", pdlp.Options{Method: pdlp.PDLP, Criterion: lp.Paper, Tolerance: 1e-8, KKTPassLimit: passLimit})
	counts.want(t, 94, 14_900)
	counts.wantRecorded(t, "netlib-pdlp")
}

func TestWideModels(t *testing.T) {
	solveSet(t, "wide", pdlp.Options{Tolerance: pdlp.DefaultTolerance, KKTPassLimit: 2 * passLimit}).want(t, 122, 770)
}

func TestInfeasibleModels(t *testing.T) {
	solveSet(t, "infeasible", pdlp.Options{Tolerance: 1e-8, KKTPassLimit: 20 * passLimit}).want(t, 29, 395)
}

func TestNetlibAndInfeasibleModelsByDefault(t *testing.T) {
	options := pdlp.Options{Tolerance: 1e-8, KKTPassLimit: passLimit, Crossover: pdlp.CrossoverAuto}
	solveSet(t, "netlib", options).want(t, 113, 430)
	solveSet(t, "infeasible", options).want(t, 29, 39)
}

func TestEveryModelEndsAtAVertex(t *testing.T) {
	needsSlow(t)
	options := pdlp.Options{Tolerance: pdlp.DefaultTolerance, KKTPassLimit: passLimit, Crossover: pdlp.CrossoverOn}
	solveSet(t, "netlib", options).want(t, 113, 407)
	solveSet(t, "wide", options).want(t, 122, 296)
}

// bnl1's first attempt fails, and its second ends the solve.
func TestLaggingRowsArePolishedUnasked(t *testing.T) {
	for _, name := range []string{"bnl1", "pilot4", "scfxm2", "tuff"} {
		p, last := netlibModel(t, name), pdlp.Iterating
		want := mustSolve(t, p, pdlp.Options{Crossover: off, Progress: func(p pdlp.Progress) { last = p.Phase }})
		if wantOptimal(t, p, want, pdlp.DefaultTolerance); last != pdlp.Polishing || want.Polished {
			t.Errorf("%s ends in the phase %s, polished: %v", name, last, want.Polished)
		}

		ctx, cancel := context.WithCancel(t.Context())
		options := pdlp.Options{Crossover: off, Checkpoint: tempFile(t, nil), Progress: func(p pdlp.Progress) {
			if p.Phase == pdlp.Polishing {
				cancel()
			}
		}}
		if stopped, err := pdlp.Solve(ctx, p, options); err != nil || stopped.Status != lp.Interrupted {
			t.Fatalf("%s was not interrupted: %v", name, err)
		}
		wantSameBits(t, mustSolve(t, p, options), want)
	}
}

func TestNetlibWithoutPresolve(t *testing.T) {
	needsSlow(t)
	solveSet(t, "netlib", pdlp.Options{Tolerance: 1e-8, KKTPassLimit: passLimit, NoPresolve: true}).want(t, 111, 2650)
}

func TestLargeModels(t *testing.T) {
	needsSlow(t)
	solveSet(t, "large", pdlp.Options{Tolerance: 1e-6, KKTPassLimit: passLimit}).want(t, 23, 2630)
}

func TestPageRankWithAMillionNodes(t *testing.T) {
	needsSlow(t)
	p := pageRank(t, 1_000_000)
	wantOptimal(t, p, mustSolve(t, p, pdlp.Options{Tolerance: 1e-8}), 1e-8)
}
