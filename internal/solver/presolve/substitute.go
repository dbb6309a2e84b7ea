package presolve

import "math"

const (
	// minPivot is the smallest pivot, as a share of the largest entry in its row.
	minPivot = 1e-3
	// maxUpdates is the most entries that substituting a free column may change.
	maxUpdates = 64
)

// pivotRow is an equality that was subtracted from the objective and from other
// rows, so as to leave one column in that row alone and with no cost.
type pivotRow struct {
	neutral
	row int32
	// price is the multiple subtracted from the objective, and multiples those
	// subtracted from rows.
	price     float64
	multiples []term
}

func (m *model) pivot(i int32, on term) {
	j, row, bound := on.index, m.copyOf(rows, i), m.bounds[rows][i].lower
	s := &pivotRow{row: i, price: m.cost[j] / on.value}
	for _, e := range m.live(columns, j) {
		if other := m.entries[e].at[rows]; other != i {
			s.multiples = append(s.multiples, term{other, m.entries[e].value / on.value})
			m.erase(e)
		}
	}
	for _, other := range s.multiples {
		for _, t := range row {
			if t.index != j {
				m.add(other.index, t.index, -other.value*t.value)
			}
		}
		m.shiftRow(other.index, interval{other.value * bound, other.value * bound})
		m.shifted[other.index] = max(m.shifted[other.index], math.Abs(other.value)*m.shifted[i])
		m.touch(rows, other.index)
	}
	for _, t := range row {
		m.cost[t.index] = plus(m.cost[t.index], -s.price*t.value)
	}
	m.cost[j] = 0
	m.constant += s.price * bound
	m.record(s)
}

func (s *pivotRow) undoDual(z *point) {
	taken := dot(s.multiples, z.y)
	taken.add(-z.y[s.row])
	z.y[s.row] = z.constant(s.price) - z.total(taken)
}

func (s *pivotRow) forward(z *point) { z.y[s.row] += dot(s.multiples, z.y).value - s.price }

// substitute removes a column by the equality i, which is left to stand for the
// column's bounds.
func (m *model) substitute(i int32, on term) {
	m.pivot(i, on)
	m.absorb(i, []slack{{on, m.bounds[columns][on.index]}})
}

// substituteDoubleton removes the shorter column of an equality with two,
// unless its coefficient is too small a pivot.
func (m *model) substituteDoubleton(i int32) {
	pair := m.copyOf(rows, i)
	gone, kept := pair[0], pair[1]
	if m.size(columns, kept.index) < m.size(columns, gone.index) {
		gone, kept = kept, gone
	}
	if math.Abs(gone.value) < minPivot*math.Abs(kept.value) {
		gone = kept
	}
	m.substitute(i, gone)
	// The row is now a singleton. Left to wait, it would lengthen its column.
	m.visitRow(i)
}

// substituteFree removes, each with an equality, the columns whose bounds are
// absent or implied, where the matrix does not grow by it.
func (m *model) substituteFree() {
	for j := range m.each(columns) {
		if !m.inChangedRow(j) {
			continue
		}
		row := m.shortestPivot(j)
		if row.index == none {
			continue
		}
		lower, hasLower := m.implyingRow(j, -1)
		if !hasLower {
			continue
		}
		upper, hasUpper := m.implyingRow(j, 1)
		if !hasUpper || m.growth(row.index, j) > 0 {
			continue
		}
		if lower.index != none {
			m.openColumn(j, -1, lower)
		}
		if upper.index != none {
			m.openColumn(j, 1, upper)
		}
		m.substitute(row.index, term{j, row.value})
		m.remove(rows, row.index)
	}
}

// inChangedRow reports whether a row of column j changed in this round or the last.
func (m *model) inChangedRow(j int32) bool {
	for i := range m.terms(columns, j) {
		if m.round-m.lines[rows][i].touchedIn <= 1 {
			return true
		}
	}
	return false
}

// shortestPivot returns the shortest equality in which column j is a safe and
// cheap pivot. Its index is none if there is no such row.
func (m *model) shortestPivot(j int32) term {
	best := term{index: none}
	if m.size(columns, j) < 2 {
		return best
	}
	shortest := maxUpdates/(m.size(columns, j)-1) + 2
	for i, a := range m.terms(columns, j) {
		if m.size(rows, i) < shortest && m.bounds[rows][i].single() && math.Abs(a) >= minPivot*m.largest(rows, i) {
			best, shortest = term{i, a}, m.size(rows, i)
		}
	}
	return best
}

// implyingRow reports whether column j can do without its bound in a direction,
// and returns the row that implies it: none if the bound is absent.
func (m *model) implyingRow(j int32, direction float64) (row term, ok bool) {
	if !finite(m.bounds[columns][j].end(direction)) {
		return term{index: none}, true
	}
	smallest := minPivot * m.largest(columns, j)
	for i, a := range m.terms(columns, j) {
		if math.Abs(a) >= smallest && m.implies(term{i, a}, j, direction) {
			return term{i, a}, true
		}
	}
	return term{}, false
}

// growth returns the change in nonzeros from substituting column j by row i.
func (m *model) growth(i, j int32) int {
	change := 1 - m.size(rows, i) - m.size(columns, j)
	for other := range m.terms(columns, j) {
		for k := range m.terms(rows, i) {
			if other != i && k != j && m.find(other, k) == none {
				change++
			}
		}
	}
	return change
}

func (m *matrix) largest(s side, i int32) (largest float64) {
	for _, a := range m.terms(s, i) {
		largest = max(largest, math.Abs(a))
	}
	return largest
}
