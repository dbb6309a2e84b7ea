package cpu

import (
	"math"
	"math/bits"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
)

// gatherRound serves a run of chunks whose nonzeros are scattered over an operand
// too long for the cache, where each would wait for memory. Before their product,
// the operand is read a panel at a time, and each scattered nonzero gets a copy of
// its entry. The copies lie in the order of their use, so the product reads them as
// one stream for each panel. No sum changes.
type gatherRound struct {
	from, to int
	// places[first[p]:first[p+1]] are the places in panel p that are copied.
	places [][kernel.Width]uint16
	first  []int
}

const (
	// The rounds take turns with one buffer. More would save memory, but each reads the operand.
	gatherRounds = 4
	// gatherParts is the number of runs of chunks that are planned side by side.
	gatherParts = 64
	// Gathering pays if it takes at least 1/gatherShare of the nonzeros.
	gatherShare = 4
)

// planGather points the scattered nonzeros to their copies, which follow the
// operand's own positions. It returns nil if that would not pay.
func (b *state) planGather(chunks []*chunk, operand *order, nonzeros int) []gatherRound {
	span, shift := operand.span(), b.cache.panelBits&31
	if b.width > 1 || span <= b.cache.entries {
		return nil
	}
	parts, panels := gatherParts, (span-1)>>shift+1
	firstChunk := func(part int) int { return part * len(chunks) / parts }
	// next is, by part and panel, a count and then a cursor. misses has a bit for each lane of a step.
	next, misses := make([][]int, parts), make([][]uint8, parts)
	b.pool.Each(parts, func(_, part int) {
		next[part] = make([]int, panels)
		misses[part] = b.cache.findMisses(chunks[firstChunk(part):firstChunk(part+1)], int32(operand.zero), next[part])
	})
	before := make([]int, parts+1)
	for part, counts := range next {
		before[part+1] = before[part]
		for _, count := range counts {
			before[part+1] += count
		}
	}
	total := before[parts]
	if total*gatherShare <= nonzeros || total+kernel.Width*panels > math.MaxInt32-span {
		return nil
	}
	var rounds []gatherRound
	placesOf := make([][][kernel.Width]uint16, parts)
	for from, to := 0, 1; from < parts; to++ {
		if to == parts || before[to]*gatherRounds > total*(len(rounds)+1) {
			first := startPanels(next[from:to])
			places := aligned.Allocate[[kernel.Width]uint16](first[panels])
			rounds = append(rounds, gatherRound{firstChunk(from), firstChunk(to), places, first})
			for ; from < to; from++ {
				placesOf[from] = places
			}
		}
	}
	b.pool.Each(parts, func(_, part int) {
		places, cursors, misses := placesOf[part], next[part], misses[part]
		for _, c := range chunks[firstChunk(part):firstChunk(part+1)] {
			for k := range c.Index {
				for lanes := misses[k]; lanes != 0; lanes &= lanes - 1 {
					position := &c.Index[k][bits.TrailingZeros8(lanes)]
					at := uint(cursors[*position>>shift])
					cursors[*position>>shift]++
					places[at/kernel.Width][at%kernel.Width], *position = uint16(*position&(1<<shift-1)), int32(span+int(at))
				}
			}
			misses = misses[len(c.Index):]
			if c.Table != nil {
				c.product = b.kernels.ProductCodedScattered
			} else if c.Steps == nil {
				c.product = b.kernels.ProductScattered
			}
		}
	})
	return rounds
}

// startPanels turns counts, by part and panel, into cursors, and returns the group
// at which each panel starts.
func startPanels(counts [][]int) (first []int) {
	first = make([]int, len(counts[0])+1)
	for panel := range counts[0] {
		at := kernel.Width * first[panel]
		for _, counts := range counts {
			counts[panel], at = at, at+counts[panel]
		}
		first[panel+1] = roundUp(at) / kernel.Width
	}
	return first
}

// findMisses marks and counts the nonzeros that miss a direct-mapped cache, in which
// a line also fetches the next. It has no branch on them, as none could be predicted.
func (c cacheSizes) findMisses(chunks []*chunk, padding int32, byPanel []int) (misses []uint8) {
	lines, mask, shift := make([]int32, c.lines), int32(c.lines-1), c.panelBits&31
	steps := 0
	for _, chunk := range chunks {
		steps += len(chunk.Index)
	}
	misses = make([]uint8, 0, steps)
	differ := func(a, b int32) uint32 { return uint32((a^b)|-(a^b)) >> 31 }
	for _, chunk := range chunks {
		for k := range chunk.Index {
			var lanes uint32
			for lane, position := range &chunk.Index[k] {
				line := int32(uint32(position) / kernel.Width)
				miss := differ(lines[line&mask], line) & differ(lines[(line-1)&mask], line-1) & differ(position, padding)
				lines[line&mask] = line
				byPanel[position>>shift] += int(miss)
				lanes |= miss << lane
			}
			misses = append(misses, uint8(lanes))
		}
	}
	return misses
}

// withGhosts returns src, followed by its ghosts if it has any.
func (b *state) withGhosts(p *pass) []kernel.Lanes {
	if b.ranks == nil {
		return p.src
	}
	copy(b.operand, p.src[:b.groups(b.sides[p.side.Other()].firstGhost())])
	return b.operand
}

// foldInRounds does the chunks of b.pass on a side that gathers.
func (b *state) foldInRounds(s *side) {
	p := &b.pass
	job := gatherJob{state: b, src: p.src}
	p.src = b.operand
	for r := range s.gather {
		job.round = &s.gather[r]
		b.pool.Run(&job, len(job.round.first)-1)
		job.src, p.firstChunk = nil, job.round.from
		b.pool.Run((*foldJob)(b), job.round.to-job.round.from)
	}
}

// gatherJob has a task for each panel. It first copies src to the operand, unless that is nil.
type gatherJob struct {
	*state
	round *gatherRound
	src   []kernel.Lanes
}

func (j *gatherJob) Run(_, panel int) {
	of := &j.sides[j.pass.side.Other()].order
	operand, from, to := kernel.Flat(j.operand), panel<<j.cache.panelBits, (panel+1)<<j.cache.panelBits
	if j.src != nil && from < of.firstGhost() {
		copy(operand[from:], kernel.Flat(j.src)[from:min(to, of.firstGhost())])
	}
	first := j.round.first[panel:]
	j.kernels.Gather(j.round.places[first[0]:first[1]], operand[from:], j.operand[of.span()/kernel.Width+first[0]:])
}
