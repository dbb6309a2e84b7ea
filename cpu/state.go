package cpu

import (
	"context"
	"errors"
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/cpu/internal/pool"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/lp"
)

// state is an open backend. Its operations run when they are called.
type state struct {
	device
	// spec is kept for Restrict, if that can be.
	spec backend.Spec
	// width is 1, when the lanes of a group are entries, or else kernel.Width,
	// when they are members.
	width   int
	pool    *pool.Pool
	sides   [2]side
	workers []*worker
	pass    pass
	fused   fusedPasses
	ranks   *ranks
	// operand has room for a vector of either side, its ghosts and its gathered copies.
	operand []kernel.Lanes
	err     error
}

// side holds the vectors of the rows or of the columns, and the matrix whose
// product lands there.
type side struct {
	order
	matrix
	// vectors are in the side's order. Past the entries each has zeros, or ones
	// for the metric, up to the end of the group that holds order.zero.
	vectors [][]kernel.Lanes
	memory  []kernel.Lanes
	// stale marks the model's vectors that changed since blocks looked at them.
	stale [modelVectors]bool
	// hollow marks the bounds whose uniform blocks may not be in vectors, and operand
	// those that an operation has named, which never are again.
	hollow, operand [modelVectors]bool
}

// modelVectors bounds the indices of the model's vectors.
const modelVectors = 5

func (b *state) upload(ctx context.Context, spec backend.Spec) error {
	if err := b.layOut(ctx, spec); err != nil {
		return err
	}
	for s := range b.sides {
		b.allocateVectors(backend.Side(s), spec.Vectors.Count(backend.Side(s)))
	}
	for range b.pool.Workers() {
		b.workers = append(b.workers, new(worker))
	}
	b.allocateOperand(spec.Ranks != nil)
	if spec.Ranks != nil {
		b.ranks = newRanks(b, spec)
	}
	return ctx.Err()
}

// mostSlabBytes bounds the memory that an encoder leaves unused.
const mostSlabBytes = 32 << 20

// layOut builds each side's order and matrix.
func (b *state) layOut(ctx context.Context, spec backend.Spec) error {
	matrices := [2]*lp.Matrix{backend.Rows: spec.A}
	if spec.Ranks != nil {
		matrices[backend.Columns] = spec.Ranks.AT
	} else {
		transpose, err := parallel.Transpose(ctx, b.pool.Workers(), (*parallel.Matrix)(spec.A))
		if err != nil {
			return err
		}
		defer transpose.Discard()
		matrices[backend.Columns] = (*lp.Matrix)(&transpose)
	}
	for s := range b.sides {
		b.sides[s].order = b.newOrder(matrices[s], spec.Ghosts(backend.Side(s)))
	}
	encoders := make([]encoder, b.pool.Workers())
	for i := range encoders {
		encoders[i].slabBytes = min(4*spec.A.Nonzeros()/len(encoders), mostSlabBytes)
	}
	for s := range b.sides {
		layout := layout{state: b, a: matrices[s], rows: &b.sides[s].order, columns: &b.sides[1-s].order}
		if err := layout.build(ctx, &b.sides[s].matrix, encoders); err != nil {
			return err
		}
		aligned.Discard(b.sides[s].entry)
		b.sides[s].entry = nil
	}
	return nil
}

// rangeEntries is the share of a plain loop that is worth a task.
const rangeEntries = 1 << 14

// inRanges shares a loop among the workers.
func (b *state) inRanges(entries int, do func(from, to int)) {
	b.pool.Each(entries/rangeEntries+1, func(_, k int) { do(k*rangeEntries, min((k+1)*rangeEntries, entries)) })
}

func (b *state) allocateVectors(of backend.Side, count int) {
	s := &b.sides[of]
	// An odd number of groups keeps the vectors from sharing cache sets.
	groups := b.groups(s.firstGhost()) | 1
	s.memory = aligned.Allocate[kernel.Lanes](count * groups)
	s.vectors = make([][]kernel.Lanes, count+1)
	for i := range count {
		s.vectors[i+1] = s.memory[i*groups:][:groups:groups]
	}
	for _, v := range modelOf[of] {
		b.changed(v)
	}
}

func (b *state) allocateOperand(onRanks bool) {
	size := 0
	for s := range b.sides {
		span := b.sides[1-s].span()
		if onRanks {
			size = max(size, span)
		}
		for _, round := range b.sides[s].gather {
			size = max(size, span+kernel.Width*len(round.places))
		}
	}
	b.operand = aligned.Allocate[kernel.Lanes](b.groups(size))
}

var modelOf = [2][]backend.Vector{
	backend.Columns: {backend.ColLower, backend.ColUpper, backend.ColMetric, backend.Cost},
	backend.Rows:    {backend.RowLower, backend.RowUpper, backend.RowMetric},
}

// groups returns the number of groups that a multiple of 8 entries fills.
func (b *state) groups(entries int) int { return entries * b.width / kernel.Width }

// vector returns nil for backend.None.
func (b *state) vector(v backend.Vector) []kernel.Lanes {
	s := &b.sides[v.Side]
	if v.Index < modelVectors {
		s.operand[v.Index] = true
	}
	return s.whole(v.Index)
}

// changed restores the padding of a vector, and notes a change to the model.
func (b *state) changed(v backend.Vector) {
	s := &b.sides[v.Side]
	padding := kernel.Flat(s.vectors[v.Index])[s.size()*b.width : s.zero*b.width]
	clear(padding)
	if v == v.Side.Metric() {
		for i := range padding {
			padding[i] = 1
		}
	}
	if v.Index <= len(modelOf[v.Side]) {
		s.stale[v.Index] = true
	}
}

func (b *state) Write(v backend.Vector, member int, values []float64) {
	if b.err != nil {
		return
	}
	flat, position := kernel.Flat(b.sides[v.Side].whole(v.Index)), b.sides[v.Side].position
	b.inRanges(len(position), func(from, to int) {
		for i := from; i < to; i++ {
			// A vector of zeros, as bounds and costs often are, then takes no memory.
			if stored, value := &flat[int(position[i])*b.width+member], values[i]; math.Float64bits(value) != 0 || math.Float64bits(*stored) != 0 {
				*stored = value
			}
		}
	})
	b.changed(v)
}

func (b *state) Read(v backend.Vector, member int, values []float64) {
	if b.err != nil {
		return
	}
	// Memory peaks while the host checks a point, and the operand is idle then.
	aligned.Discard(b.operand[min(len(b.operand), b.groups(max(b.sides[0].span(), b.sides[1].span()))):])
	flat, position := kernel.Flat(b.vector(v)), b.sides[v.Side].position
	b.inRanges(len(position), func(from, to int) {
		for i := from; i < to; i++ {
			values[i] = flat[int(position[i])*b.width+member]
		}
	})
}

func (b *state) Discard(v backend.Vector) {
	if b.err == nil {
		aligned.Discard(b.sides[v.Side].vectors[v.Index])
	}
}

func (b *state) Sync() error { return b.err }

func (b *state) Close() error {
	b.pool.Close()
	for s := range b.sides {
		aligned.Discard(b.sides[s].memory)
	}
	b.sides, b.operand, b.ranks, b.fused = [2]side{}, nil, nil, fusedPasses{}
	if b.err == nil {
		b.err = errors.New("the CPU backend is closed")
	}
	return nil
}
