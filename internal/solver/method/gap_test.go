package method

import (
	"math"
	"testing"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// With no rows and the costs (3, 4), the gap within a radius r of x = 0 is the
// most that −3x₀ − 4x₁ reaches. That is 5r until x₁ meets its bound of −4 at
// r = 5. Then it is 16 + 3√(r² − 16), until x₀ meets −10 and it stays at 46.
func TestNormalizedGap(t *testing.T) {
	spec := backend.Spec{A: &lp.Matrix{Cols: 2, RowStart: []int64{0}}, Members: 1}
	e := New(Paper(), termination.Rules{}, &spec.Vectors)
	b, err := cpu.New(1).Open(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	e.Attach(b, spec.A)
	b.Write(backend.Cost, 0, []float64{3, 4})
	b.Write(backend.ColLower, 0, []float64{-10, -4})
	b.Write(backend.ColUpper, 0, []float64{1, 1})
	b.Write(backend.ColMetric, 0, []float64{1, 1})
	for radius, gap := range map[float64]float64{0.001: 0.005, 5: 25, 8: 16 + 3*math.Sqrt(48), 1000: 46} {
		var g gapSearch
		g.begin(e, e.Point, &[2]backend.Scalars{{radius * radius}}, 1)
		if err := e.search(&g); err != nil || math.Abs(g.gaps[0]*radius/gap-1) > radiusTolerance {
			t.Errorf("at radius %v the normalized gap is %v, want %v: %v", radius, g.gaps[0], gap/radius, err)
		}
	}
	if err := b.Close(); err != nil {
		t.Error(err)
	}
}
