package cpu

import (
	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// pass is one sweep over a side: for each block, a fold of the matrix if there
// is a src, and then a kernel, if any.
type pass struct {
	side backend.Side

	// The fold of src lands in b, or in the worker's buffer if b is nil.
	src  []kernel.Lanes
	fold fold
	// firstChunk is where a foldJob starts.
	firstChunk int

	kernel func(*kernel.Operands)
	// fused, unless nil, takes the place of kernel and its operands.
	fused fused
	// A nil operand reads as zeros.
	dst, a, b, c, d []kernel.Lanes
	alpha, beta     kernel.Lanes
	// skip is the members whose dst is left alone.
	skip backend.Mask
	// unweighted replaces the metric by ones.
	unweighted bool
	// sums is the number of the kernel's Sums that are kept. The last maxima of
	// them are maxima.
	sums, maxima int
}

// worker is one thread's scratch space.
type worker struct {
	buffer [blockGroups]kernel.Lanes
	// spare takes the results of a fused pass that nobody wants.
	spare [2][blockGroups]kernel.Lanes
	kernel.Operands
	// A chunk whose entries a fold has changed.
	slices kernel.Slices
	table  [largeTable]float64
}

var (
	zeros [blockGroups]kernel.Lanes
	ones  = kernel.Stream{Values: []kernel.Lanes{{1, 1, 1, 1, 1, 1, 1, 1}}}
)

// run does b.pass. The long rows come last, as they need all their pieces.
func (b *state) run() {
	p, s := &b.pass, &b.sides[b.pass.side]
	if b.ranks != nil && p.src != nil && b.err == nil {
		b.err = b.ranks.share(p.side.Other(), p.src, p.fold)
	}
	if b.err != nil {
		return
	}
	if s.stale != [modelVectors]bool{} {
		b.findUniformBlocks(s)
	}
	if p.src == nil {
		b.pool.Run((*blockJob)(b), len(s.blocks))
		return
	}
	if s.gather != nil {
		b.foldInRounds(s)
	} else {
		p.src = b.withGhosts(p)
		b.pool.Run((*foldJob)(b), len(s.splitRows)+len(s.blocks)-s.longBlocks)
	}
	b.pool.Run((*blockJob)(b), s.longBlocks)
}

// foldJob has a task for each chunk.
type foldJob state

func (j *foldJob) Run(worker, task int) {
	b := (*state)(j)
	task += b.pass.firstChunk
	if s := &b.sides[b.pass.side]; task < len(s.splitRows) {
		b.foldPieces(b.workers[worker], s, &s.splitRows[task])
	} else {
		(*blockJob)(b).Run(worker, task-len(s.splitRows)+s.longBlocks)
	}
}

// blockJob has a task for each block.
type blockJob state

func (j *blockJob) Run(worker, task int) {
	b := (*state)(j)
	p, w, s := &b.pass, b.workers[worker], &b.sides[b.pass.side]
	block := &s.blocks[task]
	w.B = block.of(p.b)
	if p.src != nil {
		if p.b == nil {
			w.B = w.buffer[:block.to-block.from]
		}
		if task < s.longBlocks {
			b.joinPieces(s, block, w.B)
		} else {
			b.foldChunk(w, &block.chunk, w.B)
		}
	}
	if p.kernel != nil || p.fused != nil {
		b.runKernel(w, block)
	}
}

func (b *block) of(v []kernel.Lanes) []kernel.Lanes {
	if v == nil {
		return zeros[:b.to-b.from]
	}
	return v[b.from:b.to]
}

func (b *state) runKernel(w *worker, block *block) {
	p := &b.pass
	w.Groups, w.Alpha, w.Beta = block.to-block.from, p.alpha, p.beta
	w.Lower, w.Upper = block.model[backend.ColLower.Index], block.model[backend.ColUpper.Index]
	w.Cost, w.Metric = block.model[backend.Cost.Index], block.model[backend.ColMetric.Index]
	if p.fused != nil {
		p.fused.run(b, w, block)
		return
	}
	w.Dst, w.A, w.C, w.D = block.of(p.dst), block.of(p.a), block.of(p.c), block.of(p.d)
	if p.unweighted {
		w.Metric = ones
	}
	if p.skip != 0 {
		w.Dst = w.buffer[:w.Groups]
	}
	clear(w.Sums[:p.sums])
	p.kernel(&w.Operands)
	copy(block.sums[:p.sums], w.Sums[:])
	if p.skip != 0 {
		copyMembers(block.of(p.dst), w.Dst, ^p.skip)
	}
}

// copyMembers copies some members of vectors that hold eight.
func copyMembers(dst, src []kernel.Lanes, members backend.Mask) {
	for l := range kernel.Width {
		if members.Has(l) {
			for g := range dst {
				dst[g][l] = src[g][l]
			}
		}
	}
}

// lanes spreads the members' scalars over the lanes.
func (b *state) lanes(s *backend.Scalars) (lanes kernel.Lanes) {
	for l := range lanes {
		lanes[l] = s[l&(b.width-1)]
	}
	return lanes
}

// mostSums is the most that one pass takes.
const mostSums = checkSums

// totals holds the sums of a pass, by member.
type totals [mostSums]kernel.Lanes

// sum runs the pass and adds up its sums, over the ranks too.
func (b *state) sum() (t totals) {
	if b.run(); b.err != nil {
		return t
	}
	blocks, added := b.sides[b.pass.side].blocks, b.pass.sums-b.pass.maxima
	for k := range b.pass.sums {
		join := fold{}
		if k >= added {
			join.kind = backend.MaxEntry
		}
		for i := range blocks {
			for l, v := range &blocks[i].sums[k] {
				t[k][l] = join.join(t[k][l], v)
			}
		}
		if b.width == 1 {
			t[k][0] = join.joinLanes(&t[k])
		}
	}
	if b.ranks != nil {
		b.err = b.ranks.reduce(&t, added, b.pass.sums)
	}
	return t
}
