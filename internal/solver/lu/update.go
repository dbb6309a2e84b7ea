package lu

import "math"

const (
	// updateTolerance is how far, relatively, two computations of an update's
	// pivot may differ.
	updateTolerance = 1e-8
	// solvesPerUpdate is about how often an entry that an update adds is read
	// before the next.
	solvesPerUpdate = 2
)

// Update puts the column last given to SolveEntering at a position. pivot is
// that solve's result there. If Update reports false, the update would have been
// inaccurate or there is no room for it: nothing has changed, and the new basis
// must be factorized.
func (f *Factors) Update(position int32, pivot float64) bool {
	slot := int32(f.size + f.Updates())
	if int(slot) == len(f.values) {
		return false
	}
	if f.leaving != position {
		f.findEta(position)
		clear(f.marks)
	}
	// The leaving row of U⁻¹ times the spike is the pivot again.
	for _, e := range f.eta {
		f.values[e.Index] = e.Value
	}
	again := 0.0
	for _, e := range f.spike {
		again += e.Value * f.values[e.Index]
	}
	for _, e := range f.eta {
		f.values[e.Index] = 0
	}
	if !(math.Abs(again-pivot) < updateTolerance*math.Abs(pivot)) {
		return false
	}

	old, inverse := f.slotOfPosition[position], f.uColumns.inverse
	diagonal := 1 / inverse[old]
	for _, e := range f.eta {
		if e.Index != old {
			f.etas.add(e.Index, -e.Value*diagonal)
		}
	}
	f.etas.endLine()
	f.retired = append(f.retired, old)

	column := f.entries.take(len(f.spike))
	for _, e := range f.spike {
		if e.Index != old && math.Abs(e.Value) > Negligible {
			column = append(column, e)
			row := &f.uRows.lines[e.Index]
			*row = append(f.entries.grow(*row, 1), Entry{slot, e.Value})
		}
	}
	inverse[old] = 0
	inverse = append(inverse, 1/(again*diagonal))
	f.uColumns = triangle{append(f.uColumns.lines, column), inverse}
	f.uRows = triangle{append(f.uRows.lines, nil), inverse}
	f.slotOfPosition[position], f.positionOfSlot, f.leaving = slot, append(f.positionOfSlot, position), -1

	f.added += int64(len(f.eta) + len(f.spike)/2 + 4)
	f.overhead += solvesPerUpdate * f.added
	f.meter.Add(50 + 4*len(f.eta) + 10*len(f.spike))
	return true
}
