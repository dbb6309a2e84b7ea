package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// findUniformBlocks finds, after a change to the model's vectors, what each block need not
// read: a vector that is uniform there, or upper bounds that equal the lower.
func (b *state) findUniformBlocks(s *side) {
	lower, upper := backend.ColLower.Index, backend.ColUpper.Index
	s.stale[upper] = s.stale[upper] || s.stale[lower]
	b.pool.Each(len(s.blocks), func(_, i int) {
		block := &s.blocks[i]
		for index, stale := range s.stale {
			if !stale {
				continue
			}
			switch values := block.of(s.vectors[index]); {
			case sameBits(values[1:], values):
				block.model[index] = kernel.Stream{Values: values}
			case index == upper && sameBits(values, block.of(s.vectors[lower])):
				block.model[index] = block.model[lower]
			default:
				block.model[index] = kernel.Stream{Values: values, Step: 1}
			}
		}
	})
	s.stale = [modelVectors]bool{}
}

// sameBits reports whether b starts with a.
func sameBits(a, b []kernel.Lanes) bool {
	other := kernel.Flat(b)
	for i, value := range kernel.Flat(a) {
		if math.Float64bits(value) != math.Float64bits(other[i]) {
			return false
		}
	}
	return true
}
