package presolve

import "math"

// slackRow is a row that lost columns with no cost, and had its bounds widened
// by their range.
type slackRow struct {
	neutral
	row    int32
	bounds interval
	terms  []term
	slacks []slack
}

type slack struct {
	term
	bounds interval
}

// absorbSlacks removes the columns that appear in row i alone and have no cost,
// and reports whether there were any. An equality can take over the cost of one.
func (m *model) absorbSlacks(i int32) bool {
	slacks := m.slacksOf(i)
	if len(slacks) == 0 && m.bounds[rows][i].single() {
		if best := m.bestSingleton(i); best.index != none {
			m.pivot(i, best)
			slacks = m.slacksOf(i)
		}
	}
	if len(slacks) == 0 {
		return false
	}
	m.absorb(i, slacks)
	return true
}

func (m *model) slacksOf(i int32) (slacks []slack) {
	for j, a := range m.terms(rows, i) {
		if m.size(columns, j) == 1 && m.cost[j] == 0 && m.lines[columns][j].known() {
			slacks = append(slacks, slack{term{j, a}, m.bounds[columns][j]})
		}
	}
	return slacks
}

// bestSingleton returns the column of row i alone that is a safe pivot and
// widens the row most. Its index is none if there is no such column.
func (m *model) bestSingleton(i int32) term {
	best, widest := term{index: none}, 0.0
	smallest := minPivot * m.largest(rows, i)
	for j, a := range m.terms(rows, i) {
		span := m.bounds[columns][j].times(a)
		if m.size(columns, j) == 1 && !m.pinned(columns, j) && !m.isPenalty(j) && math.Abs(a) >= smallest && span.upper-span.lower > widest {
			best, widest = term{j, a}, span.upper-span.lower
		}
	}
	return best
}

func (m *model) absorb(i int32, slacks []slack) {
	m.record(&slackRow{row: i, bounds: m.bounds[rows][i], terms: m.copyOf(rows, i), slacks: slacks})
	for _, s := range slacks {
		m.shiftRow(i, s.bounds.times(s.value))
		m.remove(columns, s.index)
	}
	m.touchAcross(rows, i)
}

// absorbEverywhere removes a column with no cost that can move without end in
// the direction that helps each of its rows, and removes those rows too.
func (m *model) absorbEverywhere(j int32) {
	for _, t := range m.copyOf(columns, j) {
		m.record(&slackRow{
			row: t.index, bounds: m.bounds[rows][t.index], terms: m.copyOf(rows, t.index),
			slacks: []slack{{term{j, t.value}, m.bounds[columns][j]}},
		})
		m.remove(rows, t.index)
	}
	m.remove(columns, j)
}

// Each slack in turn moves no further than the row needs. What they cannot make
// up is the violation that the widened row had.
func (s *slackRow) undoPrimal(z *point) {
	for _, t := range s.slacks {
		z.x[t.index] = z.bounds(t.bounds).clamp(z.x[t.index])
	}
	activity := z.total(dot(s.terms, z.x))
	need := z.bounds(s.bounds).clamp(activity) - activity
	for _, t := range s.slacks {
		wanted := z.x[t.index] + need/t.value
		z.x[t.index] = z.bounds(t.bounds).clamp(wanted)
		need = (wanted - z.x[t.index]) * t.value
	}
}

func (s *slackRow) undoDual(z *point) {
	for _, t := range s.slacks {
		z.r[t.index] = -t.value * z.y[s.row]
	}
}
