package bench

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/lp"
)

func TestReadsAndWritesVersion1(t *testing.T) {
	sample := readFile(t, "testdata/log-v1.csv")
	setting, model := &Setting{Name: "+restarts", Flags: "kkt-pass-limit=1000"}, &Model{Name: "plan.mps", Digest: "ab12", Objective: -10}
	want := Run{
		Setting: "+restarts", Flags: setting.Flags, Model: "plan.mps", Digest: "ab12", Tolerance: 1e-8,
		Status: lp.IterationLimit, Objective: -12.5, Expected: -10, PrimalResidual: 0.01, DualResidual: 0.02, Gap: 0.03,
		Iterations: 960, Passes: 1000, Seconds: 0.5, InferredFrom: 1e-4, Hardware: "AVX2, 1 thread", Build: "0.1.0",
	}
	for _, content := range []string{sample, "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n") + ",,,\r\n"} {
		log, err := OpenLog(writeFile(t, filepath.Join(t.TempDir(), "log.csv"), content))
		must(t, err)
		must(t, log.Close())
		if got, _ := log.find(setting, model, 1e-8); got != want {
			t.Errorf("read %+v, want %+v", got, want)
		}
	}

	// Wherever a crash cuts the last row, adding it again gives a whole file.
	path := filepath.Join(t.TempDir(), "log.csv")
	for cut := strings.LastIndex(sample, "\n1,") + 1; cut < len(sample); cut++ {
		log, err := OpenLog(writeFile(t, path, sample[:cut]))
		must(t, err)
		if _, found := log.find(setting, model, 1e-8); !found {
			must(t, log.add(want))
		}
		must(t, log.Close())
		if got := readFile(t, path); got != sample {
			t.Fatalf("a cut at %d gave\n%s", cut, got)
		}
	}
}

func TestALogThatCannotBeReadIsLeftAlone(t *testing.T) {
	sample := readFile(t, "testdata/log-v1.csv")
	for content, want := range map[string]string{
		"my,own\nfile": "log.csv:1: not the header",
		"mine":         "log.csv:1: not the header",
		strings.Replace(sample, "\n1,", "\n2,", 1):  `log.csv:2: the row has version "2"`,
		strings.Replace(sample, ",960,", ",x,", 1):  `log.csv:2: iterations is "x"`,
		strings.Replace(sample, ",960,", ",", 1):    "log.csv:2: the row has 19 fields",
		strings.Replace(sample, ",0.5,", ",-1,", 1): "log.csv:2: the tolerance, passes or seconds",
	} {
		path := writeFile(t, filepath.Join(t.TempDir(), "log.csv"), content)
		if _, err := OpenLog(path); err == nil || !strings.Contains(err.Error(), want) || readFile(t, path) != content {
			t.Errorf("got %v, want %s and the same file", err, want)
		}
	}
}

func TestExpectedAnswersAboveTheFolder(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"a.mps", "b.mps", "c.mps", "d.mps"} {
		writeFile(t, filepath.Join(root, "set", name), "")
	}
	writeFile(t, filepath.Join(root, "expected.tsv"), "\ufeff\r\nFile\tStatus\tObjective\r\n"+
		"set/a.mps\toptimal\t-1.5e2\r\nother/a.mps\tinfeasible\t\r\nset\\b.mps\tInfeasible\r\n\t\t\r\nother/d.mps\t\t4\r\n\"c.mps\"\t\t 3")
	dir := filepath.Join(root, "set")
	models, err := FindModels(t.Context(), dir)
	must(t, err)
	matched, err := ReadExpected(t.Context(), FindExpected(dir), models)
	must(t, err)
	a, b, c, d := models[0], models[1], models[2], models[3]
	if matched != 3 || a.Status != lp.Optimal || a.Objective != -150 || b.Status != lp.Infeasible || !math.IsNaN(b.Objective) ||
		c.Objective != 3 || !math.IsNaN(d.Objective) {
		t.Errorf("matched %d: %+v", matched, models)
	}

	for content, want := range map[string]string{
		"file,objective\n":                         "expected.tsv:1: the header needs",
		"file\tobjective\na.mps\t1,5\n":            `expected.tsv:2: "1,5"`,
		"file\tstatus\tobjective\na.mps\tsolved\n": `expected.tsv:2: unknown status "solved"`,
	} {
		writeFile(t, filepath.Join(dir, "expected.tsv"), content)
		if _, err := ReadExpected(t.Context(), FindExpected(dir), models); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
