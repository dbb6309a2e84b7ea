package bench

import (
	"encoding/xml"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot/plotter"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/lp"
)

// summarize takes each setting's passes on two models. A negative number is the
// work of a run that did not solve. Seconds equal passes.
func summarize(t *testing.T, settings []Setting, work ...[2]int) Table {
	t.Helper()
	plan := &Plan{Models: []Model{{Name: "a"}, {Name: "b"}}, Settings: settings, Tolerances: []float64{1e-4}}
	log, err := OpenLog("")
	must(t, err)
	for s, pair := range work {
		for m, n := range pair {
			run := Run{Setting: settings[s].Name, Model: plan.Models[m].Name, Tolerance: 1e-4, Status: lp.Optimal, Passes: max(n, -n)}
			if run.Seconds = float64(run.Passes); n < 0 {
				run.Status = lp.Infeasible
			}
			must(t, log.add(run))
		}
	}
	return plan.Summarize(log)[0]
}

func (m Mean) is(value float64, atLeast bool) bool {
	return math.Abs(m.Value-value) < 1e-9 && m.AtLeast == atLeast
}

func TestAnUnsolvedModelCountsAsTheLimit(t *testing.T) {
	limits := pdlp.Options{KKTPassLimit: 990, TimeLimit: 240 * time.Second}
	lines := summarize(t, []Setting{{Name: "all", Options: limits}, {Name: "one", Options: limits}, {Name: "endless"}},
		[2]int{30, 80}, [2]int{30, -1}, [2]int{30, -150}).Lines
	// With the shift: √(40·90) = 60, √(40·1000) = 200, √(40·250) = 100 and √(40·160) = 80.
	if all := lines[0]; all.Solved != 2 || !all.Passes.is(50, false) || !all.Seconds.is(50, false) {
		t.Errorf("got %+v", all)
	}
	if one := lines[1]; one.Solved != 1 || !one.Passes.is(190, false) || !one.Seconds.is(90, false) {
		t.Errorf("got %+v", one)
	}
	if endless := lines[2]; !endless.Passes.is(70, true) || !endless.Seconds.is(70, true) {
		t.Errorf("got %+v", endless)
	}
}

func TestBestOfASearch(t *testing.T) {
	lines := summarize(t, []Setting{{Name: "outside"}, {Name: "p", Group: "g"}, {Name: "q", Group: "g"}, {Name: "r", Group: "g"}},
		[2]int{1, 1}, [2]int{0, -1}, [2]int{30, 80}, [2]int{500, 30}).Lines
	single, each := lines[4], lines[5]
	if single.Name != "Best single g (q)" || !single.Passes.is(50, false) || each.Solved != 2 || !each.Passes.is(10, false) {
		t.Errorf("got %+v and %+v", single, each)
	}
}

func TestDisagreements(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		expected Model
		run      Run
		want     float64
	}{
		{Model{Objective: -1000}, Run{Status: lp.Optimal, Objective: -1000.009}, 0},
		{Model{Objective: -1024}, Run{Status: lp.Optimal, Objective: -1025}, 1.0 / 1024},
		{Model{Objective: 0}, Run{Status: lp.Optimal, Objective: 2e-5}, 2e-5},
		{Model{Objective: 1}, Run{Status: lp.TimeLimit, Objective: 5}, 0},
		{Model{Objective: nan}, Run{Status: lp.Infeasible}, 0},
		{Model{Status: lp.Optimal, Objective: nan}, Run{Status: lp.Optimal}, 0},
		{Model{Objective: 1}, Run{Status: lp.InfeasibleOrUnbounded}, inf},
		{Model{Status: lp.Infeasible, Objective: nan}, Run{Status: lp.Optimal}, inf},
		{Model{Status: lp.Infeasible, Objective: nan}, Run{Status: lp.Unbounded}, inf},
		{Model{Status: lp.Unbounded, Objective: nan}, Run{Status: lp.InfeasibleOrUnbounded}, 0},
	} {
		got := 0.0
		for _, d := range disagreement(&c.expected, &c.run) {
			got = d.Error
		}
		if got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestPlot(t *testing.T) {
	const hostile = `</text><script>&`
	table := summarize(t, []Setting{{Name: hostile}, {Name: "none"}}, [2]int{80, 0}, [2]int{-5, -7})
	want := plotter.XYs{{X: 1}, {X: 1, Y: 1}, {X: 80, Y: 2}, {X: 100, Y: 2}}
	if got := staircase(table.Lines[0].Runs, passes, 1, 100); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	dir, noRuns := t.TempDir(), Table{Tolerance: 1e-8, Lines: []Line{{Name: "waiting"}}}
	for name, magic := range map[string]string{"p.svg": "<?xml", "p.PNG": "\x89PNG", "p.pdf": "%PDF"} {
		if testing.Short() && name != "p.svg" {
			continue
		}
		path := filepath.Join(dir, name)
		must(t, CheckPlotPath(path))
		must(t, WritePlot(path, []Table{table, noRuns}))
		if !strings.HasPrefix(readFile(t, path), magic) {
			t.Errorf("%s does not start with %q", name, magic)
		}
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	must(t, xml.Unmarshal([]byte(readFile(t, filepath.Join(dir, "p.svg"))), &svg))
	if !slices.Contains(svg.Texts, hostile) {
		t.Errorf("the plot's texts are %q", svg.Texts)
	}
}
