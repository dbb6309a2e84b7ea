package presolve

import "github.com/pdlp/pdlp/lp"

// visitRow compares a row's bounds with the range of its activity, and then
// tries the rules for short rows and for slack columns.
func (m *model) visitRow(i int32) {
	if m.pinned(rows, i) {
		return
	}
	b := m.bounds[rows][i]
	low, high := sum{magnitude: m.shifted[i]}, sum{magnitude: m.shifted[i]}
	singletons := false
	for j, a := range m.terms(rows, i) {
		span := m.bounds[columns][j].times(a)
		low.add(span.lower)
		high.add(span.upper)
		singletons = singletons || m.size(columns, j) == 1
	}
	needsLower, needsUpper := low.below(b.lower, rounding), high.above(b.upper, rounding)
	switch {
	case low.above(b.upper, doubt) || high.below(b.lower, doubt):
		m.conflict = i
	case !needsLower && !needsUpper:
		m.remove(rows, i)
	case !low.below(b.upper, rounding):
		m.force(i, -1)
	case !high.above(b.lower, rounding):
		m.force(i, 1)
	case m.size(rows, i) == 1:
		m.rowToBounds(i)
	case !needsLower && finite(b.lower):
		m.openRow(i, -1)
	case !needsUpper && finite(b.upper):
		m.openRow(i, 1)
	case singletons && m.absorbSlacks(i):
	case m.size(rows, i) == 2 && b.single():
		m.substituteDoubleton(i)
	}
}

// openedRow is the loss of a bound that a row's activity cannot pass.
type openedRow struct {
	neutral
	row    int32
	bounds interval
}

func (m *model) openRow(i int32, direction float64) {
	m.bounds[rows][i] = m.bounds[rows][i].open(direction)
	m.record(&openedRow{row: i, bounds: m.bounds[rows][i]})
	m.touchAcross(rows, i)
}

// If the lost bound had a multiplier, every column is at a bound that takes it.
func (s *openedRow) forward(z *point) { z.y[s.row] = s.bounds.multipliers().clamp(z.y[s.row]) }

// singletonRow is a row with one entry that became bounds on its column.
type singletonRow struct {
	neutral
	row   int32
	entry term
	gave  tightened
}

func (m *model) rowToBounds(i int32) {
	s := &singletonRow{row: i, entry: m.copyOf(rows, i)[0]}
	j := s.entry.index
	if m.pinned(columns, j) {
		return
	}
	m.bounds[columns][j], s.gave = m.bounds[columns][j].meet(m.bounds[rows][i].over(s.entry.value))
	m.narrowed[j] = true
	m.record(s)
	m.remove(rows, i)
}

func (s *singletonRow) undoDual(z *point) {
	if j := s.entry.index; s.gave.owns(z.r[j]) {
		z.y[s.row], z.r[j] = z.r[j]/s.entry.value, 0
	}
}

// forcingRow is a row that holds only with its activity at one end of its range.
type forcingRow struct {
	neutral
	row       int32
	terms     []term
	direction float64
}

func (m *model) force(i int32, direction float64) {
	terms := m.copyOf(rows, i)
	m.record(&forcingRow{row: i, terms: terms, direction: direction})
	m.remove(rows, i)
	m.fixAtEnd(terms, direction)
}

// fixAtEnd fixes the columns where they move a row furthest in a direction.
func (m *model) fixAtEnd(row []term, direction float64) {
	for _, t := range row {
		m.fix(t.index, m.bounds[columns][t.index].end(direction*t.value))
	}
}

// The multiplier is the smallest that gives every reduced cost the sign of the
// bound at which its column was fixed.
func (s *forcingRow) undoDual(z *point) {
	size := 0.0
	for _, t := range s.terms {
		size = max(size, s.direction*z.r[t.index]/t.value)
	}
	z.y[s.row] = s.direction * size
	for _, t := range s.terms {
		z.r[t.index] = plus(z.r[t.index], -t.value*z.y[s.row])
	}
}

// isolateConflict reduces the model to its row that cannot hold, with no
// columns, where a solver finds the ray at once. It returns nil unless that ray
// holds for p, since the conflict may be one of rounding.
func (m *model) isolateConflict(p *lp.Problem) *Reduction {
	i, direction := m.conflict, -1.0
	row, highest := m.copyOf(rows, i), 0.0
	for _, t := range row {
		highest += m.bounds[columns][t.index].times(t.value).upper
	}
	if highest < m.bounds[rows][i].lower {
		direction = 1
	}
	for other := range int32(len(m.lines[rows])) {
		if other != i && !m.lines[rows][other].removed {
			m.remove(rows, other)
		}
	}
	m.fixAtEnd(row, direction)
	for j := range int32(len(m.lines[columns])) {
		if !m.lines[columns][j].removed {
			m.fix(j, m.bounds[columns][j].clamp(0))
		}
	}
	r := m.reduction(p)
	if r == nil {
		return nil
	}
	if e, err := lp.CheckDualRay(p, r.PostsolveDualRay([]float64{direction})); err != nil || !e.Holds(lp.RayTolerance) {
		return nil
	}
	return r
}
