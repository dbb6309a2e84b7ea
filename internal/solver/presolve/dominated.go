package presolve

// fixDominated fixes each column whose reduced cost has one sign for every dual
// feasible y. The range of a row's multiplier comes from the row's bounds and
// from its singleton columns that lack a bound.
func (m *model) fixDominated() {
	ranges := make([]interval, len(m.lines[rows]))
	for i := range ranges {
		ranges[i] = m.bounds[rows][i].multipliers()
	}
	narrowed := false
	for j := range m.each(columns) {
		if m.size(columns, j) != 1 || !m.lines[columns][j].known() {
			continue
		}
		for i, a := range m.terms(columns, j) {
			// c − ay must be a multiplier of the column's bounds.
			allowed := m.bounds[columns][j].multipliers().times(-1).add(interval{m.cost[j], m.cost[j]}).over(a)
			both := interval{max(ranges[i].lower, allowed.lower), min(ranges[i].upper, allowed.upper)}
			if both.lower <= both.upper && both != ranges[i] {
				ranges[i], narrowed = both, true
			}
		}
	}
	if !narrowed {
		return
	}
	// A column that gave a range its end can have a reduced cost of zero, so it
	// stays, and holds the multiplier within that range.
	for j := range m.each(columns) {
		var low, high sum
		for i, a := range m.terms(columns, j) {
			span := ranges[i].times(a)
			low.add(span.lower)
			high.add(span.upper)
		}
		switch b := m.bounds[columns][j]; {
		case !m.lines[columns][j].known():
		case high.below(m.cost[j], doubt) && finite(b.lower):
			m.fix(j, b.lower)
		case low.above(m.cost[j], doubt) && finite(b.upper):
			m.fix(j, b.upper)
		}
	}
}
