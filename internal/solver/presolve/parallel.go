package presolve

import (
	"iter"
	"math"
	"math/bits"
	"slices"
)

// multiple is a line that is scale times the pattern that its family shares.
type multiple struct {
	index int32
	scale float64
}

// families yields each set of two or more lines that are multiples of each
// other. A caller may remove lines of the set that it is given.
func (m *model) families(s side) iter.Seq[[]multiple] {
	return func(yield func([]multiple) bool) {
		firsts, next := m.chains(s)
		pattern := make([]float64, len(m.lines[1-s]))
		var family []multiple
		for _, first := range firsts {
			family = m.confirm(s, first, next, pattern, family[:0])
			if !m.running() || len(family) > 1 && !yield(family) {
				return
			}
		}
	}
}

// chains links the lines that have the same hash. It returns the first of each
// chain of two or more, and by line the next, or none.
func (m *model) chains(s side) (firsts, next []int32) {
	// A map would be most of presolve's time. This table probes linearly, and
	// holds the head of each chain.
	table := slices.Repeat([]int32{none}, 2<<bits.Len(uint(len(m.lines[s]))))
	mask := uint32(len(table) - 1)
	next = make([]int32, len(m.lines[s]))
	for i := range m.each(s) {
		if m.size(s, i) == 0 {
			continue
		}
		hash := m.hash(s, i)
		slot := hash & mask
		for ; table[slot] != none && m.lines[s][table[slot]].hash != hash; m.work++ {
			slot = (slot + 1) & mask
		}
		next[i], table[slot] = table[slot], i
	}
	return slices.DeleteFunc(table, func(i int32) bool { return i == none || next[i] == none }), next
}

// confirm appends to family the lines of a chain that are multiples of its
// first. pattern is scratch space that is all zeros.
func (m *model) confirm(s side, first int32, next []int32, pattern []float64, family []multiple) []multiple {
	for k, a := range m.terms(s, first) {
		pattern[k] = a
	}
	family = append(family, multiple{first, 1})
	for i := next[first]; i != none; i = next[i] {
		scale, same := 0.0, m.size(s, i) == m.size(s, first)
		for k, a := range m.terms(s, i) {
			if scale == 0 {
				scale = a / pattern[k]
			}
			same = same && plus(a, -scale*pattern[k]) == 0
		}
		if same {
			family = append(family, multiple{i, scale})
		}
	}
	for k := range m.terms(s, first) {
		pattern[k] = 0
	}
	return family
}

// hash depends neither on the order of a line's entries nor, but for rare
// rounding, on its scale.
func (m *model) hash(s side, i int32) uint32 {
	l := &m.lines[s][i]
	if l.hash != 0 {
		return l.hash
	}
	first := term{index: math.MaxInt32}
	for k, a := range m.terms(s, i) {
		if k < first.index {
			first = term{k, a}
		}
	}
	inverse := 1 / first.value
	for k, a := range m.terms(s, i) {
		l.hash += uint32(hashTerm(k, a*inverse))
	}
	return l.hash
}

func hashTerm(index int32, value float64) uint64 {
	return mix(uint64(index)<<32 | uint64(math.Float32bits(float32(value))))
}

// mix spreads the bits of v.
func mix(v uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
	v = (v + 1) * odd
	v = (v ^ v>>32) * odd
	return v ^ v>>29
}
