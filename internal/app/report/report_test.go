package report

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func render(t *testing.T, s Solve) string {
	t.Helper()
	var page strings.Builder
	if err := Write(&page, s); err != nil {
		t.Fatal(err)
	}
	if bad := regexp.MustCompile(`NaN|[+-]Inf|ZgotmplZ|%!|<script|src=|href=|url\(`).FindString(page.String()); bad != "" {
		t.Errorf("the page of %s holds %q", s.Name, bad)
	}
	return page.String()
}

func wantAll(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %q", part)
		}
	}
}

func TestEveryStatusHasItsSections(t *testing.T) {
	sections := map[lp.Status]string{
		lp.Optimal: "Worst violations", lp.Infeasible: "Bounds in conflict", lp.Unbounded: "Unbounded direction",
	}
	for _, m := range lptest.Tiny() {
		for _, noPresolve := range []bool{false, true} {
			var history Recorder
			result, err := pdlp.Solve(t.Context(), m.Problem, pdlp.Options{NoPresolve: noPresolve, Polish: true, Progress: history.Record})
			if err != nil {
				t.Fatal(err)
			}
			page := render(t, Solve{Name: m.Problem.Name, Problem: m.Problem, Result: result, History: &history})
			wantAll(t, page, sections[m.Answer.Status], ">"+string(m.Answer.Status)+"<", "1.0e-06, relative")
			if plots := strings.Count(page, "<svg"); plots != 2*min(result.Iterations, 1) {
				t.Errorf("%s has %d plots after %d iterations", m.Problem.Name, plots, result.Iterations)
			}
			if strings.Contains(page, "Dual objective") != (m.Answer.Status == lp.Optimal) {
				t.Errorf("%s: only an optimum has objectives", m.Problem.Name)
			}
		}
	}
}

// stopped is x = (3, 1) under 0.002a + 1e15b ≤ 1e16 and a + b = 1.5.
func stopped(history ...pdlp.Progress) Solve {
	p := lptest.Dense("stopped", []lptest.Column{{Cost: 0, Lower: 0, Upper: 1e30}, {Cost: -7, Lower: 0, Upper: 40}},
		lptest.Row{Lower: math.Inf(-1), Values: []float64{0.002, 1e15}, Upper: 1e16},
		lptest.Row{Lower: 1.5, Values: []float64{1, 1}, Upper: 1.5})
	s := Solve{Problem: p, Read: time.Second, History: &Recorder{}, Result: &pdlp.Result{
		Solution: lp.Solution{Status: lp.TimeLimit, X: []float64{3, 1}}, Iterations: 1234567,
		Times: pdlp.Times{Iterate: 3 * time.Second, Total: 3 * time.Second},
	}}
	for _, check := range history {
		s.History.Record(check)
	}
	return s
}

func TestNamesStayText(t *testing.T) {
	const hostile = "</title></td><script>alert(1)</script>\u202e\xff"
	s := stopped()
	s.Name, s.Warnings, s.Result.Hardware, s.Problem.RowNames = hostile, []string{hostile}, hostile, []string{"", hostile}
	page := render(t, s)
	if n := strings.Count(page, `&lt;/title&gt;&lt;/td&gt;&lt;script&gt;alert(1)&lt;/script&gt;\u202e\xff`); n != 5 {
		t.Errorf("the name appears as text %d times, want 5", n)
	}
}

func TestFigures(t *testing.T) {
	wantAll(t, render(t, stopped()), "1,234,567", "<td>4</td><td>≤ 1.5</td><td>2.5e&#43;00</td>",
		`Iterate</td><td>3.00 s</td><td class="wide"><div class="bar" style="width: 75.0%">`)
}

func TestRanges(t *testing.T) {
	var spans Spans
	spans.Add(stopped().Problem)
	parts := spans.ranges()
	for k, want := range []struct {
		least, most float64
		powers      []int
	}{{0.002, 1e15, []int{-3, 0, 0, 15}}, {7, 7, []int{0}}, {1.5, 1e16, []int{0, 16}}, {40, 40, []int{1}}} {
		var powers []int
		for _, b := range parts[k].Bars {
			powers = append(powers, slices.Repeat([]int{b.Power}, b.Count)...)
		}
		if got := parts[k]; got.Least != want.least || got.Most != want.most || !slices.Equal(powers, want.powers) {
			t.Errorf("%s: got %v to %v in %v, want %v", got.Part, got.Least, got.Most, powers, want)
		}
	}
}

func TestCurvesBreakWhereAnErrorDoesNotExist(t *testing.T) {
	nan := math.NaN()
	s := stopped(
		pdlp.Progress{Phase: pdlp.Presolving},
		pdlp.Progress{Phase: pdlp.Iterating, Iterations: 0, Gap: 0, PrimalResidual: math.Inf(1), PrimalWeight: 1e-300},
		pdlp.Progress{Phase: pdlp.Iterating, Iterations: 10, Gap: 0.5, Restarted: true},
		pdlp.Progress{Phase: pdlp.Polishing, Iterations: 20, Gap: nan, DualResidual: nan},
		pdlp.Progress{Phase: pdlp.Iterating, Iterations: 30, Gap: 7, PrimalWeight: nan},
	)
	wantAll(t, render(t, s), ">restart<", ">polish<", ">tolerance<")
	got := runs(s.History.samples, series{value: func(p *pdlp.Progress) float64 { return p.Gap }}, 0.01, 1)
	if len(got) != 2 || len(got[0]) != 2 || got[0][0].Y != 0.01 || got[0][1].Y != 0.5 || got[1][0].X != 30 || got[1][0].Y != 1 {
		t.Errorf("the gap's curves are %v", got)
	}
}

func TestALongSolveKeepsItsEndsAndRestartsInBoundedMemory(t *testing.T) {
	const checks, restartEvery = 300_007, 50_000
	var r Recorder
	for k := range checks {
		r.Record(pdlp.Progress{Phase: pdlp.Iterating, Iterations: k, Restarted: k%restartEvery == 1})
	}
	n := len(r.samples)
	if n > maxSamples+1 || n < maxSamples/2 || r.samples[0].Iterations != 0 || r.samples[n-1].Iterations != checks-1 {
		t.Fatalf("%d samples from %+v to %+v", n, r.samples[0], r.samples[n-1])
	}
	var restarts []int
	for k, sample := range r.samples[:n-1] {
		if sample.Iterations != 256*k {
			t.Fatalf("sample %d is check %d", k, sample.Iterations)
		}
		if sample.Restarted {
			restarts = append(restarts, sample.Iterations)
		}
	}
	if want := []int{256, 50176, 100096, 150016, 200192, 250112}; !slices.Equal(restarts, want) {
		t.Errorf("restarts at %v, want %v", restarts, want)
	}
}
