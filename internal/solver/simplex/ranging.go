package simplex

import (
	"math"
	"strconv"

	"github.com/pdlp/pdlp/internal/solver/basis"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// rangingPivot is the size up to which an entry of the tableau is taken as
// rounding error. At a degenerate vertex, that would end a range at once.
const rangingPivot = 1e-11

// Ranging returns the ranges of a valid minimisation at an optimal basis. It takes
// a solve for each basic column and each nonbasic row.
func Ranging(p *lp.Problem, optimal *lp.Basis, meter *work.Meter) (*lp.Ranging, error) {
	b := basis.New(basis.NewModel(p, meter), meter)
	if err := b.Load(optimal); err != nil {
		return nil, err
	}
	s := newSolver(b, basis.AtUpper(optimal))
	s.restore(finest)
	r := &lp.Ranging{Cost: make([]lp.Range, s.Cols), RowLower: make([]lp.Range, s.Rows), RowUpper: make([]lp.Range, s.Rows)}
	for j := range s.Variables() {
		if i := int(j) - s.Cols; i < 0 {
			r.Cost[j] = s.costChange(j).around(s.Cost[j], s.CostUnit(j))
		} else {
			r.RowLower[i], r.RowUpper[i] = s.boundRanges(j)
		}
		if err := meter.Check(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// change is how far a number may fall, and how far it may rise.
type change struct{ down, up float64 }

var anyChange = change{math.Inf(1), math.Inf(1)}

// keep limits the change δ so that room − δ·rate stays nonnegative.
func (c *change) keep(room, rate float64) {
	if rate > rangingPivot {
		c.up = min(c.up, max(room, 0)/rate)
	} else if rate < -rangingPivot {
		c.down = min(c.down, max(room, 0)/-rate)
	}
}

func (c change) around(value, unit float64) lp.Range {
	return lp.Range{From: min(tidySum(value*unit, -c.down*unit), value*unit), To: max(tidySum(value*unit, c.up*unit), value*unit)}
}

// tidySum drops the last digits of a sum, which are rounding error, so that a
// range ends at 6 and not at 5.999999999999998.
func tidySum(value, change float64) float64 {
	sum := value + change
	if change == 0 || math.IsInf(sum, 0) {
		return sum
	}
	if math.Abs(sum) < 1e-14*math.Abs(value) {
		return 0
	}
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(sum, 'g', 14, 64), 64)
	return tidy
}

// costChange returns the change in a cost that leaves every reduced cost its sign.
func (s *solver) costChange(j int32) change {
	c := anyChange
	keepSign := func(k int32, rate float64) {
		if c.keep(s.move[k]*s.d[k], s.move[k]*rate); s.free(k) {
			c.keep(0, -s.move[k]*rate)
		}
	}
	if s.Position[j] < 0 {
		keepSign(j, -1)
		return c
	}
	s.FindInverseRow(s.Position[j])
	s.FindRow()
	for _, e := range s.Row {
		keepSign(e.Index, e.Value)
	}
	return c
}

// boundRanges returns the ranges of a variable's bounds. One that it does not rest
// on may come as close as its value. One that it does may move, and the variable
// with it, until a basic variable or the other bound is met.
func (s *solver) boundRanges(j int32) (lower, upper lp.Range) {
	value, unit := min(max(s.x[j], s.Lower[j]), s.Upper[j]), s.ValueUnit(j)
	lower, upper = lp.Range{From: math.Inf(-1), To: value * unit}, lp.Range{From: value * unit, To: math.Inf(1)}
	if s.Position[j] >= 0 && s.Fixed(j) {
		lower.From, upper.To = lower.To, upper.From
	}
	if s.Position[j] >= 0 || s.free(j) {
		return lower, upper
	}
	c := anyChange
	s.FindColumn(j)
	for _, position := range s.Column.Index {
		k, rate := s.Basic[position], s.Column.Values[position]
		c.keep(s.x[k]-s.Lower[k], rate)
		c.keep(s.Upper[k]-s.x[k], -rate)
	}
	c.keep(s.Upper[j]-s.Lower[j], s.move[j])
	moved := c.around(value, unit)
	if s.move[j] >= 0 {
		lower = moved
	}
	if s.move[j] <= 0 {
		upper = moved
	}
	return lower, upper
}
