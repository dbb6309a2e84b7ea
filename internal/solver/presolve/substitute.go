package presolve

import "math"

const (
	// minPivot is the smallest pivot, as a share of the largest entry in its row.
	minPivot = 1e-3
	// maxUpdates is the most entries that substituting a free column may change.
	maxUpdates = 64
	// penaltyRatio is how many times the typical cost a penalty is.
	penaltyRatio = 1e5
)

// pivotRow is an equality that was subtracted from the objective and from other
// rows, so as to leave one column in that row alone and with no cost.
type pivotRow struct {
	neutral
	row int32
	// The equality is terms = bound, and on is the column's term.
	terms []term
	bound float64
	on    term
	// price is the multiple subtracted from the objective, and multiples those
	// subtracted from rows.
	price     float64
	multiples []term
}

// isPenalty reports whether a column's cost would swamp those that a pivot added it to.
func (m *model) isPenalty(j int32) bool { return math.Abs(m.cost[j]) >= m.penalty }

func (m *model) pivot(i int32, on term) {
	j, row, bound := on.index, m.copyOf(rows, i), m.bounds[rows][i].lower
	s := &pivotRow{row: i, terms: row, bound: bound, on: on}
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
	s.subtractFrom(&m.pricing)
	if m.lines[columns][j].costVaries {
		for _, t := range row {
			m.lines[columns][t.index].costVaries = t.index != j
		}
	}
	m.record(s)
}

// subtractFrom sets the price, and takes the column's cost out of an objective.
func (s *pivotRow) subtractFrom(p *pricing) {
	s.price = p.cost[s.on.index] / s.on.value
	for _, t := range s.terms {
		p.cost[t.index] = plus(p.cost[t.index], -s.price*t.value)
	}
	p.cost[s.on.index] = 0
	p.constant += s.price * s.bound
}

func (s *pivotRow) reprice(p *pricing) step {
	own := *s
	own.subtractFrom(p)
	return &own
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
	if m.pinned(columns, gone.index) || m.pinned(columns, kept.index) {
		return
	}
	if m.size(columns, kept.index) < m.size(columns, gone.index) {
		gone, kept = kept, gone
	}
	if math.Abs(gone.value) < minPivot*math.Abs(kept.value) {
		gone = kept
	}
	if m.isPenalty(gone.index) {
		return
	}
	m.substitute(i, gone)
	// The row is now a singleton. Left to wait, it would lengthen its column.
	m.visitRow(i)
}

// substituteFree removes, each with an equality, the columns whose bounds are
// absent or implied, where the matrix does not grow by it.
func (m *model) substituteFree() {
	marks := make([]bool, len(m.lines[columns]))
	for j := range m.each(columns) {
		if size := m.size(columns, j); size < 2 || size > maxUpdates+1 || m.pinned(columns, j) || m.isPenalty(j) || !m.inChangedRow(j) {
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
		if !hasUpper || m.grows(row.index, j, marks) {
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
	shortest := maxUpdates/(m.size(columns, j)-1) + 2
	for i, a := range m.terms(columns, j) {
		if m.size(rows, i) < shortest && m.bounds[rows][i].single() && !m.pinned(rows, i) &&
			math.Abs(a) >= minPivot*m.largest(rows, i) {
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

// grows reports whether substituting column j by row i adds nonzeros. marks is
// scratch space that is all false.
func (m *model) grows(i, j int32, marks []bool) bool {
	length := m.size(rows, i)
	room := length + m.size(columns, j) - 1
	if (length-1)*(m.size(columns, j)-1) <= room {
		return false
	}
	for k := range m.terms(rows, i) {
		marks[k] = true
	}
	for other := range m.terms(columns, j) {
		if other != i {
			if room -= length - m.shared(other, i, marks); room < 0 {
				break
			}
		}
	}
	for k := range m.terms(rows, i) {
		marks[k] = false
	}
	return room < 0
}

// shared counts the columns of a row that are in the marked one too.
func (m *model) shared(row, marked int32, marks []bool) (count int) {
	if m.size(rows, row) > shortLine {
		for k := range m.terms(rows, marked) {
			if m.find(row, k) != none {
				count++
			}
		}
		return count
	}
	for k := range m.terms(rows, row) {
		if marks[k] {
			count++
		}
	}
	return count
}

func (m *matrix) largest(s side, i int32) (largest float64) {
	for _, a := range m.terms(s, i) {
		largest = max(largest, math.Abs(a))
	}
	return largest
}
