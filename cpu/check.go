package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// The passes here run several kernels on each block while it is in the cache.

// magnitudes is the product with |A|.
var magnitudes = fold{kind: backend.PowerSum, exponent: 1}

// operands is the vectors of one kernel, cut to a block.
type operands struct{ dst, a, b, c, d []kernel.Lanes }

// apply runs a kernel of a fused pass, and puts its first sums in kept.
func (w *worker) apply(run func(*kernel.Operands), o operands, kept []kernel.Lanes) {
	w.Dst, w.A, w.B, w.C, w.D = o.dst, o.a, o.b, o.c, o.d
	clear(w.Sums[:len(kept)])
	run(&w.Operands)
	copy(kept, w.Sums[:])
}

// interaction sums move·(product − old).
func (b *state) interaction(w *worker, move, product, old, kept []kernel.Lanes) {
	metric := w.Metric
	w.Metric = ones
	w.apply(b.kernels.Inner, operands{a: move, b: zeros[:w.Groups], c: product, d: old}, kept)
	w.Metric = metric
}

// output returns a block's part of v, or if that is nil of the worker's spare space.
func (b *block) output(v []kernel.Lanes, spare *[blockGroups]kernel.Lanes) []kernel.Lanes {
	if v == nil {
		return spare[:b.to-b.from]
	}
	return b.of(v)
}

func (b *state) MeasuredStep(op backend.MeasuredStep, out *backend.StepSums) {
	const move, interaction, sums = 0, 1, 2
	out.Interaction = backend.Scalars{}
	for s, length := range [2]*backend.Scalars{&op.Tau, &op.Sigma} {
		if b.err != nil {
			return
		}
		side := backend.Side(s)
		state, anchor, next, moves := b.vector(op.State[s]), b.vector(op.Anchor[s]), b.vector(op.Next[s]), b.vector(op.Move[s])
		var ax []kernel.Lanes
		b.pass = pass{side: side, src: b.vector(op.State[1-s]), alpha: b.lanes(length), sums: interaction}
		if side == backend.Columns {
			b.pass.b = b.vector(op.ATY)
		} else if ax = b.vector(op.AX); ax != nil {
			b.pass.sums = sums
		}
		for l, count := range b.lanes(&op.SinceRestart) {
			count += float64(s)
			b.pass.beta[l] = count / (count + 1)
		}
		b.pass.fused = func(w *worker, block *block) {
			o := operands{block.of(state), block.of(anchor), w.B, block.output(next, &w.spare[0]), block.output(moves, &w.spare[1])}
			w.apply(b.kernels.MeasuredHalpern[s], o, block.sums[move:interaction])
			if ax != nil {
				b.interaction(w, o.d, o.b, block.of(ax), block.sums[interaction:sums])
			}
		}
		t := b.sum()
		copy(out.Move[s][:b.width], t[move][:])
		copy(out.Interaction[:b.width], t[interaction][:])
	}
}

// The sums of a check's pass, which begin with those of the kernel Residuals.
const (
	checkMoved = kernel.MaxSums + iota
	checkSize
	checkInteraction
	checkSums
)

func (b *state) Check(op backend.Check, out *backend.CheckSums) {
	if b.err != nil {
		return
	}
	var t [2]totals
	for s := range t {
		t[s] = b.checkSide(&op, backend.Side(s))
		copy(out.Moved[s][:b.width], t[s][checkMoved][:])
		copy(out.Size[s][:b.width], t[s][checkSize][:])
	}
	copy(out.Interaction[:b.width], t[backend.Columns][checkInteraction][:])
	b.storeResiduals(&t[backend.Columns], &t[backend.Rows], &out.Residuals)
	for s := 0; s < len(t) && op.Strict != nil; s++ {
		z, product := b.vector(op.Point.Z[s]), b.vector(op.Point.Product[s])
		b.pass = pass{
			side: backend.Side(s), src: b.vector(op.Scratch[1-s]), fold: magnitudes,
			alpha: b.lanes(&op.Strict.Floor[s]), beta: b.lanes(&op.Strict.Ceiling[s]),
			fused: func(w *worker, block *block) {
				w.apply(b.kernels.Violations[s], operands{a: block.of(z), b: block.of(product), c: w.B}, block.sums[:kernel.ViolationSums])
			},
		}
		b.sumViolations(&out.Violations[s])
	}
}

