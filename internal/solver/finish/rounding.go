package finish

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/lp"
)

const (
	// The search ends after maxSweeps, or after the work of maxPasses over the model.
	maxSweeps, maxPasses = 40, 200
	// A sweep looks only at rows with at least this share of the worst violation.
	notableShare = 0.02
)

// nudge lessens the violations that rounding leaves at a vertex. A row of terms
// near 1e9 misses its bound by 1e-7 even if each value is the nearest float64,
// which can be more than the tolerance allows. So basic values are changed in
// their last digits, one at a time, wherever the rows then add up better.
func nudge(p *lp.Problem, s *lp.Solution) {
	columns, violations := p.A.Transpose(), make([]float64, p.A.Rows)
	left := maxPasses * int(size(p))
	violation := func(i int) float64 {
		activity := 0.0
		cols, values := p.A.Row(i)
		left -= len(cols)
		for k, j := range cols {
			activity += values[k] * s.X[j]
		}
		return activity - min(max(activity, p.RowLower[i]), p.RowUpper[i])
	}
	for i := range violations {
		violations[i] = violation(i)
	}
	// improve takes the step in one column that would minimise the squares of its
	// rows' violations in exact arithmetic, and keeps it if it lessens them.
	var trial []float64
	improve := func(j int) bool {
		rows, values := columns.Row(j)
		var slope, curvature, gain float64
		for k, i := range rows {
			if v := violations[i]; v != 0 || s.Basis.Rows[i] != lp.Basic {
				slope, curvature, gain = slope+values[k]*v, curvature+values[k]*values[k], gain+v*v
			}
		}
		old := s.X[j]
		s.X[j], trial = min(max(old-slope/curvature, p.ColLower[j]), p.ColUpper[j]), trial[:0]
		for _, i := range rows {
			v := violation(int(i))
			trial, gain = append(trial, v), gain-v*v
		}
		if !(gain > 0) {
			s.X[j] = old
			return false
		}
		for k, i := range rows {
			violations[i] = trial[k]
		}
		return true
	}
	for sweep, improved := 0, true; improved && sweep < maxSweeps; sweep++ {
		notable := notableShare * floats.Norm(violations, math.Inf(1))
		improved = false
		for i := range violations {
			cols, _ := p.A.Row(i)
			for _, j := range cols {
				if left > 0 && math.Abs(violations[i]) > notable && s.Basis.Columns[j] == lp.Basic && improve(int(j)) {
					improved = true
				}
			}
		}
	}
}
