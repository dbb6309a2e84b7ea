package lu

import (
	"math"
	"math/bits"
)

// A solve visits only the slots that it has marked, which it finds 64 at a time
// in a bit set. That gives the order of a triangular solve without the search of
// Gilbert and Peierls, and needs no guess at the result's density: once marking
// has cost more than looking at every slot would, the sweep does that instead.

// Negligible is the usual size up to which a solve takes an entry as zero. It
// suits right-hand sides of about 1.
const Negligible = 1e-14

// slotCost is the work of visiting a nonzero slot, beside that of its entries.
const slotCost = 8

// Solve replaces v, by row, with B⁻¹v, by position. Entries up to negligible
// are dropped on the way.
func (f *Factors) Solve(v *Vector, negligible float64) {
	f.solveL(v, negligible)
	f.descend(&f.uColumns, f.positionOfSlot, v, negligible)
}

// SolveEntering is Solve for the column that the next Update brings in.
func (f *Factors) SolveEntering(v *Vector) {
	f.solveL(v, Negligible)
	f.spike = f.gather(f.spike[:0])
	f.descend(&f.uColumns, f.positionOfSlot, v, Negligible)
}

// SolveTransposed replaces v, by position, with B⁻ᵀv, by row.
func (f *Factors) SolveTransposed(v *Vector, negligible float64) {
	f.load(v, f.slotOfPosition)
	f.ascend(&f.uRows, 0, negligible)
	f.solveLTransposed(v, negligible)
}

// SolveLeaving sets v to a row of B⁻¹. It saves an Update at that position some work.
func (f *Factors) SolveLeaving(position int32, v *Vector) {
	v.Clear()
	f.findEta(position)
	f.solveLTransposed(v, Negligible)
}

// findEta solves with Uᵀ for a unit vector. It leaves the result loaded.
func (f *Factors) findEta(position int32) {
	slot := f.slotOfPosition[position]
	f.values[slot] = 1
	mark(f.marks, slot)
	f.ascend(&f.uRows, int(slot), Negligible)
	f.eta, f.leaving = f.gather(f.eta[:0]), position
}

// solveL loads v, and applies L⁻¹ and R.
func (f *Factors) solveL(v *Vector, negligible float64) {
	f.load(v, f.slotOfRow)
	f.ascend(&f.lColumns, f.firstL, negligible)
	values := f.values
	for k, old := range f.retired {
		sum := values[old]
		for _, e := range f.etas.Line(int32(k)) {
			sum -= e.Value * values[e.Index]
		}
		if values[old] = 0; sum != 0 {
			values[f.size+k] = sum
			mark(f.marks, int32(f.size+k))
		}
	}
	f.meter.Add(len(f.etas.Entries) + 4*len(f.retired))
}

// solveLTransposed applies Rᵀ and L⁻ᵀ to what is loaded, and unloads it into v.
func (f *Factors) solveLTransposed(v *Vector, negligible float64) {
	values, marks := f.values, f.marks
	for k := len(f.retired) - 1; k >= 0; k-- {
		x := values[f.size+k]
		if values[f.size+k] = 0; math.Abs(x) > negligible {
			values[f.retired[k]] = x
			mark(marks, f.retired[k])
			line := f.etas.Line(int32(k))
			subtractMarking(values, marks, line, x)
			f.meter.Add(slotCost + len(line))
		}
	}
	marks[f.size/64] &= 1<<(f.size%64) - 1
	clear(marks[f.size/64+1:])
	f.meter.Add(len(f.retired))
	f.descend(&f.lRows, f.rowOfSlot, v, negligible)
}

// load moves v into the slots, and leaves it zero.
func (f *Factors) load(v *Vector, slotOf []int32) {
	for _, i := range v.Index {
		f.values[slotOf[i]] += v.Values[i]
		v.Values[i] = 0
		mark(f.marks, slotOf[i])
	}
	f.meter.Add(3 * len(v.Index))
	v.Index = v.Index[:0]
}

// gather appends the nonzeros that are loaded to a list.
func (f *Factors) gather(list []Entry) []Entry {
	for word, pending := range f.marks {
		for ; pending != 0; pending &= pending - 1 {
			if slot := word*64 + bits.TrailingZeros64(pending); f.values[slot] != 0 {
				list = append(list, Entry{int32(slot), f.values[slot]})
			}
		}
	}
	f.meter.Add(len(f.marks) + 3*len(list))
	return list
}

// ascend solves in place with a lower triangle, whose lines before first are of no effect.
func (f *Factors) ascend(t *triangle, first int, negligible float64) {
	size := len(t.lines)
	values, marks, inverse := f.values[:size], f.marks, t.inverse[:size]
	word, entries, visited := first/64, 0, 0
	for ; word*64 < size && entries < size; word++ {
		for pending := marks[word]; pending != 0; visited++ {
			bit := bits.TrailingZeros64(pending)
			slot := word*64 + bit
			if x := values[slot]; math.Abs(x) > negligible && inverse[slot] != 0 {
				x *= inverse[slot]
				values[slot] = x
				subtractMarking(values, marks, t.lines[slot], x)
				entries += len(t.lines[slot])
			} else {
				values[slot] = 0
			}
			pending = marks[word] & (^uint64(1) << (bit & 63))
		}
	}
	for slot := word * 64; slot < size; slot++ {
		if x := values[slot]; math.Abs(x) > negligible && inverse[slot] != 0 {
			x *= inverse[slot]
			values[slot] = x
			mark(marks, int32(slot))
			subtract(values, t.lines[slot], x)
			entries += len(t.lines[slot])
			visited++
		} else {
			values[slot] = 0
		}
	}
	f.meter.Add(size/64 + max(size-word*64, 0) + entries + slotCost*visited)
}

// descend solves with an upper triangle, and unloads the result into v, which is zero.
func (f *Factors) descend(t *triangle, indexOf []int32, v *Vector, negligible float64) {
	size := len(t.lines)
	values, marks, inverse := f.values[:size], f.marks, t.inverse[:size]
	result, index := v.Values, v.Index
	word, entries := (size+63)/64-1, 0
	for ; word >= 0 && entries < size; word-- {
		for marks[word] != 0 {
			bit := bits.Len64(marks[word]) - 1
			marks[word] &^= 1 << (bit & 63)
			slot := word*64 + bit
			x := values[slot] * inverse[slot]
			if values[slot] = 0; math.Abs(x) > negligible {
				result[indexOf[slot]], index = x, append(index, indexOf[slot])
				subtractMarking(values, marks, t.lines[slot], x)
				entries += len(t.lines[slot])
			}
		}
	}
	clear(marks[:word+1])
	for slot := word*64 + 63; slot >= 0; slot-- {
		x := values[slot] * inverse[slot]
		if values[slot] = 0; math.Abs(x) > negligible {
			result[indexOf[slot]], index = x, append(index, indexOf[slot])
			subtract(values, t.lines[slot], x)
			entries += len(t.lines[slot])
		}
	}
	v.Index = index
	f.meter.Add(size/64 + 64*(word+1) + entries + slotCost*len(index))
}

func mark(marks []uint64, slot int32) { marks[uint32(slot)/64] |= 1 << (uint32(slot) % 64) }

func subtract(values []float64, line []Entry, multiple float64) {
	for _, e := range line {
		values[e.Index] -= multiple * e.Value
	}
}

func subtractMarking(values []float64, marks []uint64, line []Entry, multiple float64) {
	for _, e := range line {
		values[e.Index] -= multiple * e.Value
		mark(marks, e.Index)
	}
}
