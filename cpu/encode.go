package cpu

import (
	"math"
	"slices"
	"unsafe"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
)

// encoder is one worker's means to store each chunk in the form that is fastest
// to multiply by. No form changes a sum.
type encoder struct {
	// index and values hold the chunk in full.
	index  [][kernel.Width]int32
	values []kernel.Lanes

	steps  []kernel.Step
	shapes pooled[[kernel.Width]int32]
	groups pooled[kernel.Lanes]
	codes  [][kernel.Width]uint8

	// free is what is left of a slab, in which the worker's chunks lie side by side.
	free      []byte
	slabBytes int
}

// The bytes of a step in each form. A shaped one has its share of the pools too.
const (
	indexBytes, valueBytes  = 4 * kernel.Width, 8 * kernel.Width
	codedBytes, shapedBytes = indexBytes + kernel.Width, 8
)

// reset makes a chunk of so many steps, all padding.
func (e *encoder) reset(steps int) {
	e.index, e.values = slices.Grow(e.index[:0], steps)[:steps], slices.Grow(e.values[:0], steps)[:steps]
	const p = paddingEntry
	for k := range e.index {
		e.index[k] = [kernel.Width]int32{p, p, p, p, p, p, p, p}
	}
	clear(e.values)
}

// encode stores the chunk that is in e.
func (l *layout) encode(e *encoder, c *chunk) {
	switch kernels := l.state.kernels; {
	case l.state.width > 1:
		c.Index, c.Values, c.product = keep(e, e.index), keep(e, e.values), kernels.ProductWide
	case l.shape(e):
		c.Steps, c.Shapes, c.Values = keep(e, e.steps), keep(e, e.shapes.all), keep(e, e.groups.all)
		c.product = kernels.ProductShaped
	case e.code(c, l.tableSize()):
		c.Index, c.product = keep(e, e.index), kernels.ProductCoded
		if len(c.Table) == kernel.SmallTable && kernels.ProductSmall != nil {
			c.product = kernels.ProductSmall
		}
	default:
		c.Index, c.Values, c.product = keep(e, e.index), keep(e, e.values), kernels.Product
	}
}

// keep copies v to the slab.
func keep[T any](e *encoder, v []T) []T {
	if len(v) == 0 {
		return nil
	}
	size := (len(v)*int(unsafe.Sizeof(v[0])) + valueBytes - 1) &^ (valueBytes - 1)
	if len(e.free) < size {
		e.free = aligned.Allocate[byte](max(size, e.slabBytes))
	}
	kept := unsafe.Slice((*T)(unsafe.Pointer(&e.free[0])), len(v))
	e.free = e.free[size:]
	copy(kept, v)
	return kept
}

var (
	adjacent = [kernel.Width]int32{0, 1, 2, 3, 4, 5, 6, 7}
	same     [kernel.Width]int32
)

// shape turns the chunk into steps, and reports whether they are its best form. In a
// model that loops over periods or places, eight neighbouring rows mostly have the
// same values, in neighbouring columns or in one.
func (l *layout) shape(e *encoder) bool {
	// The shapes without a gather come twice: see below.
	e.shapes.all, e.groups.all = append(e.shapes.all[:0], adjacent, same, adjacent, same), e.groups.all[:0]
	e.steps = slices.Grow(e.steps[:0], len(e.index))[:len(e.index)]
	gathers := 0
	for k := range e.steps {
		at, values := &e.index[k], &e.values[k]
		step := kernel.Step{Base: min(at[0], at[1], at[2], at[3], at[4], at[5], at[6], at[7])}
		var offsets [kernel.Width]int32
		var shapeHash, valueHash uint64
		var fromAdjacent, fromSame int32
		for lane := range offsets {
			offset := at[lane] - step.Base
			offsets[lane], fromAdjacent, fromSame = offset, fromAdjacent|(offset^int32(lane)), fromSame|offset
			shapeHash += uint64(offset) * multipliers[lane]
			bits := math.Float64bits(values[lane])
			valueHash += (bits ^ bits>>32) * multipliers[lane]
		}
		switch {
		case fromAdjacent == 0:
			step.Shape = kernel.Adjacent
		case fromSame == 0:
			step.Shape = kernel.Same
		default:
			step.Shape = e.shapes.place(&offsets, shapeHash)
			gathers++
		}
		step.Values = e.groups.place(values, valueHash)
		if e.steps[k] = step; k == trialSteps && gathers > k-k/8 && !l.poolsPay(e, 3*k/2) {
			return false
		}
	}
	if 2*gathers <= len(e.steps) {
		return true
	}
	// Among gathers, the branch to a rare shortcut would be mispredicted.
	for k := range e.steps {
		if e.steps[k].Shape <= kernel.Same {
			e.steps[k].Shape += 2
		}
	}
	return l.poolsPay(e, len(e.steps))
}

// A chunk whose first trialSteps come nowhere near paying is not tried further.
const trialSteps = 128

// poolsPay reports whether so many steps that gather are faster with these pools than in full.
func (l *layout) poolsPay(e *encoder, steps int) bool {
	bytes := shapedBytes*steps + indexBytes*len(e.shapes.all) + valueBytes*len(e.groups.all)
	scattered := l.columns.span() > l.state.cache.entries && 2*len(e.shapes.all) > steps
	return !scattered && l.a.Nonzeros() > l.state.cache.ownNonzeros && bytes <= (codedBytes+shapedBytes)*steps
}

// multipliers are odd, and otherwise arbitrary.
var multipliers = [kernel.Width]uint64{
	0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0xd6e8feb86659fd93,
	0xa0761d6478bd642f, 0xe7037ed1a0b428db, 0x8ebc6af09c88c6e3, 0x589965cc75374cc3,
}

// pooled holds values, most of them once. It remembers the last for each hash.
type pooled[T comparable] struct {
	all  []T
	last [1 << slotBits]uint16
}

func (p *pooled[T]) place(v *T, hash uint64) uint16 {
	slot := &p.last[hash>>(64-slotBits)]
	if int(*slot) >= len(p.all) || p.all[*slot] != *v {
		*slot = uint16(len(p.all))
		p.all = append(p.all, *v)
	}
	return *slot
}
