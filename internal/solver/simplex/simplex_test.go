package simplex

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/basis"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

func unlimited() *work.Meter { return &work.Meter{Limit: work.Unlimited} }

// solveFrom starts at the slacks for seed 0, and else at any variables, however dependent.
func solveFrom(p *lp.Problem, seed uint64, meter *work.Meter) (*lp.Solution, error) {
	b := basis.New(basis.NewModel(p, meter), meter)
	basic, atUpper := b.Slacks(), make([]bool, b.Variables())
	if random := rand.New(rand.NewPCG(seed, 0)); seed > 0 {
		for k, j := range random.Perm(len(atUpper)) {
			if atUpper[j] = random.IntN(2) == 0; k < len(basic) {
				basic[k] = int32(j)
			}
		}
	}
	if err := b.Set(basic); err != nil {
		return nil, err
	}
	return Solve(b, atUpper)
}

func objective(p *lp.Problem, s *lp.Solution) float64 {
	e, _ := lp.Check(p, s)
	return e.Objective
}

// checkExactly compares solves from several bases with rational arithmetic.
func checkExactly(t *testing.T, p *lp.Problem, tolerance float64) lp.Status {
	t.Helper()
	status, want := lptest.Exact(p)
	for start := range uint64(3) {
		s, err := solveFrom(p, start, unlimited())
		if err != nil || s.Status != status {
			t.Fatalf("%s from %d: got %+v, %v, want %s", p.Name, start, s, err, status)
		}
		var ray lp.RayErrors
		switch status {
		case lp.Optimal:
			if got := objective(p, s); !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) || s.Basis.Validate(p) != nil {
				t.Fatalf("%s from %d: objective %v, want %v, at %v", p.Name, start, got, want, s.Basis)
			}
			continue
		case lp.Infeasible:
			ray, err = lp.CheckDualRay(p, s.DualRay)
		case lp.Unbounded:
			ray, err = lp.CheckPrimalRay(p, s.PrimalRay)
		}
		if err != nil || !ray.Holds(lp.RayTolerance) {
			t.Fatalf("%s from %d: ray %+v, %v", p.Name, start, ray, err)
		}
	}
	return status
}

func TestDegenerateModelsMatchRationalArithmetic(t *testing.T) {
	seen := map[lp.Status]int{}
	for seed := range uint64(1000) {
		seen[checkExactly(t, lptest.Ties(seed), 1e-14)]++
	}
	if min(seen[lp.Optimal], seen[lp.Infeasible], seen[lp.Unbounded]) < 100 {
		t.Errorf("the models are not varied enough: %v", seen)
	}
}

func TestCyclingModelsMatchRationalArithmetic(t *testing.T) {
	for _, p := range lptest.Cycling() {
		checkExactly(t, p, 1e-14)
	}
}

func TestNearlyParallelColumns(t *testing.T) {
	for seed := range uint64(60) {
		checkExactly(t, lptest.Fit(seed, []float64{1.7e9, 1.7e12, 2024}[seed%3], []float64{3600, 60, 86400, 1000}[seed%4]), 1e-12)
	}
}

func TestATraceDecidesTheAnswer(t *testing.T) {
	for seed := range uint64(120) {
		p := lptest.Leak(seed, 2+int(seed), []float64{1e-5, 2e-7, 1e-8, 1e-9}[seed%4])
		s, err := solveFrom(p, seed%3, unlimited())
		if err != nil || s.Status != lp.Optimal || math.Abs(s.X[0]) > 1e-9 {
			t.Fatalf("seed %d: got %v, %v", seed, s, err)
		}
	}
}

func TestModelsWithKnownAnswers(t *testing.T) {
	for seed := range uint64(300) {
		for _, kind := range lptest.Kinds {
			m := lptest.Random(kind, seed)
			s, err := solveFrom(m.Problem, seed%3, unlimited())
			if err == nil {
				s.Objective = objective(m.Problem, s)
				err = m.Judge(s, 1e-10)
			}
			if err != nil {
				t.Fatalf("%s %d: %v", kind, seed, err)
			}
		}
	}
}