// checkSide also leaves in Scratch what the other side's sizes are the product with.
func (b *state) checkSide(op *backend.Check, s backend.Side) totals {
	z, product, move := b.vector(op.Point.Z[s]), b.vector(op.Point.Product[s]), b.vector(op.Move)
	anchor, unit, scratch := b.vector(op.Anchor[s]), b.vector(op.Unit[s]), b.vector(op.Scratch[s])
	size := b.kernels.Room
	b.pass = pass{side: s, src: b.vector(op.Point.Z[s.Other()]), sums: checkSums}
	if op.Strict != nil {
		b.pass.alpha = b.lanes(new(backend.All(op.Strict.Rounding)))
	}
	if s == backend.Rows {
		size, b.pass.b, b.pass.sums = b.kernels.Abs, product, checkInteraction
	}
	b.pass.fused = func(w *worker, block *block) {
		z, fresh := block.of(z), w.B
		if s == backend.Columns {
			b.interaction(w, block.of(move), fresh, block.of(product), block.sums[checkInteraction:checkSums])
			copy(block.of(product), fresh)
		}
		w.apply(b.kernels.Residuals[s], operands{a: z, b: fresh}, block.sums[:checkMoved])
		if unit != nil {
			w.apply(b.kernels.Moves, operands{a: z, b: block.of(anchor), c: block.of(unit)}, block.sums[checkMoved:checkInteraction])
		}
		if op.Strict != nil {
			w.apply(size, operands{dst: block.of(scratch), a: z}, nil)
		}
	}
	return b.sum()
}

// assign copies a block for some members.
func (b *state) assign(dst, src []kernel.Lanes, members backend.Mask) {
	if everyone := backend.Mask(1)<<b.width - 1; members&everyone == everyone {
		copy(dst, src)
	} else {
		copyMembers(dst, src, members&everyone)
	}
}

func (b *state) Restart(op backend.Restart) {
	keep, least, most := backend.All(op.Keep), backend.All(op.Least), backend.All(math.MaxFloat64)
	for s := 0; s < len(op.Z) && b.err == nil; s++ {
		z, state, anchor := b.vector(op.Z[s]), b.vector(op.State[s]), b.vector(op.Anchor[s])
		estimate, unit, weights := b.vector(op.Estimate[s]), b.vector(op.Unit[s]), b.vector(op.Weights[s])
		b.pass = pass{side: backend.Side(s), alpha: b.lanes(&keep), beta: b.lanes(&op.Share[s])}
		b.pass.fused = func(w *worker, block *block) {
			z, anchor := block.of(z), block.of(anchor)
			if estimate != nil {
				blend, estimate, unit := w.buffer[:w.Groups], block.of(estimate), block.of(unit)
				w.apply(b.kernels.Blend, operands{blend, z, anchor, unit, estimate}, nil)
				w.Alpha, w.Beta = b.lanes(&least), b.lanes(&most)
				w.apply(b.kernels.Clamp, operands{dst: blend, a: blend}, nil)
				b.assign(estimate, blend, op.Adapting)
				w.apply(b.kernels.Divide, operands{dst: block.of(weights), a: estimate, b: unit}, nil)
			}
			b.assign(anchor, z, op.Members)
			b.assign(block.of(state), z, op.Members)
		}
		if b.run(); estimate != nil {
			b.changed(op.Estimate[s])
			b.changed(op.Weights[s])
		}
	}
}

func (b *state) Precondition(op backend.Precondition) {
	for s := backend.Columns; s <= backend.Rows && b.err == nil; s++ {
		weights, metric := b.vector(op.Weights[s]), b.vector(s.Metric())
		b.pass = pass{side: s, src: b.vector(op.Weights[s.Other()]), fold: magnitudes}
		b.pass.fused = func(w *worker, block *block) {
			w.apply(b.kernels.Divide, operands{dst: w.B, a: block.of(weights), b: w.B}, nil)
			b.assign(block.of(metric), w.B, op.Members)
		}
		b.run()
		b.changed(s.Metric())
	}
}
