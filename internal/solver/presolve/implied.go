package presolve

// maxImplyingRow is the longest row that is read to see if it implies a bound.
const maxImplyingRow = 64

// implies reports whether a row of column j, with the bounds of its other
// columns, keeps j from passing its finite bound in a direction.
func (m *model) implies(row term, j int32, direction float64) bool {
	toward := direction * row.value
	limit := m.bounds[rows][row.index].end(toward)
	if !finite(limit) || m.pinned(rows, row.index) || m.size(rows, row.index) > maxImplyingRow {
		return false
	}
	// With j at its bound and the rest as helpful as they can be, the row must
	// have no room left.
	var activity sum
	for k, a := range m.terms(rows, row.index) {
		bound := m.bounds[columns][k].end(-toward * a)
		if k == j {
			bound = m.bounds[columns][k].end(direction)
		}
		if !finite(bound) {
			return false
		}
		activity.add(a * bound)
	}
	if toward > 0 {
		return !activity.below(limit, rounding)
	}
	return !activity.above(limit, rounding)
}

// openedColumn is the loss of a column's bound that a row implies.
type openedColumn struct {
	neutral
	col       int32
	bounds    interval
	direction float64
	row       term
	cost      float64
	terms     []term
}

func (m *model) openColumn(j int32, direction float64, row term) {
	b := m.bounds[columns][j]
	m.record(&openedColumn{col: j, bounds: b, direction: direction, row: row, cost: m.cost[j], terms: m.copyOf(columns, j)})
	m.bounds[columns][j] = b.open(direction)
}

func (s *openedColumn) reprice(p *pricing) step {
	own := *s
	own.cost = p.cost[s.col]
	return &own
}

// A point that violates the row a little may pass the bound a little.
func (s *openedColumn) undoPrimal(z *point) { z.x[s.col] = z.bounds(s.bounds).clamp(z.x[s.col]) }

// The row takes over the multiplier of the lost bound.
func (s *openedColumn) forward(z *point) {
	if r := s.cost - dot(s.terms, z.y).value; r*s.direction < 0 {
		z.y[s.row.index] += r / s.row.value
	}
}
