package presolve

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/pdlp/pdlp/internal/parallel"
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
		var pattern []float64
		var family []multiple
		for keys := m.suspects(s); len(keys) > 0 && m.running(); {
			alike := 1
			for alike < len(keys) && keys[alike]>>32 == keys[0]>>32 {
				alike++
			}
			if alike > 1 {
				if pattern == nil {
					pattern = make([]float64, len(m.lines[1-s]))
				}
				if family = m.confirm(s, keys[:alike], pattern, family[:0]); len(family) > 1 && !yield(family) {
					return
				}
			}
			keys = keys[alike:]
		}
	}
}

// filterBits is the size of a filter for each line: few pass it by chance.
const filterBits = 8

// suspects returns, sorted, a key for each line that may share its hash: the hash,
// and below it the complement of the line's number. A filter small enough for the
// cache spares most lines the sorting.
func (m *model) suspects(s side) (keys []uint64) {
	lines := m.lines[s]
	for _, read := range parallel.Ranges(len(lines), func(from, to int) int { return m.hashLines(s, from, to) }) {
		m.work += read
	}
	words := 1 << bits.Len(uint(len(lines)*filterBits/64))
	seen, repeated := make([]uint64, words), make([]uint64, words)
	place := func(l *line) (word int, bit uint64) { return int(l.hash>>6) & (words - 1), 1 << (l.hash & 63) }
	for i := range lines {
		if word, bit := place(&lines[i]); lines[i].size > 0 && lines[i].known() {
			repeated[word] |= seen[word] & bit
			seen[word] |= bit
		}
	}
	for i := range lines {
		if word, bit := place(&lines[i]); lines[i].size > 0 && lines[i].known() && repeated[word]&bit != 0 {
			keys = append(keys, uint64(lines[i].hash)<<32|uint64(^uint32(i)))
		}
	}
	slices.Sort(keys)
	return keys
}

// confirm appends to family the lines of these keys that are multiples of the
// first. pattern is scratch space that is all zeros.
func (m *model) confirm(s side, keys []uint64, pattern []float64, family []multiple) []multiple {
	first := ^int32(keys[0])
	for k, a := range m.terms(s, first) {
		pattern[k] = a
	}
	family = append(family, multiple{first, 1})
	for _, key := range keys[1:] {
		i := ^int32(key)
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

// hashLines gives a hash to those of these lines that lack one, and returns the
// number of entries read. A hash depends neither on the order of a line's entries
// nor, but for rare rounding, on its scale.
func (m *model) hashLines(s side, from, to int) (read int) {
	for i := int32(from); i < int32(to); i++ {
		l := &m.lines[s][i]
		if l.hash != 0 || l.size == 0 {
			continue
		}
		list, first := m.listed(s, i), term{index: math.MaxInt32}
		for _, e := range list {
			if e := &m.entries[e]; e.at[1-s] < first.index && e.value != 0 {
				first = term{e.at[1-s], e.value}
			}
		}
		inverse, hash := 1/first.value, uint32(0)
		for _, e := range list {
			if e := &m.entries[e]; e.value != 0 {
				hash += uint32(hashTerm(e.at[1-s], e.value*inverse))
			}
		}
		l.hash, read = hash, read+2*len(list)
	}
	return read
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
