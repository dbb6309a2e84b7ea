package crossover

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/basis"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

func unlimited() *work.Meter { return &work.Meter{Limit: work.Unlimited} }

func TestAnyPointLeadsToTheAnswer(t *testing.T) {
	for seed := range uint64(400) {
		for _, kind := range lptest.Kinds {
			m, random := lptest.Random(kind, seed), rand.New(rand.NewPCG(seed, 0))
			blur := func(exact []float64, size int) []float64 {
				v := make([]float64, size)
				copy(v, exact)
				for k := range v {
					v[k] += []float64{0, 1e-7, 1e-3, 10, math.NaN()}[seed%5] * random.NormFloat64()
				}
				return v
			}
			p := m.Problem
			s, err := FromPoint(p, blur(m.Answer.X, p.A.Cols), blur(m.Answer.Y, p.A.Rows), unlimited())
			if err == nil {
				e, _ := lp.Check(p, s)
				s.Objective = e.Objective
				err = m.Judge(s, 1e-10)
			}
			if err != nil {
				t.Fatalf("%s %d: %v", kind, seed, err)
			}
			if meter := unlimited(); s.Basis != nil {
				if _, err := FromBasis(p, s.Basis, meter); err != nil || meter.Pivots > 0 {
					t.Fatalf("%s %d: %d pivots from its own basis, %v", kind, seed, meter.Pivots, err)
				}
			}
		}
	}
}

// assignment has ties in its costs, and the centre of its optimal face is x.
// Every permutation within each half is optimal, with duals of 1.
func assignment(t *testing.T, n int) (p *lp.Problem, x, y []float64) {
	var b lp.Builder
	for range 2 * n {
		b.AddRow("", 1, 1)
		y = append(y, 1)
	}
	for k := range n * n {
		cost, value := 2.0, 2/float64(n)
		if k/n%2 != k%2 {
			cost, value = 3, 0
		}
		j := b.AddColumn("", cost, 0, math.Inf(1))
		b.AddEntry(k/n, j, 1)
		b.AddEntry(n+k%n, j, 1)
		x = append(x, value)
	}
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return p, x, y
}

func TestPushesAloneTakeAnOptimalPairToAVertex(t *testing.T) {
	const n = 30
	p, x, y := assignment(t, n)
	meter := unlimited()
	pair := newPair(basis.New(basis.NewModel(p, meter), meter), x, y)
	if err := errors.Join(pair.chooseBasis(pair.interior()), pair.pushDuals(), pair.pushPrimals()); err != nil || pair.pushes() > 0 {
		t.Fatalf("%d pushes are left, %v", pair.pushes(), err)
	}
	objective := 0.0
	for j, cost := range p.Cost {
		value := pair.x[j] * pair.ValueUnit(int32(j))
		if objective += cost * value; math.Abs(value-math.Round(value)) > 1e-12 {
			t.Fatalf("column %d is %v, and every vertex is whole", j, value)
		}
	}
	if math.Abs(objective-2*n) > 1e-10 {
		t.Errorf("the objective is %v", objective)
	}
}

func TestTooManyPushesAreNotBegun(t *testing.T) {
	p, x, y := assignment(t, 100)
	meter := &work.Meter{Limit: 4_000_000}
	if _, err := FromPoint(p, x, y, meter); !errors.Is(err, work.ErrBudget) || meter.Pivots > 0 || meter.Left() < 0 {
		t.Errorf("got %v after %d pivots, with %d left", err, meter.Pivots, meter.Left())
	}
}
