package presolve

import (
	"cmp"
	"math"
	"slices"
)

// mergedColumn is a column that, cost included, is ratio times the kept one.
// That one now stands for kept + ratio·gone.
type mergedColumn struct {
	kept, gone             int32
	ratio                  float64
	keptBounds, goneBounds interval
}

// mergeParallelColumns merges the columns of a family that supply its pattern
// at the same price, and fixes those that another can always replace.
func (m *model) mergeParallelColumns() {
	for family := range m.families(columns) {
		slices.SortStableFunc(family, func(a, b multiple) int { return cmp.Compare(m.price(a), m.price(b)) })
		distinct := family[:1]
		for _, col := range family[1:] {
			if last := &distinct[len(distinct)-1]; plus(m.price(col), -m.price(*last)) == 0 {
				*last = m.mergeColumns(*last, col)
			} else {
				distinct = append(distinct, col)
			}
		}
		m.fixReplaceable(distinct, 1)
		slices.Reverse(distinct)
		m.fixReplaceable(distinct, -1)
	}
}

func (m *model) price(col multiple) float64 { return m.cost[col.index] / col.scale }

// fixReplaceable takes a family from the best to the worst at moving its
// pattern in a direction. After one that can do so without end, the rest do as
// little as they can.
func (m *model) fixReplaceable(family []multiple, direction float64) {
	replaceable := false
	for _, col := range family {
		if m.lines[columns][col.index].removed {
			continue
		}
		b := m.bounds[columns][col.index]
		if least := b.end(-direction * col.scale); replaceable && finite(least) {
			m.fix(col.index, least)
		}
		replaceable = replaceable || !finite(b.end(direction*col.scale))
	}
}

// mergeColumns keeps and returns the larger column, so that an error in its
// reduced cost shrinks on its way back to the other.
func (m *model) mergeColumns(kept, gone multiple) multiple {
	if math.Abs(gone.scale) > math.Abs(kept.scale) {
		kept, gone = gone, kept
	}
	s := &mergedColumn{
		kept: kept.index, gone: gone.index, ratio: gone.scale / kept.scale,
		keptBounds: m.bounds[columns][kept.index], goneBounds: m.bounds[columns][gone.index],
	}
	m.record(s)
	m.bounds[columns][s.kept] = s.keptBounds.add(s.goneBounds.times(s.ratio))
	m.touch(columns, s.kept)
	m.remove(columns, s.gone)
	return kept
}

// The removed column stays as near to zero as the kept one allows.
func (s *mergedColumn) undoPrimal(z *point) {
	total, keptBounds, goneBounds := z.x[s.kept], z.bounds(s.keptBounds), z.bounds(s.goneBounds)
	z.x[s.gone] = goneBounds.clamp(0)
	wanted := total - s.ratio*z.x[s.gone]
	z.x[s.kept] = keptBounds.clamp(wanted)
	z.x[s.gone] = goneBounds.clamp(z.x[s.gone] + (wanted-z.x[s.kept])/s.ratio)
}

func (s *mergedColumn) undoDual(z *point) { z.r[s.gone] = s.ratio * z.r[s.kept] }

func (s *mergedColumn) forward(z *point) { z.x[s.kept] += s.ratio * z.x[s.gone] }
