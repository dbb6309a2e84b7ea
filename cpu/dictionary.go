package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
)

// largeTable is the number of values that a byte can stand for.
const largeTable = 256

// tableSize returns the most distinct values for which a chunk stores a byte
// for each entry in place of the value.
func (b *state) tableSize(cached bool) int {
	switch {
	case b.width > 1:
		return 0
	case !cached:
		return largeTable
	case b.kernels.ProductSmall != nil:
		return kernel.SmallTable
	}
	return 0
}

// distinctValues returns a chunk's table, or nil if it would exceed the limit.
func (l *layout) distinctValues(c *chunk, split bool, limit int) []float64 {
	if limit == 0 {
		return nil
	}
	var d dictionary
	l.lanes(c, split, func(_, _ int, entries span, stride int64) {
		for k := entries.from; k < entries.to && d.size <= limit; k += stride {
			d.code(l.a.Values[k])
		}
	})
	if d.size > limit {
		return nil
	}
	table := make([]float64, max(d.size, kernel.SmallTable))
	copy(table, d.values[:d.size])
	return table
}

// allocateEntries gives the chunks adjacent memory, and the kernel that reads it.
func (b *state) allocateEntries(chunks []*chunk) {
	steps := make([]int, len(chunks))
	var coded, stored int
	for i, c := range chunks {
		for _, length := range c.Lengths {
			steps[i] += int(length)
		}
		if c.Table != nil {
			coded += steps[i]
		} else {
			stored += steps[i]
		}
	}
	index := aligned.Allocate[[kernel.Width]int32](coded + stored)
	codes, values := aligned.Allocate[[kernel.Width]uint8](coded), aligned.Allocate[kernel.Lanes](stored)
	for i, c := range chunks {
		c.Index, index = index[:steps[i]], index[steps[i]:]
		if c.Table != nil {
			c.Codes, codes = codes[:steps[i]], codes[steps[i]:]
		} else {
			c.Values, values = values[:steps[i]], values[steps[i]:]
		}
		switch {
		case b.width > 1:
			c.product = b.kernels.ProductWide
		case c.Table == nil:
			c.product = b.kernels.Product
		case len(c.Table) == kernel.SmallTable && b.kernels.ProductSmall != nil:
			c.product = b.kernels.ProductSmall
		default:
			c.product = b.kernels.ProductCoded
		}
	}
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
	const golden = 0x9e3779b97f4a7c15
	bits := math.Float64bits(value)
	slot := (bits ^ bits>>32) * golden >> (64 - slotBits)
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
