package crossover

import (
	"cmp"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/solver/basis"
)

const (
	// negligible is the size up to which, in the scaled model, a distance from a
	// bound or a reduced cost is rounded away.
	negligible = 1e-9
	// firstPivot is the size that the pivots of the first basis must exceed. A
	// column that is left out costs only a push.
	firstPivot = 1e-2
)

// pair is values x and reduced costs z, by variable, that are complementary: z is
// positive only on a lower bound, and negative only on an upper one.
type pair struct {
	*basis.Basis
	x, z []float64
	pace pace
}

func newPair(b *basis.Basis, x, y []float64) *pair {
	p := &pair{Basis: b, x: make([]float64, b.Variables()), z: make([]float64, b.Variables())}
	activities, duals := p.x[b.Cols:], p.z[b.Cols:]
	for i := range duals {
		duals[i] = y[i] / b.CostUnit(b.Slack(int32(i)))
	}
	for j := range int32(b.Cols) {
		value, reducedCost := x[j]/b.ValueUnit(j), b.Cost[j]
		for _, e := range b.Matrix.Line(j) {
			activities[e.Index] += e.Value * value
			reducedCost -= e.Value * duals[e.Index]
		}
		p.x[j], p.z[j] = value, reducedCost
	}
	for j := range b.Variables() {
		p.x[j], p.z[j] = complementary(p.x[j], p.z[j], b.Lower[j], b.Upper[j])
	}
	b.Meter.Add(2*len(b.Matrix.Entries) + 20*len(p.x))
	return p
}

// complementary gives up whichever is smaller: the reduced cost z, or the
// distance from x to the bound that z belongs to.
func complementary(x, z, lower, upper float64) (float64, float64) {
	if !(math.Abs(x) < math.MaxFloat64 && math.Abs(z) < math.MaxFloat64) {
		x, z = 0, 0
	}
	switch {
	case z > negligible && x-lower < z:
		return lower, z
	case z < -negligible && upper-x < -z:
		return upper, z
	case x-lower < negligible:
		return lower, 0
	case upper-x < negligible:
		return upper, 0
	}
	return x, 0
}

func (p *pair) between(j int32) bool { return p.Lower[j] < p.x[j] && p.x[j] < p.Upper[j] }

// chooseBasis makes a first basis that leaves little to push: of variables between
// their bounds, then of those with no reduced cost, and then of slacks.
func (p *pair) chooseBasis(interior []int32) error {
	basic, ignored := p.Slacks(), make([]bool, p.Rows)
	if err := p.Select(basic, interior, ignored, firstPivot); err != nil {
		return err
	}
	// Columns that are independent in rows which the chosen ones do not touch are
	// independent of those too. At a degenerate point, there are many such rows.
	for row, j := range basic {
		if j != p.Slack(int32(row)) || p.z[j] == 0 {
			for _, e := range p.Matrix.Line(j) {
				ignored[e.Index] = true
			}
		}
	}
	var unpriced []int32
	for j := range int32(p.Cols) {
		if p.z[j] == 0 && !p.between(j) && !p.Fixed(j) {
			unpriced = append(unpriced, j)
		}
	}
	if err := p.Select(basic, unpriced, ignored, firstPivot); err != nil {
		return err
	}
	return p.Set(basic)
}

// interior returns the variables between their bounds, which ought to be basic,
// with the furthest from a bound first.
func (p *pair) interior() []int32 {
	var variables []int32
	for j := range p.Variables() {
		if p.between(j) {
			variables = append(variables, j)
		}
	}
	room := func(j int32) float64 { return min(p.x[j]-p.Lower[j], p.Upper[j]-p.x[j]) }
	slices.SortFunc(variables, func(a, b int32) int { return cmp.Or(cmp.Compare(room(b), room(a)), cmp.Compare(a, b)) })
	p.Meter.Add(100 * len(variables))
	return variables
}
