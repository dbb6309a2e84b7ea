package method_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// iterate returns the restart point and the current one after some checks.
func iterate(t *testing.T, p *lp.Problem, settings method.Settings, checks int) (x, y []float64) {
	spec := backend.Spec{A: &p.A, Members: 1}
	e := method.New(settings, termination.Rules{}, &spec.Vectors)
	b, err := cpu.New(1).Open(t.Context(), spec)
	must(t, err)
	defer func() { must(t, b.Close()) }()
	e.Attach(b, spec.A)
	_, err = e.Prepare(0, func(v backend.Vector) { b.Write(v, 0, floats.Span(make([]float64, p.A.Cols), 1, 2)) }, t.Context().Err)
	must(t, err)

	sizes := make([]float64, p.A.Rows)
	for i := range sizes {
		for _, bound := range []float64{p.RowLower[i], p.RowUpper[i]} {
			if !math.IsInf(bound, 0) {
				sizes[i] = max(sizes[i], math.Abs(bound))
			}
		}
	}
	for v, values := range map[backend.Vector][]float64{
		backend.Cost: p.Cost, backend.ColLower: p.ColLower, backend.ColUpper: p.ColUpper,
		backend.RowLower: p.RowLower, backend.RowUpper: p.RowUpper,
	} {
		b.Write(v, 0, values)
	}
	e.Load(0, termination.Target{}, method.Start{}, method.Sizes{RowBounds: sizes})
	must(t, e.Start(1))
	for range checks {
		block := method.Block{Members: 1, Steps: e.Interval(0)}
		must(t, e.Step(block))
		must(t, e.Measure(block))
		_, err := e.Restart(1)
		must(t, err)
	}
	x, y = make([]float64, p.A.Cols), make([]float64, p.A.Rows)
	b.Read(e.Point.Z[backend.Columns], 0, x)
	b.Read(e.Point.Z[backend.Rows], 0, y)
	return x, y
}

func scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}

// The proposition in the appendix of Applegate et al. (2021): if K becomes γK, c
// becomes γβc, q becomes γαq and the column bounds α times themselves, then with
// the primal weight starting at ‖c‖/‖q‖ each iterate (x, y) becomes (αx, βy).
func TestScaleInvariance(t *testing.T) {
	const gamma, alpha, beta = 7.3, 0.011, 590
	p := lptest.Random(lptest.Feasible, 4).Problem
	q := *p
	q.A.Values, q.Cost = scaled(gamma, p.A.Values), scaled(gamma*beta, p.Cost)
	q.RowLower, q.RowUpper = scaled(gamma*alpha, p.RowLower), scaled(gamma*alpha, p.RowUpper)
	q.ColLower, q.ColUpper = scaled(alpha, p.ColLower), scaled(alpha, p.ColUpper)

	invariant := func(settings method.Settings, checks int) bool {
		x, y := iterate(t, p, settings, checks)
		scaledX, scaledY := iterate(t, &q, settings, checks)
		if slices.Max(x) == 0 || floats.Norm(y, 1) == 0 {
			t.Fatal("the iterates did not move")
		}
		return floats.EqualApprox(scaled(1/alpha, scaledX), x, 1e-6) && floats.EqualApprox(scaled(1.0/beta, scaledY), y, 1e-6)
	}
	weighted := method.Baseline()
	weighted.WeightBias = 1
	if !invariant(weighted, 12) || !invariant(method.Paper(), 11) || !invariant(method.Fastest(), 3) {
		t.Error("the iterates do not scale with the problem")
	}
	if invariant(method.Baseline(), 12) {
		t.Error("a primal weight of 1 should not be invariant")
	}
}
