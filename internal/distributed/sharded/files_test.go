package sharded

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

func named(p *lp.Problem) *lp.Problem {
	for j := range p.A.Cols {
		p.ColNames = append(p.ColNames, "x"+strings.Repeat(" y", j%3)+fmt.Sprint(j/3))
	}
	for i := range p.A.Rows {
		p.RowNames = append(p.RowNames, fmt.Sprint("row", i))
	}
	return p
}

// expectStart fails unless the ranks read from a file the point that one process does.
func expectStart(t *testing.T, model, path string, p *lp.Problem) {
	t.Helper()
	want, wantWarnings, err := lpfile.ReadSolution(t.Context(), path, p)
	must(t, err)
	known := func(v float64) float64 {
		if math.IsNaN(v) {
			return 0
		}
		return v
	}
	same := func(a, b []float64) bool {
		return (a == nil) == (b == nil) && slices.EqualFunc(a, b, func(v, w float64) bool { return known(v) == known(w) })
	}
	must(t, onSlices(3, model, func(m *Model) error {
		got, warnings, err := m.ReadWarmStart(t.Context(), path)
		if err == nil && (!same(got.X, m.part(columns, want.X)) || !same(got.Y, m.part(rows, want.Y)) || (warnings == nil) != (wantWarnings == nil)) {
			t.Errorf("%s, rank %d: got %v %q, want part of %v %q", filepath.Base(path), m.Rank, got, warnings, want, wantWarnings)
		}
		return err
	}))
}

func TestSolutionFilesAreThoseOfOneProcess(t *testing.T) {
	random, awkward, repeated := rand.New(rand.NewPCG(1, 2)), named(graph(t, 40)), named(graph(t, 40))
	awkward.ColNames[30], awkward.RowNames[5] = "#two\nlines", ""
	repeated.ColNames[39] = repeated.ColNames[0]
	s := &lp.Solution{
		Status: lp.TimeLimit, Objective: 1.5,
		X: noisy(random, nil, 40, 1), Y: noisy(random, nil, 41, 1), ReducedCosts: noisy(random, nil, 40, 1),
	}
	for _, p := range []*lp.Problem{graph(t, 40), named(graph(t, 40)), awkward, repeated} {
		model := saved(t, p)
		for _, name := range []string{"a.sol", "a.json", "a.sol.gz"} {
			whole, pieced := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), name)
			must(t, lpfile.WriteSolution(whole, p, s))
			must(t, onSlices(4, model, func(m *Model) error { return m.WriteSolution(pieced, m.partOf(s)) }))
			want, _ := os.ReadFile(whole)
			if got, _ := os.ReadFile(pieced); len(got) == 0 || !bytes.Equal(got, want) {
				t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
			}
			expectStart(t, model, pieced, p)
		}
	}
}

func TestWarmStartsFromElsewhere(t *testing.T) {
	p := graph(t, 4)
	model, path := saved(t, p), filepath.Join(t.TempDir(), "start.sol")
	for _, text := range []string{
		"C3 1\nC0 2\n", "C1 1\nother 2\n", `{"x": [1, 2, 3, 4]}`,
		`{"x": [1, 2], "column_names": ["C3", "C1"], "row_names": ["R4", "other"], "y": [5, 6]}`,
		"s ipt 5 4 o 0\ni 5 1 2\nj 4 3 0\nj 1 4 0\ne o f\n",
	} {
		must(t, os.WriteFile(path, []byte(text), 0o666))
		expectStart(t, model, path, p)
	}
	for text, want := range map[string]string{
		"other 1\n": "no name in the file", "# nothing\n": "holds no solution",
		"C3 1\nC3 2\n": "start.sol:2: ", `{"x": [1]}`: "the model has 4 columns",
	} {
		must(t, os.WriteFile(path, []byte(text), 0o666))
		err := onSlices(3, model, func(m *Model) error {
			_, _, err := m.ReadWarmStart(t.Context(), path)
			return err
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestResumingRepeatsTheUnbrokenSolve(t *testing.T) {
	for _, p := range []*lp.Problem{graph(t, 60), lptest.Random(lptest.Unbounded, 3).Problem} {
		want := solved(t, 3, p, pdlp.Options{})
		options := pdlp.Options{Checkpoint: filepath.Join(t.TempDir(), "state"), IterationLimit: want.Iterations - 1}
		solved(t, 3, p, options)
		options.IterationLimit = 0
		got := solved(t, 3, p, options)
		if got.Resumed == 0 || got.Iterations != want.Iterations || !slices.Equal(got.X, want.X) || !slices.Equal(got.PrimalRay, want.PrimalRay) {
			t.Errorf("%s: resumed at %d and ended at %d, want the same point at %d", p.Name, got.Resumed, got.Iterations, want.Iterations)
		}
	}
}

func TestCheckpointsMoveBetweenNumbersOfRanks(t *testing.T) {
	p := graph(t, 60)
	p.A.Rows, p.A.RowStart = 60, p.A.RowStart[:61] // In a square model, a vector's length does not tell its side.
	p.A.Values, p.A.ColIndex = p.A.Values[:p.A.RowStart[60]], p.A.ColIndex[:p.A.RowStart[60]]
	p.RowLower, p.RowUpper, p.Cost = p.RowLower[:60], p.RowUpper[:60], slices.Repeat([]float64{1}, 60)
	options := pdlp.Options{Backend: cpu.New(1), NoPresolve: true, Tolerance: 1e-10, Checkpoint: filepath.Join(t.TempDir(), "state")}
	options.Crossover = pdlp.CrossoverOff
	for turn, size := range []int{0, 3, 2, 0, 4} {
		var result *pdlp.Result
		if options.IterationLimit += 40; size > 0 {
			result = solved(t, size, p, options)
		} else {
			var err error
			result, err = pdlp.Solve(t.Context(), p, options)
			must(t, err)
		}
		if result.Resumed != 40*turn || strings.Contains(fmt.Sprint(result.Warnings), "checkpoint") {
			t.Fatalf("%d ranks resumed at %d, want %d: %q", size, result.Resumed, 40*turn, result.Warnings)
		}
	}
	options.IterationLimit, options.Method = 100_000, pdlp.PDLP
	if result := solved(t, 3, p, options); result.Status != lp.Optimal || math.Abs(result.Objective-1) > 1e-8 || len(result.Warnings) != 1 {
		t.Errorf("another method gave %s, %v and %q", result.Status, result.Objective, result.Warnings)
	}
	p.Cost[59] = 2
	for _, other := range []*lp.Problem{p, graph(t, 10)} {
		err := onSlices(3, saved(t, other), func(m *Model) error {
			_, err := m.Solve(t.Context(), onCPU, options)
			return err
		})
		if err == nil || !strings.Contains(err.Error(), "another model") || strings.Contains(err.Error(), "rank") {
			t.Errorf("another model gave %v", err)
		}
	}
}

func TestACheckpointThatCannotBeWrittenLeavesThePoint(t *testing.T) {
	folder := t.TempDir()
	must(t, onSlices(3, saved(t, graph(t, 60)), func(m *Model) error {
		options := pdlp.Options{Checkpoint: filepath.Join(folder, "state"), IterationLimit: 20}
		options.Progress = func(pdlp.Progress) { _ = os.Remove(folder) }
		result, err := m.Solve(t.Context(), onCPU, options)
		if err == nil || result == nil || result.X == nil {
			return fmt.Errorf("got %v, and want a point with the error: %w", result, err)
		}
		return nil
	}))
}
