package bench

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, path, content string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func writeModel(t *testing.T, path string, seed uint64) {
	t.Helper()
	_, err := lpfile.WriteFile(t.Context(), path, lptest.Random(lptest.Feasible, seed).Problem)
	must(t, err)
}

// newPlan has 12 runs: those of "full" are solved, and those of "brief" are not.
func newPlan(t *testing.T) (plan *Plan, dir string) {
	dir = t.TempDir()
	for k, name := range []string{"=a.mps", "b.lp", "c.MPS.gz"} {
		writeModel(t, filepath.Join(dir, name), uint64(2*k+1))
	}
	writeFile(t, filepath.Join(dir, "notes.txt"), "no model")
	models, err := FindModels(t.Context(), dir)
	must(t, err)
	return &Plan{Models: models, Tolerances: []float64{1e-8, 1e-6}, Settings: []Setting{
		{Name: "+full"},
		{Name: "brief", Flags: "limited", Options: pdlp.Options{Method: pdlp.PDLP, NoPresolve: true, KKTPassLimit: 12}},
	}}, dir
}

// execute returns the runs that were made, as against reused.
func execute(t *testing.T, plan *Plan, path string) (made []Run, log *Log) {
	t.Helper()
	log, err := OpenLog(path)
	must(t, err)
	plan.Progress = func(run Run, reused bool) {
		if !reused {
			made = append(made, run)
		}
	}
	must(t, errors.Join(plan.Execute(t.Context(), log), log.Close()))
	return made, log
}

func TestOnlyOptimalRunsAreSolved(t *testing.T) {
	plan, _ := newPlan(t)
	plan.Jobs = 3
	made, log := execute(t, plan, "")
	tables := plan.Summarize(log)
	if len(made) != 12 || len(tables) != 2 || tables[0].Tolerance != 1e-6 {
		t.Fatalf("%d runs gave %+v", len(made), tables)
	}
	for _, table := range tables {
		full, brief := table.Lines[0], table.Lines[1]
		if full.Solved != 3 || brief.Solved != 0 || math.Abs(brief.Passes.Value-12) > 1e-12 {
			t.Errorf("full is %+v, and brief %+v", full, brief)
		}
		for k, run := range full.Runs {
			if want := lptest.Random(lptest.Feasible, uint64(2*k+1)).Answer.Objective; objectiveError(run.Objective, want) > 1e-3 {
				t.Errorf("%s has objective %v, want %v", run.Model, run.Objective, want)
			}
		}
	}
}

// The inference holds only while no method lets the tolerance steer it.
func TestAnInferredRunIsWhatASolveGives(t *testing.T) {
	for _, method := range []pdlp.Method{pdlp.Halpern, pdlp.PDLP, pdlp.PDHG, pdlp.Extragradient} {
		plan, _ := newPlan(t)
		plan.Tolerances = []float64{1e-7, 1e-12}
		plan.Settings = []Setting{{Options: pdlp.Options{Method: method, Criterion: lp.Paper, NoPresolve: true, Crossover: pdlp.CrossoverOff, KKTPassLimit: 100}}}
		both, _ := execute(t, plan, "")
		plan.Tolerances = plan.Tolerances[1:]
		alone, _ := execute(t, plan, "")
		inferred := 0
		for k, want := range alone {
			got := both[2*k+1]
			if got.InferredFrom == 1e-7 {
				inferred++
			}
			if got.Status != want.Status || got.Passes != want.Passes || got.Iterations != want.Iterations || got.Objective != want.Objective {
				t.Errorf("%s: got %+v, want %+v", method, got, want)
			}
		}
		if inferred == 0 {
			t.Errorf("%s: no run was inferred", method)
		}
	}
}

func TestNothingIsInferredWhereTheToleranceSteers(t *testing.T) {
	paper, polished := &Setting{Options: pdlp.Options{Criterion: lp.Paper}}, &Setting{Options: pdlp.Options{Criterion: lp.Paper, Polish: true}}
	if (&Run{Status: lp.IterationLimit}).settlesTighter(polished) ||
		(&Run{Status: lp.IterationLimit, Note: leftPresolve}).settlesTighter(paper) ||
		(&Run{Status: lp.IterationLimit}).settlesTighter(&Setting{}) ||
		(&Run{Status: lp.TimeLimit}).settlesTighter(paper) {
		t.Error("a run was taken to settle a tighter one")
	}
}

func TestResumesAfterAnInterrupt(t *testing.T) {
	plan, dir := newPlan(t)
	path := filepath.Join(dir, "log.csv")
	log, err := OpenLog(path)
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := 0
	plan.Progress = func(Run, bool) {
		if finished++; finished == 7 {
			cancel()
		}
	}
	if err := plan.Execute(ctx, log); !errors.Is(err, context.Canceled) {
		t.Fatalf("Execute returned %v", err)
	}
	must(t, log.Close())
	if table := plan.Summarize(log)[0]; !table.Complete(&table.Lines[0]) || table.Complete(&table.Lines[1]) {
		t.Errorf("after 7 runs: %+v", table)
	}
	for _, want := range []int{5, 0} {
		if made, _ := execute(t, plan, path); len(made) != want {
			t.Errorf("made %d runs, want %d", len(made), want)
		}
	}
	if content := readFile(t, path); strings.Count(content, "\n") != 13 || strings.Contains(content, "interrupted") ||
		!strings.Contains(content, ",'+full,1e-08,'=a.mps,optimal,") {
		t.Errorf("the log is\n%s", content)
	}
}

func TestAChangedModelOrSettingIsRunAgain(t *testing.T) {
	plan, dir := newPlan(t)
	path := filepath.Join(dir, "log.csv")
	execute(t, plan, path)
	plan.Settings[1].Flags = "other"
	if made, _ := execute(t, plan, path); len(made) != 6 {
		t.Errorf("new flags gave %d runs, want 6", len(made))
	}
	writeModel(t, filepath.Join(dir, "b.lp"), 8)
	var err error
	plan.Models, err = FindModels(t.Context(), dir)
	must(t, err)
	if made, _ := execute(t, plan, path); len(made) != 4 {
		t.Errorf("a new model gave %d runs, want 4", len(made))
	}
}

func TestGoesOnPastABadFile(t *testing.T) {
	plan, dir := newPlan(t)
	writeFile(t, plan.Models[0].Path, "junk\n")
	path := filepath.Join(dir, "log.csv")
	execute(t, plan, path)
	made, log := execute(t, plan, path)
	if len(made) != 4 || made[0].Status != unreadable || !strings.Contains(made[0].Note, "=a.mps:1:") {
		t.Errorf("the second time made %+v", made)
	}
	if table := plan.Summarize(log)[0]; table.Models != 2 || table.Lines[0].Solved != 2 {
		t.Errorf("the table is %+v", table)
	}
	if rows := strings.Count(readFile(t, path), "\n"); rows != 13 {
		t.Errorf("the log has %d lines, want 13", rows)
	}
}
