package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/app/bench"
)

// benchFolderOf returns a folder with these files, and a.lp, whose optimum is 7.
func benchFolderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	files["a.lp"] = "min\n 2 a + 3 b\nst\n a + 2 b >= 4\n 3 a + b >= 7\nend\n"
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// wantBench matches the patterns against both outputs.
func wantBench(t *testing.T, code exitCode, args []string, patterns ...string) {
	t.Helper()
	got, stdout, stderr := runProgram(t, append([]string{"bench"}, args...)...)
	output := stdout + stderr
	if got != code {
		t.Errorf("%q: exit code %d, want %d\n%s", args, got, code, output)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(output) {
			t.Errorf("%q: no %s in\n%s", args, pattern, output)
		}
	}
}

func TestBenchComparesSettingsAndResumes(t *testing.T) {
	dir := benchFolderOf(t, map[string]string{"bad.mps": "junk\n", "expected.tsv": "file\tobjective\na.lp\t8\n"})
	log, plot := filepath.Join(dir, "log.csv"), filepath.Join(dir, "plot.svg")
	args := []string{
		dir, "--tol", "1e-8,1e-6", "--kkt-pass-limit", "5e4", "--no-presolve", "--pock-chambolle", "none", "--time-limit", "90",
		"--setting", "paper=--method pdlp", "--setting", "brief=--criterion paper --kkt-pass-limit 3", "--csv", log, "--plot", plot, "--jobs", "2",
	}
	table := `Tolerance 1e-6, 1 model\n.*\npaper +1 .*\nbrief +0 +3 +90.000\n\nWith .*\n  paper: a.lp \(1.[23]e-01\)\n\nTolerance 1e-8`
	wantBench(t, exitFailed, args, table, `bad.mps:1: `, `brief, 1e-8, a.lp: iteration_limit, as at 1e-6`)
	wantBench(t, exitFailed, args, table, `Took 4 runs from the CSV file`)

	content, err := os.ReadFile(log)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	const flags = ",criterion=paper kkt-pass-limit=3 no-presolve pock-chambolle=none time-limit=1m30s,"
	if err != nil || len(rows) != 9 || strings.Count(string(content), flags) != 4 {
		t.Errorf("%v in\n%s", err, content)
	}
	if drawn, err := os.ReadFile(plot); err != nil || !strings.Contains(string(drawn), ">brief<") {
		t.Errorf("the plot lacks a setting: %v", err)
	}
}

func TestBenchPresetsRun(t *testing.T) {
	dir := benchFolderOf(t, map[string]string{})
	for _, preset := range bench.Presets() {
		patterns := []string{"Tolerance 1e-4", "Tolerance 1e-8"}
		for _, choice := range preset.Settings {
			patterns = append(patterns, "\n"+regexp.QuoteMeta(choice.Name)+" +[01] ")
		}
		wantBench(t, exitOK, []string{dir, "--preset", preset.Name, "--kkt-pass-limit", "300", "-q"}, patterns...)
	}
	wantBench(t, exitOK, []string{dir, "--preset", "ladder", "--only", "+step size, PDHG", "--tol", "1e-3"},
		`^Tolerance 1e-3, 1 model\n.*\n\+step size +1 .*\nPDHG +1 .*\n\[1/2\]`)
}

func TestBenchRefusals(t *testing.T) {
	dir := benchFolderOf(t, map[string]string{})
	for want, args := range map[string][]string{
		`want a name, = and flags`:       {"--setting", "paper"},
		`"p": unknown flag --metod; did`: {"--setting", "p=--metod pdlp"},
		`--tol belongs to the command`:   {"--setting", "p=--tol 1e-3"},
		`two settings are named "PDLP"`:  {"--preset", "presolve", "--setting", "PDLP="},
		`no setting is named "x"`:        {"--preset", "ladder", "--only", "x"},
		`want numbers above 0`:           {"--tol", "1e-4,2"},
		`--csv would overwrite a model`:  {"--csv", filepath.Join(dir, "a.lp")},
	} {
		wantBench(t, exitUsage, append(args, dir), want)
	}
	wantBench(t, exitFailed, []string{dir, "--plot", filepath.Join(dir, "p.gif")}, `^pdlp: .*must end in .svg`)
	wantBench(t, exitFailed, []string{t.TempDir()}, `holds no model`)
}
