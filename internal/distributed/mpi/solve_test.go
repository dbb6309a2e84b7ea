//go:build linux

package mpi_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// solves demands that a job writes a solution that package lp accepts.
func solves(t *testing.T, size int, m lptest.Model, name string, flags ...string) *job {
	t.Helper()
	solution, code := filepath.Join(t.TempDir(), "solution.json"), 3
	if m.Answer.Status == lp.Optimal {
		code = 0
	}
	j := onRanks(t, size, "solve", append([]string{saved(t, name, m.Problem), "--json", "--solution", solution}, flags...)...)
	j.Env = append(j.Env, "STANDIN=devices=2")
	j.expect(t, code)
	s, _, err := lpfile.ReadSolution(t.Context(), solution, m.Problem)
	must(t, err)
	must(t, m.Judge(s, pdlp.DefaultTolerance))
	if got := j.summary(t); got.Status != s.Status || size > 1 && !strings.HasPrefix(got.Hardware, fmt.Sprint(size, " ranks")) {
		t.Errorf("the summary is %+v", got)
	}
	return j
}

func benchmark(t *testing.T, set, name string) lptest.Model {
	t.Helper()
	all := lptest.Benchmarks(t, set)
	b := all[slices.IndexFunc(all, func(b lptest.Benchmark) bool { return b.Name == name })]
	p, _, err := lpfile.ReadFile(t.Context(), b.Path, lpfile.ReadOptions{})
	must(t, err)
	return lptest.Model{Problem: p, Answer: lp.Solution{Status: b.Status, Objective: b.Objective}}
}

func pageRank(t *testing.T, nodes int) lptest.Model {
	return lptest.Model{Problem: graph(t, nodes), Answer: lp.Solution{Status: lp.Optimal}}
}

// contradiction is x + y ≥ 2 and x + y ≤ 1.
func contradiction() lptest.Model {
	inf := math.Inf(1)
	p := lptest.Dense("contradiction", []lptest.Column{{Upper: inf}, {Upper: inf}},
		lptest.Row{Lower: 2, Values: []float64{1, 1}, Upper: inf}, lptest.Row{Lower: -inf, Values: []float64{1, 1}, Upper: 1})
	return lptest.Model{Problem: p, Answer: lp.Solution{Status: lp.Infeasible}}
}

func TestSolves(t *testing.T) {
	for size, netlib := range map[int][2]string{1: {"afiro", "sc50a"}, 2: {"adlittle", "sc105"}, 3: {"scsd1", "blend"}, 4: {"fit1d", "afiro"}} {
		for name, run := range map[string]func(*testing.T){
			"Netlib in slices":     func(t *testing.T) { solves(t, size, benchmark(t, "netlib", netlib[0]), "m.lpb") },
			"Netlib with presolve": func(t *testing.T) { solves(t, size, benchmark(t, "netlib", netlib[1]), "m.mps") },
			"PageRank":             func(t *testing.T) { solves(t, size, pageRank(t, 3000), "m.lpb") },
			"infeasible, two rows": func(t *testing.T) { solves(t, size, contradiction(), "m.lpb") },
		} {
			t.Run(fmt.Sprintf("%s/%d", name, size), func(t *testing.T) { t.Parallel(); run(t) })
		}
	}
}

func TestTheSenseIsOverriddenInSlices(t *testing.T) {
	// The largest x + 2y with x + y ≤ 3 and both up to 2 is 5.
	p := lptest.Dense("most", []lptest.Column{{Cost: 1, Upper: 2}, {Cost: 2, Upper: 2}}, lptest.Row{Lower: 0, Values: []float64{1, 1}, Upper: 3})
	j := onRanks(t, 2, "solve", saved(t, "m.lpb", p), "--maximize", "--json", "--tol=1e-9").expect(t, 0)
	if got := j.summary(t).Objective; math.Abs(got-5) > 1e-6 {
		t.Errorf("the objective is %v, want 5", got)
	}
}

func TestGPURanks(t *testing.T) {
	for size := 1; size <= 4; size++ {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			t.Parallel()
			jobs := []*job{solves(t, size, pageRank(t, 200), "m.lpb", "--backend=gpu")}
			if size%2 == 0 {
				jobs = append(jobs, solves(t, size, contradiction(), "m.lpb", "--backend=gpu"))
			} else {
				jobs = append(jobs, solves(t, size, benchmark(t, "netlib", "afiro"), "m.mps", "--backend=gpu", "--method=pdlp"))
			}
			for _, j := range jobs {
				if want := "GPU by rank: " + "0 1 0 1"[:2*size-1] + "\n"; j.summary(t).Backend != "gpu" || !strings.Contains(j.stderr.String(), want) {
					t.Errorf("want the GPU and %q in\n%s%s", want, &j.stdout, &j.stderr)
				}
			}
		})
	}
}

func TestUsualFlagsAndOutput(t *testing.T) {
	t.Parallel()
	model, folder := saved(t, "m.lpb", lptest.Workshop().Problem), t.TempDir()
	solution, report := filepath.Join(folder, "a.sol"), filepath.Join(folder, "a.html")
	// A flag set to zero must reach every rank, or they would restart differently.
	flags := []string{model, "--method=pdlp", "--ruiz-iterations=0", "--weight-smoothing=0", "--solution", solution}
	j := onRanks(t, 3, "solve", append(flags, "--report", report)...).expect(t, 0)
	for _, once := range []string{"Status ", "Objective ", "Presolve is skipped", "dual objective"} {
		if strings.Count(j.stdout.String()+j.stderr.String(), once) != 1 {
			t.Errorf("want %q once in\n%s%s", once, &j.stdout, &j.stderr)
		}
	}
	if page, err := os.ReadFile(report); err != nil || !strings.Contains(string(page), "3 ranks") {
		t.Errorf("the report does not name the ranks: %v", err)
	}
	if s := onRanks(t, 2, "solve", model, "--json", "--warm-start", solution).expect(t, 0).summary(t); s.Iterations != 0 {
		t.Errorf("a start from the optimum took %d iterations", s.Iterations)
	}
}

func TestBatchGivesWhatOneProcessDoes(t *testing.T) {
	files := []string{saved(t, "a.mps", lptest.Workshop().Problem), "absent.mps", saved(t, "b.lp", contradiction().Problem)}
	for code, args := range map[int][]string{
		3: {"../../../examples/power.lp", "--scenarios", "../../../examples/power-scenarios.csv", "--from-base"},
		1: append(files, files[0], "../../../examples/power.lp"),
	} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			want := json.NewDecoder(&onRanks(t, 0, "batch", append(args, "--json")...).expect(t, code).stdout)
			got := json.NewDecoder(&onRanks(t, 3, "batch", append(args, "--json", "--solutions", folder)...).expect(t, code).stdout)
			solved := 0
			for want.More() || got.More() {
				var a, b summary
				must(t, got.Decode(&a))
				must(t, want.Decode(&b))
				if a.Scenario != b.Scenario || a.Status != b.Status || a.Error != b.Error || math.Abs(a.Objective-b.Objective) > 1e-4*math.Abs(b.Objective) {
					t.Errorf("got %+v, want %+v", a, b)
				}
				if a.Error == "" {
					solved++
				}
			}
			if written, _ := os.ReadDir(folder); solved < 4 || len(written) != solved {
				t.Errorf("%d solutions for %d members", len(written), solved)
			}
		})
	}
}
