package presolve

import (
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/lp"
)

func reduce(tb testing.TB, p *lp.Problem) *Reduction {
	tb.Helper()
	r, err := Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// reductions yields the random models of some kinds that presolve can reduce.
func reductions(t *testing.T, seeds uint64, kinds ...lptest.Kind) iter.Seq2[lptest.Model, *Reduction] {
	if testing.Short() {
		seeds /= 10
	}
	return func(yield func(lptest.Model, *Reduction) bool) {
		for _, kind := range kinds {
			for seed := range seeds {
				m := lptest.Random(kind, seed)
				if r := reduce(t, m.Problem); r != nil && !yield(m, r) {
					return
				}
			}
		}
	}
}

func check(t *testing.T, p *lp.Problem, x, y []float64) lp.Errors {
	t.Helper()
	e, err := lp.Check(p, &lp.Solution{X: x, Y: y})
	if err != nil {
		t.Fatalf("%s: %v", p.Name, err)
	}
	return e
}

func wantOptimal(t *testing.T, what string, p *lp.Problem, x, y []float64, objective float64) {
	t.Helper()
	const tolerance = 1e-10
	if e := check(t, p, x, y); !e.Optimal(tolerance) || math.Abs(e.Objective-objective) > tolerance*(1+math.Abs(objective)) {
		t.Errorf("%s, %s: got %+v, want an optimum of %v", p.Name, what, e, objective)
	}
}

// roundTrip takes a model's known optimum to the reduced model and back.
func roundTrip(t *testing.T, m lptest.Model, r *Reduction) {
	t.Helper()
	x, y := r.Forward(m.Answer.X, m.Answer.Y)
	wantOptimal(t, "forward", r.Problem, x, y, m.Answer.Objective)
	x, y = r.Postsolve(x, y)
	wantOptimal(t, "back", m.Problem, x, y, m.Answer.Objective)
}

func TestOptimumSurvivesBothWays(t *testing.T) {
	for m, r := range reductions(t, 3000, lptest.Feasible, lptest.Degenerate) {
		roundTrip(t, m, r)
	}
}

// A step is exercised in a direction if leaving it out there changes the result.
func TestEveryStepMatters(t *testing.T) {
	want := map[string]string{
		"openedRow": "f", "singletonRow": "d", "forcingRow": "d", "fixedColumn": "pd", "tightRow": "f", "slackRow": "pd",
		"openedColumn": "pf", "pivotRow": "df", "mergedRow": "df", "mergedColumn": "pdf",
	}
	// Few models need openedRow; these two do.
	models := []lptest.Model{lptest.Random(lptest.Feasible, 3854), lptest.Random(lptest.Feasible, 5970)}
	for _, c := range ruleCases {
		models = append(models, c.model())
	}
	for seed := range uint64(1000) {
		models = append(models, lptest.Random(lptest.Feasible, seed), lptest.Random(lptest.Degenerate, seed))
	}
	seen := map[string]bool{}
	for _, m := range models {
		r := reduce(t, m.Problem)
		if r == nil {
			continue
		}
		roundTrip(t, m, r)
		x, y := r.Forward(m.Answer.X, m.Answer.Y)
		noisyX := perturbed(x, 1e-3)
		fullX, fullY := r.Postsolve(noisyX, y)
		for k, s := range r.log {
			name := reflect.TypeOf(s).Elem().Name()
			if want[name] == "" {
				t.Fatalf("step %s is not listed", name)
			}
			without := *r
			without.log = slices.Delete(slices.Clone(r.log), k, k+1)
			otherX, otherY := without.Postsolve(noisyX, y)
			forwardX, forwardY := without.Forward(m.Answer.X, m.Answer.Y)
			seen[name+"p"] = seen[name+"p"] || differ(fullX, otherX)
			seen[name+"d"] = seen[name+"d"] || differ(fullY, otherY)
			seen[name+"f"] = seen[name+"f"] || differ(x, forwardX) || differ(y, forwardY)
		}
	}
	for name, directions := range want {
		for _, direction := range directions {
			if !seen[name+string(direction)] {
				t.Errorf("no model needs %s in direction %c (primal, dual, forward)", name, direction)
			}
		}
	}
}

func differ(a, b []float64) bool {
	return !slices.EqualFunc(a, b, func(u, v float64) bool { return math.Abs(u-v) < 1e-6 })
}

func perturbed(v []float64, size float64) []float64 {
	random, moved := rand.New(rand.NewPCG(1, uint64(len(v)))), slices.Clone(v)
	for k := range moved {
		moved[k] += size * (2*random.Float64() - 1)
	}
	return moved
}

// A first-order point is near a solution, with no bound exactly active.
func TestInexactPointsStayNearOptimal(t *testing.T) {
	const noise, tolerance = 1e-11, 1e-7
	for m, r := range reductions(t, 1000, lptest.Feasible, lptest.Degenerate) {
		x, y := r.Forward(m.Answer.X, m.Answer.Y)
		x, y = r.Postsolve(perturbed(x, noise), perturbed(y, noise))
		if e := check(t, m.Problem, x, y); !e.Optimal(tolerance) || e.BoundViolation > 0 {
			t.Errorf("%s: %+v", m.Problem.Name, e)
		}
	}
}

func TestAnyPointComesBackWithinItsBounds(t *testing.T) {
	for m, r := range reductions(t, 300, lptest.Kinds...) {
		p := m.Problem
		x, y := r.Postsolve(perturbed(make([]float64, r.Problem.A.Cols), 100), perturbed(make([]float64, r.Problem.A.Rows), 100))
		if e := check(t, p, x, y); e.BoundViolation > 0 {
			t.Errorf("%s: x leaves its bounds by %v", p.Name, e.BoundViolation)
		}
		for i, v := range y {
			if v > 0 && !finite(p.RowLower[i]) || v < 0 && !finite(p.RowUpper[i]) {
				t.Errorf("%s: y[%d] = %v calls on an infinite bound", p.Name, i, v)
			}
		}
	}
}

func TestRunRepeatsAndLeavesItsInputAlone(t *testing.T) {
	for seed := range uint64(100) {
		p, same := lptest.Random(lptest.Feasible, seed).Problem, lptest.Random(lptest.Feasible, seed).Problem
		first := reduce(t, p)
		if !reflect.DeepEqual(p, same) {
			t.Fatalf("%s was changed", p.Name)
		}
		if !reflect.DeepEqual(first, reduce(t, same)) {
			t.Errorf("%s has two reductions", p.Name)
		}
	}
}
