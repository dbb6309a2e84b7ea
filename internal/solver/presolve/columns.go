package presolve

// visitColumn fixes a column if its bounds or its cost say where, and otherwise
// looks for a row that it must hold tight.
func (m *model) visitColumn(j int32) {
	b := m.bounds[columns][j]
	if b.single() {
		m.fix(j, b.lower)
		return
	}
	known := m.lines[columns][j].known()
	if known && m.size(columns, j) == 0 && m.cost[j] == 0 {
		m.fix(j, b.clamp(0))
		return
	}
	for _, direction := range [2]float64{-1, 1} {
		if known && direction*m.cost[j] <= 0 && m.push(j, direction) {
			return
		}
	}
	if m.narrowed[j] || m.size(columns, j) == 1 {
		m.narrowed[j] = false
		for i := range m.terms(columns, j) {
			m.touch(rows, i)
		}
	}
}

// push moves a column as far as it goes in a direction that does not raise the
// objective, if at most one row stands in its way. It reports whether it did.
func (m *model) push(j int32, direction float64) bool {
	obstacle := term{index: none}
	for i, a := range m.terms(columns, j) {
		if finite(m.bounds[rows][i].end(direction * a)) {
			if obstacle.index != none {
				return false
			}
			obstacle = term{i, a}
		}
	}
	end := m.bounds[columns][j].end(direction)
	switch {
	case obstacle.index != none:
		return m.holdTight(j, direction, obstacle)
	case finite(end):
		m.fix(j, end)
	case m.cost[j] == 0:
		m.absorbEverywhere(j)
	default:
		// The column is an improving ray, which the solver will find.
		return false
	}
	return true
}

// fixedColumn is a column that was given a value and removed.
type fixedColumn struct {
	neutral
	col         int32
	value, cost float64
	terms       []term
}

func (m *model) fix(j int32, value float64) {
	s := &fixedColumn{col: j, value: value, cost: m.cost[j], terms: m.copyOf(columns, j)}
	m.record(s)
	m.constant += s.cost * value
	for _, t := range s.terms {
		m.shiftRow(t.index, interval{t.value * value, t.value * value})
	}
	m.remove(columns, j)
}

func (s *fixedColumn) reprice(p *pricing) step {
	own := *s
	own.cost = p.cost[s.col]
	p.constant += own.cost * s.value
	return &own
}

func (s *fixedColumn) undoPrimal(z *point) { z.x[s.col] = z.constant(s.value) }

func (s *fixedColumn) undoDual(z *point) {
	z.r[s.col] = z.constant(s.cost) - z.total(dot(s.terms, z.y))
}

// tightRow is an inequality that became an equality, because it alone stops a
// column that loses nothing by moving.
type tightRow struct {
	neutral
	col          int32
	value, bound float64
	terms        []term
}

func (m *model) holdTight(j int32, direction float64, obstacle term) bool {
	i, b := obstacle.index, m.bounds[rows][obstacle.index]
	if b.single() || m.isPenalty(j) || m.size(columns, j) > 1 && m.size(rows, i) > 2 {
		return false
	}
	if finite(m.bounds[columns][j].end(direction)) {
		if !m.implies(obstacle, j, direction) {
			return false
		}
		m.openColumn(j, direction, obstacle)
	}
	bound := b.end(direction * obstacle.value)
	m.record(&tightRow{col: j, value: obstacle.value, bound: bound, terms: m.copyOf(rows, i)})
	m.bounds[rows][i] = interval{bound, bound}
	m.touchAcross(rows, i)
	return true
}

// With no cost on the column, an optimum may leave the row slack.
func (s *tightRow) forward(z *point) { z.x[s.col] += (s.bound - dot(s.terms, z.x).value) / s.value }
