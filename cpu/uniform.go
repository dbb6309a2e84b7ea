package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
)

// findUniformBlocks finds, after a change to the model's vectors, what each block need not
// read: a vector that is uniform there, or upper bounds that equal the lower.
func (b *state) findUniformBlocks(s *side) {
	lower, upper := backend.ColLower.Index, backend.ColUpper.Index
	bounds := s.stale[upper] || s.stale[lower]
	if s.stale[lower], s.stale[upper] = bounds, bounds; bounds {
		s.whole(lower)
		s.whole(upper)
	}
	b.pool.Run((*uniformJob)(s), len(s.blocks))
	s.stale = [modelVectors]bool{}
	if bounds {
		s.hollowOut(lower)
		s.hollowOut(upper)
	}
}

// uniformJob has a task for each block.
type uniformJob side

func (s *uniformJob) Run(_, i int) {
	lower, upper := backend.ColLower.Index, backend.ColUpper.Index
	block := &s.blocks[i]
	for index, stale := range s.stale {
		if !stale {
			continue
		}
		switch values := block.of(s.vectors[index]); {
		case sameBits(values[1:], values):
			block.uniform[index][0] = values[0]
			block.model[index] = kernel.Stream{Values: block.uniform[index][:]}
		case index == upper && sameBits(values, block.of(s.vectors[lower])):
			block.model[index] = block.model[lower]
		default:
			block.model[index] = kernel.Stream{Values: values, Step: 1}
		}
	}
}

// hollowOut frees the runs of uniform blocks in a vector that only kernels read.
// In most large models, that is nearly all of the bounds.
func (s *side) hollowOut(index int) {
	if s.operand[index] {
		return
	}
	s.hollow[index] = true
	from := 0
	for i := range s.blocks {
		if block := &s.blocks[i]; block.model[index].Step != 0 {
			from = block.to
		} else if i+1 == len(s.blocks) || s.blocks[i+1].model[index].Step != 0 {
			aligned.Discard(s.vectors[index][from:block.to])
		}
	}
}

// whole returns a vector with every block in it.
func (s *side) whole(index int) []kernel.Lanes {
	if index < modelVectors && s.hollow[index] {
		s.hollow[index] = false
		for i := range s.blocks {
			// Discarded memory is zeros or unchanged, so zeros need no writing.
			if block := &s.blocks[i]; block.model[index].Step == 0 && !sameBits(block.model[index].Values, zeros[:]) {
				for g := block.from; g < block.to; g++ {
					s.vectors[index][g] = block.model[index].Values[0]
				}
			}
		}
	}
	return s.vectors[index]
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