func TestTheMeterStopsASolve(t *testing.T) {
	p, stop := lptest.Leak(1, 300, 1e-3), errors.New("stop")
	if _, err := solveFrom(p, 0, &work.Meter{Limit: 300_000}); !errors.Is(err, work.ErrBudget) {
		t.Errorf("with a budget: %v", err)
	}
	if _, err := solveFrom(p, 0, &work.Meter{Limit: work.Unlimited, Poll: func() error { return stop }}); !errors.Is(err, stop) {
		t.Errorf("with a poll: %v", err)
	}
}

func TestRangesOfTheWorkshop(t *testing.T) {
	// Minimising −3a − 5b, the vertex (2, 6) stays while 1/2 ≤ c_a/c_b ≤ 3/2. With
	// bounds u and v, a = (v − u)/2 and b = (3u − v)/4, and a − b ≥ −10 must hold.
	p, inf := lptest.Workshop().Negated().Problem, math.Inf(1)
	s, err := solveFrom(p, 0, unlimited())
	if err != nil {
		t.Fatal(err)
	}
	r, err := Ranging(p, s.Basis, unlimited())
	if err != nil {
		t.Fatal(err)
	}
	want := [][2]float64{{-7.5, -2.5}, {-6, -2}, {6, 18}, {14, 42}, {-inf, -4}}
	for k, got := range slices.Concat(r.Cost, r.RowUpper[:2], r.RowLower[2:]) {
		if math.Abs(got.From-want[k][0]) > 1e-13 || math.Abs(got.To-want[k][1]) > 1e-13 {
			t.Errorf("range %d is %v, want %v", k, got, want[k])
		}
	}
}

// A basis must need no pivot just inside each end of a range, and fail just outside.
func TestRangesEndWhereTheBasisDoes(t *testing.T) {
	ends := 0
	for seed := range uint64(600) {
		p := lptest.Ties(seed)
		s, err := solveFrom(p, 0, unlimited())
		if err != nil || s.Status != lp.Optimal {
			continue
		}
		r, err := Ranging(p, s.Basis, unlimited())
		if err != nil {
			t.Fatal(err)
		}
		check := func(r lp.Range, numbers ...*float64) {
			old := *numbers[0]
			for _, probe := range [][2]float64{{max(r.From, -1e3), -1}, {min(r.To, 1e3), 1}} {
				for _, beyond := range []float64{0, 1e-4} {
					for _, number := range numbers {
						*number = probe[0] + probe[1]*beyond
					}
					if want := beyond == 0 || math.Abs(probe[0]) == 1e3; staysOptimal(p, s.Basis) != want {
						t.Fatalf("seed %d: %v has the range %v, yet at %v the basis is optimal: %v", seed, old, r, *numbers[0], !want)
					}
					ends++
				}
			}
			for _, number := range numbers {
				*number = old
			}
		}
		for j := range p.Cost {
			check(r.Cost[j], &p.Cost[j])
		}
		for i, lower := range p.RowLower {
			if lower == p.RowUpper[i] {
				check(r.RowLower[i], &p.RowLower[i], &p.RowUpper[i])
				continue
			}
			if !math.IsInf(lower, 0) {
				check(r.RowLower[i], &p.RowLower[i])
			}
			if !math.IsInf(p.RowUpper[i], 0) {
				check(r.RowUpper[i], &p.RowUpper[i])
			}
		}
	}
	if ends < 2000 {
		t.Errorf("only %d ends were probed", ends)
	}
}

func staysOptimal(p *lp.Problem, statuses *lp.Basis) bool {
	b := basis.New(basis.NewModel(p, unlimited()), unlimited())
	if row, _ := p.CrossedBounds(); row >= 0 || b.Load(statuses) != nil {
		return false
	}
	s := newSolver(b, basis.AtUpper(statuses))
	s.restore(fine)
	return s.primalFeasible() && s.dualFeasible()
}
