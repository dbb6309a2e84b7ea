package pdlp_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func mustRead(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func tempFile(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "state")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// A killed process leaves the file as it stood at some check.
func TestResumingFromAnyCheckGivesTheSameBits(t *testing.T) {
	plan := production(t, 10, 5, 4)
	for name, c := range map[string]struct {
		p       *lp.Problem
		options pdlp.Options
	}{
		"crossover":     {production(t, 40, 8, 12), pdlp.Options{Tolerance: 1e-9}},
		"halpern":       {plan, pdlp.Options{Tolerance: 1e-9, Crossover: off}},
		"no presolve":   {plan, pdlp.Options{NoPresolve: true, Crossover: off}},
		"polished":      {plan, pdlp.Options{Tolerance: 1e-2, Polish: true, Crossover: off}},
		"pdlp":          {plan, pdlp.Options{Method: pdlp.PDLP}},
		"extragradient": {plan, pdlp.Options{Method: pdlp.Extragradient, Tolerance: 1e-4}},
		"Malitsky-Pock": {plan, variants["Malitsky-Pock"]},
		"limited":       {plan, pdlp.Options{Method: pdlp.PDHG, IterationLimit: 333}},
		"infeasible":    {lptest.Random(lptest.Infeasible, 3).Problem, pdlp.Options{NoPresolve: true, Crossover: off}},
		"unbounded":     {lptest.Random(lptest.Unbounded, 3).Problem, pdlp.Options{NoPresolve: true, Crossover: off}},
	} {
		t.Run(name, func(t *testing.T) {
			want, options := mustSolve(t, c.p, c.options), c.options
			var saved [][]byte
			options.Checkpoint, options.CheckpointEvery = tempFile(t, nil), 1
			options.Progress = func(pdlp.Progress) { saved = append(saved, mustRead(t, options.Checkpoint)) }
			wantSameBits(t, mustSolve(t, c.p, options), want)

			saved = slices.CompactFunc(append(saved, mustRead(t, options.Checkpoint)), bytes.Equal)
			options.Progress, options.CheckpointEvery = nil, 0
			resumed := 0
			for _, data := range saved {
				options.Checkpoint = tempFile(t, data)
				got := mustSolve(t, c.p, options)
				wantSameBits(t, got, want)
				resumed = max(resumed, got.Resumed)
			}
			if resumed == 0 {
				t.Error("no solve resumed")
			}
		})
	}
}

func TestRaisingALimitGoesOnAsIfItWereNeverThere(t *testing.T) {
	p := production(t, 40, 8, 6)
	options := pdlp.Options{Tolerance: 1e-9, Checkpoint: tempFile(t, nil), Crossover: off}
	for _, options.IterationLimit = range []int{50, 80, 111} {
		wantPoint(t, p, mustSolve(t, p, options), lp.IterationLimit)
	}
	options.IterationLimit = 0
	got := mustSolve(t, p, options)
	if wantSameBits(t, got, mustSolve(t, p, pdlp.Options{Tolerance: 1e-9, Crossover: off})); got.Resumed != 100 {
		t.Errorf("resumed at iteration %d, want the check at 100", got.Resumed)
	}
}

func TestAnotherMethodResumesFromThePoint(t *testing.T) {
	p := production(t, 40, 8, 6)
	options := pdlp.Options{Method: pdlp.PDLP, IterationLimit: 200, Checkpoint: tempFile(t, nil)}
	stopped := mustSolve(t, p, options)
	first := inf
	result := mustSolve(t, p, pdlp.Options{Checkpoint: options.Checkpoint, Progress: func(p pdlp.Progress) {
		if p.Phase == pdlp.Iterating && p.Iterations == 200 {
			first = p.PrimalResidual
		}
	}})
	wantOptimal(t, p, result, pdlp.DefaultTolerance)
	if len(result.Warnings) != 1 || result.Resumed != 200 || first > 2*stopped.Errors.PrimalResidual {
		t.Errorf("resumed at %d with residual %g and warnings %q", result.Resumed, first, result.Warnings)
	}
}

func TestBadCheckpointsAreRefusedAndKept(t *testing.T) {
	p := production(t, 10, 5, 4)
	path := tempFile(t, nil)
	mustSolve(t, p, pdlp.Options{IterationLimit: 20, Checkpoint: path})
	good := mustRead(t, path)

	refuses := func(p *lp.Problem, data []byte, want string) {
		t.Helper()
		path := tempFile(t, data)
		result, err := pdlp.Solve(t.Context(), p, pdlp.Options{Checkpoint: path, CheckpointEvery: 1})
		if result != nil || err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want an error with the path and %q", err, want)
		}
		if !bytes.Equal(mustRead(t, path), data) {
			t.Error("the file was changed")
		}
	}
	for at := 16; at < len(good); at += len(good) / 23 {
		flipped := slices.Clone(good)
		flipped[at] ^= 4
		refuses(p, flipped, "damaged")
		refuses(p, good[:at], "damaged")
	}
	refuses(p, []byte("NAME model\n"), "not a checkpoint")
	other := production(t, 10, 5, 4)
	other.Cost[3] += 1e-9
	refuses(other, good, "another model")
}

func TestUnwritableCheckpoint(t *testing.T) {
	p, dir := production(t, 40, 8, 6), filepath.Join(t.TempDir(), "gone")
	options := pdlp.Options{Checkpoint: filepath.Join(dir, "state"), CheckpointEvery: 1}
	if result, err := pdlp.Solve(t.Context(), p, options); result != nil || err == nil {
		t.Fatalf("got %v and %v, want an error before solving", result, err)
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	options.Progress = func(p pdlp.Progress) {
		if p.Iterations > 0 {
			_ = os.RemoveAll(dir)
		}
	}
	result, err := pdlp.Solve(t.Context(), p, options)
	if result == nil || err == nil || result.Iterations == 0 {
		t.Fatalf("got %v and %v, want the point so far and an error", result, err)
	}
	wantPoint(t, p, result, lp.Interrupted)
}

// The sample is of the workshop model without presolve, stopped at iteration 20.
func TestStoredCheckpointOpens(t *testing.T) {
	model := lptest.Workshop()
	path := tempFile(t, mustRead(t, "testdata/formats/workshop.checkpoint"))
	result := mustSolve(t, model.Problem, pdlp.Options{Tolerance: 1e-9, Checkpoint: path})
	if err := model.Judge(&result.Solution, 1e-9); err != nil || result.Resumed != 20 || result.Warnings != nil {
		t.Errorf("resumed at %d with warnings %q: %v", result.Resumed, result.Warnings, err)
	}
}

// A write that never returns leaves its temporary file, as one that is killed does.
func TestLeftoversOfKilledSavesAreRemoved(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"state", "state", "another"} {
		var killed sync.WaitGroup
		killed.Go(func() {
			_ = atomicfile.Write(filepath.Join(folder, name), func(io.Writer) error {
				runtime.Goexit()
				return nil
			})
		})
		killed.Wait()
	}
	for _, step := range []struct {
		name string
		left int
	}{{"unused", 3}, {"state", 1}, {"another", 0}} {
		mustSolve(t, production(t, 10, 5, 4), pdlp.Options{Checkpoint: filepath.Join(folder, step.name)})
		if left, err := filepath.Glob(filepath.Join(folder, ".pdlp-*")); err != nil || len(left) != step.left {
			t.Errorf("after %s: got %q, %v, want %d files", step.name, left, err, step.left)
		}
	}
}
