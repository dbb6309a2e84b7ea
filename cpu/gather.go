package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
)

// gather serves a matrix whose nonzeros are scattered over an operand too long for
// the cache, where each would wait for memory. Before a product, the operand is
// read a panel at a time, and each scattered nonzero gets a copy of its entry.
// The copies lie in the order of their use, so the product reads them as one
// stream for each panel. No sum changes.
type gatherBuffer struct {
	// entries[first[p]:first[p+1]] are the places in panel p that are copied.
	entries []uint16
	first   []int
}

const (
	// gatherParts is the number of runs of chunks that are gathered side by side.
	gatherParts = 64
	// The buffer pays if it takes at least 1/gatherShare of the nonzeros.
	gatherShare = 4
)

// newGatherBuffer points the scattered nonzeros to their copies, which follow the
// operand's own positions. It returns the zero buffer if that would not pay.
func (b *state) newGatherBuffer(chunks []*chunk, operand *order, nonzeros int) gatherBuffer {
	span, bits := operand.span(), b.cache.panelBits
	if b.width > 1 || span <= b.cache.entries {
		return gatherBuffer{}
	}
	eachMiss := func(part int, visit func(position *int32)) {
		run := chunks[part*len(chunks)/gatherParts : (part+1)*len(chunks)/gatherParts]
		b.cache.eachMiss(run, int32(operand.zero), visit)
	}
	panels := (span-1)>>bits + 1
	var next [gatherParts][]int // by panel: a count, and then a cursor
	b.pool.Each(gatherParts, func(_, part int) {
		counts := make([]int, panels)
		eachMiss(part, func(position *int32) { counts[*position>>bits]++ })
		next[part] = counts
	})
	first, total := make([]int, panels+1), 0
	for panel := range panels {
		for _, counts := range next {
			counts[panel], total = total, total+counts[panel]
		}
		first[panel+1] = total
	}
	if total*gatherShare <= nonzeros || total > math.MaxInt32-span {
		return gatherBuffer{}
	}
	entries := aligned.Allocate[uint16](total)
	b.pool.Each(gatherParts, func(_, part int) {
		eachMiss(part, func(position *int32) {
			at := &next[part][*position>>bits]
			entries[*at], *position = uint16(*position&(1<<bits-1)), int32(span+*at)
			*at++
		})
	})
	return gatherBuffer{entries, first}
}

// eachMiss visits the nonzeros that miss a direct-mapped cache, in which a line
// also fetches the next.
func (c cacheSizes) eachMiss(chunks []*chunk, padding int32, visit func(position *int32)) {
	lines, mask := make([]int32, c.lines), int32(c.lines-1)
	for _, chunk := range chunks {
		for k := range chunk.Index {
			for lane, position := range &chunk.Index[k] {
				line := position / kernel.Width
				if lines[line&mask] != line && lines[(line-1)&mask] != line-1 && position != padding {
					visit(&chunk.Index[k][lane])
				}
				lines[line&mask] = line
			}
		}
	}
}

// widen returns src followed by its ghosts and gathered copies, if it has any.
func (b *state) widen(p *pass) []kernel.Lanes {
	switch s := &b.sides[p.side]; {
	case s.gather.first != nil:
		b.pool.Run((*gatherJob)(b), len(s.gather.first)-1)
	case b.ranks != nil:
		copy(b.operand, p.src[:b.groups(b.sides[p.side.Other()].firstGhost())])
	default:
		return p.src
	}
	return b.operand
}

// gatherJob has a task for each panel.
type gatherJob state

func (j *gatherJob) Run(_, panel int) {
	b := (*state)(j)
	s, of := &b.sides[b.pass.side].gather, &b.sides[b.pass.side.Other()].order
	operand, from, to := kernel.Flat(b.operand), panel<<b.cache.panelBits, (panel+1)<<b.cache.panelBits
	if from < of.firstGhost() {
		copy(operand[from:], kernel.Flat(b.pass.src)[from:min(to, of.firstGhost())])
	}
	entries, values := s.entries[s.first[panel]:s.first[panel+1]], operand[from:]
	copies := operand[of.span()+s.first[panel]:][:len(entries)]
	for k, entry := range entries {
		copies[k] = values[entry]
	}
}
