package cpu

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
)

// largeTable is the number of values that a byte can stand for.
const largeTable = 256

// tableSize returns the most distinct values for which a chunk stores a byte
// for each entry in place of the value.
func (l *layout) tableSize() int {
	switch {
	case l.a.Nonzeros() > l.state.cache.nonzeros:
		return largeTable
	case l.state.kernels.ProductSmall != nil:
		return kernel.SmallTable
	}
	return 0
}

// code gives the chunk its Codes and Table, unless that would exceed the limit.
func (e *encoder) code(c *chunk, limit int) bool {
	if limit == 0 {
		return false
	}
	var d dictionary
	e.codes = slices.Grow(e.codes[:0], len(e.values))[:len(e.values)]
	for k := range e.values {
		for lane, value := range &e.values[k] {
			if e.codes[k][lane] = d.code(value); d.size > limit {
				return false
			}
		}
	}
	c.Codes, c.Table = keep(e, e.codes), keep(e, d.values[:max(d.size, kernel.SmallTable)])
	return true
}

// dictionary numbers values in the order in which they come. It has room for
// one more than a table takes.
type dictionary struct {
	size   int
	values [largeTable + 1]float64
	slots  [1 << slotBits]uint16 // a code plus one, or 0
}

const slotBits = 10

func (d *dictionary) code(value float64) uint8 {
	bits := math.Float64bits(value)
	slot := (bits ^ bits>>32) * multipliers[0] >> (64 - slotBits)
	for d.slots[slot] != 0 && d.values[d.slots[slot]-1] != value {
		slot = (slot + 1) % (1 << slotBits)
	}
	if d.slots[slot] == 0 {
		d.values[d.size] = value
		d.size++
		d.slots[slot] = uint16(d.size)
	}
	return uint8(d.slots[slot] - 1)
}
