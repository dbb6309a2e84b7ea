package presolve

import (
	"cmp"
	"math"
	"slices"
)

// mergedRow is a row, ratio times the kept one, that became bounds on it.
type mergedRow struct {
	neutral
	kept, gone int32
	ratio      float64
	gave       tightened
}

// mergeParallelRows keeps the largest row of each family, so that a violation
// shrinks on its way back to the others.
func (m *model) mergeParallelRows() {
	for family := range m.families(rows) {
		kept := slices.MaxFunc(family, func(a, b multiple) int { return cmp.Compare(math.Abs(a.scale), math.Abs(b.scale)) })
		for _, row := range family {
			if row != kept {
				m.mergeRow(kept.index, row.index, row.scale/kept.scale)
			}
		}
		m.touchAcross(rows, kept.index)
	}
}

func (m *model) mergeRow(kept, gone int32, ratio float64) {
	b, other := m.bounds[rows][kept], m.bounds[rows][gone].over(ratio)
	if plus(b.upper, -other.lower) < 0 || plus(other.upper, -b.lower) < 0 {
		// The two rows contradict each other, which the solver will find.
		return
	}
	s := &mergedRow{kept: kept, gone: gone, ratio: ratio}
	m.bounds[rows][kept], s.gave = b.meet(other)
	m.shifted[kept] = max(m.shifted[kept], m.shifted[gone]/math.Abs(ratio))
	m.record(s)
	m.remove(rows, gone)
}

func (s *mergedRow) undoDual(z *point) {
	if s.gave.owns(z.y[s.kept]) {
		z.y[s.gone], z.y[s.kept] = z.y[s.kept]/s.ratio, 0
	}
}

func (s *mergedRow) forward(z *point) { z.y[s.kept] += s.ratio * z.y[s.gone] }
