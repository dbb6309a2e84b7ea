package certify

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

func noisy(random *rand.Rand, v []float64, size float64) []float64 {
	near := make([]float64, len(v))
	for k := range v {
		near[k] = v[k] + size*random.NormFloat64()
	}
	return near
}

func TestPointsHaveTheErrorsOfPackageLP(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(40) {
		m := lptest.Random(lptest.Feasible, seed)
		if seed%4 == 0 {
			floats.Scale(0.1, m.Problem.A.Values) // so that some norms are below 1
		}
		for _, p := range []*lp.Problem{m.Problem, m.Negated().Problem} {
			for _, noise := range []float64{0, 1e-7, 3} {
				answer, _ := New(p).Point(noisy(random, m.Answer.X, noise), noisy(random, m.Answer.Y, noise))
				if want, err := lp.Check(p, &answer.Solution); err != nil || answer.Errors != want {
					t.Errorf("%s with noise %v: got %+v, want %+v, %v", p.Name, noise, answer.Errors, want, err)
				}
			}
		}
	}
}

func TestNoErrorDependsOnTheThreads(t *testing.T) {
	p, err := pagerank.New(30_000, 0.85, 1)
	if err != nil {
		t.Fatal(err)
	}
	p.ColUpper[1] = 1e-3
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	seen := map[lp.Errors]bool{}
	for _, threads := range []int{1, 2, 5} {
		runtime.GOMAXPROCS(threads)
		random := rand.New(rand.NewPCG(1, 2))
		answer, _ := New(p).Point(noisy(random, make([]float64, p.A.Cols), 1), noisy(random, make([]float64, p.A.Rows), 1))
		checked, err := lp.Check(p, &answer.Solution)
		if seen[answer.Errors], seen[checked] = true, true; err != nil || len(seen) > 1 {
			t.Fatalf("on %d threads: %v, %v", threads, seen, err)
		}
	}
}

func TestRaysHaveTheErrorsOfPackageLP(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	for seed := range uint64(60) {
		m := lptest.Random([]lptest.Kind{lptest.Infeasible, lptest.Unbounded}[seed%2], seed)
		side, exact, check := rows, m.Answer.DualRay, lp.CheckDualRay
		if exact == nil {
			side, exact, check = columns, m.Answer.PrimalRay, lp.CheckPrimalRay
		}
		for _, noise := range []float64{0, 1e-14, 1e-4, 10} {
			c, ray := New(m.Problem), noisy(random, exact, noise)
			holds := c.proves(side, ray)
			verdicts[fmt.Sprint(side, holds)] = true
			if want, err := check(m.Problem, ray); err != nil || c.rayErrors(side, ray) != want || noise == 0 && !holds {
				t.Errorf("%s with noise %v: got %+v, want %+v, %v", m.Problem.Name, noise, c.rayErrors(side, ray), want, err)
			}
		}
	}
	if len(verdicts) != 4 {
		t.Errorf("each kind of ray should be both taken and refused: %v", verdicts)
	}
}
