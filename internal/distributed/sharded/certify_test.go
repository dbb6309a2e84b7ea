package sharded

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// part copies the owned entries of a whole vector, which may be nil.
func (m *Model) part(side backend.Side, whole []float64) []float64 {
	if whole == nil {
		return nil
	}
	return append([]float64{}, whole[m.Cuts[side][m.Rank]:m.Cuts[side][m.Rank+1]]...)
}

func (m *Model) partOf(s *lp.Solution) *lp.Solution {
	return &lp.Solution{
		Status: s.Status, Objective: s.Objective, X: m.part(columns, s.X), Y: m.part(rows, s.Y),
		ReducedCosts: m.part(columns, s.ReducedCosts), DualRay: m.part(rows, s.DualRay), PrimalRay: m.part(columns, s.PrimalRay),
	}
}

// noisy returns count entries near v, which may be nil for zeros.
func noisy(random *rand.Rand, v []float64, count int, size float64) []float64 {
	noise := make([]float64, count)
	copy(noise, v)
	for k := range noise {
		noise[k] += size * random.NormFloat64()
	}
	return noise
}

func measures(e lp.Errors) []float64 {
	return []float64{
		e.Objective, e.DualObjective, e.PrimalResidual, e.DualResidual, e.Gap, e.BoundViolation, e.MaxViolation,
		e.RowError, e.ColumnError, e.ObjectiveError,
	}
}

func (m *Model) certifier() *certify.Certifier { return &certify.Certifier{Problem: m.own, Matrix: m} }

func TestPointsAreCertifiedAsOneProcessDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	models := []*lp.Problem{graph(t, 200)}
	for seed := range uint64(6) {
		m := lptest.Random(lptest.Feasible, seed)
		models = append(models, m.Problem, m.Negated().Problem)
	}
	for k, p := range models {
		x, y := noisy(random, nil, p.A.Cols, 3), noisy(random, nil, p.A.Rows, 3)
		x[0], y[0] = math.NaN(), math.Inf(1)
		want, err := certify.New(p).Point(slices.Clone(x), slices.Clone(y))
		must(t, err)
		must(t, onSlices(2+k%3, saved(t, p), func(m *Model) error {
			got, err := m.certifier().Point(m.part(columns, x), m.part(rows, y))
			own := m.partOf(&want.Solution)
			if !floats.EqualApprox(measures(got.Errors), measures(want.Errors), 1e-12) || !floats.Equal(got.X, own.X) ||
				!floats.Equal(got.Y, own.Y) || !floats.EqualApprox(got.ReducedCosts, own.ReducedCosts, 1e-12) {
				t.Errorf("%s, rank %d: got %+v, want %+v", p.Name, m.Rank, got.Errors, want.Errors)
			}
			return err
		}))
	}
}

func TestRaysAreCertifiedAsOneProcessDoes(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for seed := range uint64(24) {
		model := lptest.Random([]lptest.Kind{lptest.Infeasible, lptest.Unbounded}[seed%2], seed)
		p, path := model.Problem, saved(t, model.Problem)
		side, exact := rows, model.Answer.DualRay
		if exact == nil {
			side, exact = columns, model.Answer.PrimalRay
		}
		for _, noise := range []float64{0, 1e-14, 1e-4, 10} {
			ray := noisy(random, exact, len(exact), noise)
			want, err := certify.New(p).Ray(side, slices.Clone(ray))
			must(t, err)
			verdicts[fmt.Sprint(side, want != nil)]++
			must(t, onSlices(3, path, func(m *Model) error {
				got, err := m.certifier().Ray(side, m.part(side, ray))
				if (got == nil) != (want == nil) || !floats.EqualApprox(got, m.part(side, want), 1e-12) {
					t.Errorf("%s with noise %v, rank %d: got %v, want part of %v", p.Name, noise, m.Rank, got, want)
				}
				return err
			}))
		}
	}
	if len(verdicts) != 4 {
		t.Errorf("each kind of ray should be both taken and refused: %v", verdicts)
	}
}

func TestExplainFindsWhatOneProcessDoes(t *testing.T) {
	const listed = 5
	same := func(a, b explain.Item) bool {
		return a.Kind == b.Kind && a.Index == b.Index && a.Name == b.Name && a.Side == b.Side && a.Bound == b.Bound &&
			math.Abs(a.Amount-b.Amount) < 1e-12
	}
	random, p := rand.New(rand.NewPCG(1, 2)), named(graph(t, 100))
	s := &lp.Solution{X: noisy(random, nil, 100, 1), DualRay: noisy(random, nil, 101, 1), PrimalRay: noisy(random, nil, 100, 1)}
	for i, y := range s.DualRay {
		s.DualRay[i] = certify.ProjectDual(y, p.RowLower[i], p.RowUpper[i])
	}
	expect := func(s *lp.Solution, want ...[]explain.Item) {
		must(t, onSlices(4, saved(t, p), func(m *Model) error {
			got, err := m.Explain(m.partOf(s), listed)
			if m.Leads() && !slices.EqualFunc(slices.Concat(got.Violations, got.Conflict, got.Directions), slices.Concat(want...), same) {
				t.Errorf("got %+v, want %+v", got, want)
			}
			return err
		}))
	}
	expect(s, explain.Violations(p, s.X, listed), explain.RayWeights(p, s.DualRay, listed), explain.Directions(p, s.PrimalRay, listed))
	p.ColUpper[1], p.RowLower[90], p.RowLower[60] = -1, 1, 1
	expect(&lp.Solution{}, explain.Crossed(p))
}

// Beside the first row's bound, the origin counts as feasible.
func TestABrokenRowIsNamed(t *testing.T) {
	inf := math.Inf(1)
	p := lptest.Dense("huge bound", []lptest.Column{{Upper: inf}, {Upper: inf}},
		lptest.Row{Lower: -inf, Values: []float64{1, 1}, Upper: 1e15},
		lptest.Row{Lower: 1, Values: []float64{1}, Upper: inf}, lptest.Row{Lower: 5, Values: []float64{0, 1}, Upper: inf})
	if got := solved(t, 3, p, pdlp.Options{Criterion: lp.Paper}).Warnings; len(got) != 1 || !strings.Contains(got[0], `row "R2" (error 5), row "R1"`) {
		t.Errorf("the warnings are %q", got)
	}
	if got := solved(t, 3, p, pdlp.Options{}); got.Status != lp.Optimal || got.Errors.MaxViolation > 1e-5 {
		t.Errorf("the strict criterion gave %s with %+v", got.Status, got.Errors)
	}
}
