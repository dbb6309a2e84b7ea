package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// The sums of a stepPass.
const stepMove, stepInteraction, stepSums = 0, 1, 2

// stepPass is half of a MeasuredStep. Any of the last three may be nil.
type stepPass struct{ state, anchor, next, move, ax []kernel.Lanes }

func (p *stepPass) run(b *state, w *worker, block *block) {
	o := operands{block.of(p.state), block.of(p.anchor), w.B, block.output(p.next, &w.spare[0]), block.output(p.move, &w.spare[1])}
	w.apply(b.kernels.MeasuredHalpern[b.pass.side], o, block.sums[stepMove:stepInteraction])
	if p.ax != nil {
		b.interaction(w, o.d, o.b, block.of(p.ax), block.sums[stepInteraction:stepSums])
	}
}

func (b *state) MeasuredStep(op backend.MeasuredStep, out *backend.StepSums) {
	for s, length := range [2]*backend.Scalars{&op.Tau, &op.Sigma} {
		if b.err != nil {
			return
		}
		p := &b.fused.step
		*p = stepPass{state: b.vector(op.State[s]), anchor: b.vector(op.Anchor[s]), next: b.vector(op.Next[s]), move: b.vector(op.Move[s])}
		b.pass = pass{side: backend.Side(s), src: b.vector(op.State[1-s]), fused: p, alpha: b.lanes(length), sums: stepInteraction}
		if b.pass.side == backend.Columns {
			b.pass.b = b.vector(op.ATY)
		} else if p.ax = b.vector(op.AX); p.ax != nil {
			b.pass.sums = stepSums
		}
		for l, count := range b.lanes(&op.SinceRestart) {
			count += float64(s)
			b.pass.beta[l] = count / (count + 1)
		}
		t := b.sum()
		copy(out.Move[s][:b.width], t[stepMove][:])
		copy(out.Interaction[:b.width], t[stepInteraction][:])
	}
}

// The sums of a checkPass, which begin with those of the kernel Residuals.
const (
	checkMoved = kernel.MaxSums + iota
	checkSize
	checkInteraction
	checkSums
)

// checkPass is one side of a Check, without its violations. Unless sized is nil, it
// gets what the other side's sizes are the product with: Room(x) or |y|.
type checkPass struct{ z, product, move, anchor, unit, sized []kernel.Lanes }

func (p *checkPass) run(b *state, w *worker, block *block) {
	z, product, size := block.of(p.z), w.B, b.kernels.Abs
	if b.pass.side == backend.Columns {
		b.interaction(w, block.of(p.move), product, block.of(p.product), block.sums[checkInteraction:checkSums])
		copy(block.of(p.product), product)
		size = b.kernels.Room
	}
	w.apply(b.kernels.Residuals[b.pass.side], operands{a: z, b: product}, block.sums[:checkMoved])
	if p.unit != nil {
		w.apply(b.kernels.Moves, operands{a: z, b: block.of(p.anchor), c: block.of(p.unit)}, block.sums[checkMoved:checkInteraction])
	}
	if p.sized != nil {
		w.apply(size, operands{dst: block.of(p.sized), a: z}, nil)
	}
}

// violationsPass measures a point's violations beside the sizes that its product gives.
type violationsPass struct{ z, product []kernel.Lanes }

func (p *violationsPass) run(b *state, w *worker, block *block) {
	w.apply(b.kernels.Violations[b.pass.side], operands{a: block.of(p.z), b: block.of(p.product), c: w.B}, block.sums[:kernel.ViolationSums])
}

func (b *state) Check(op backend.Check, out *backend.CheckSums) {
	if b.err != nil {
		return
	}
	z, products, strict := op.Point.Z, op.Point.Product, op.Strict
	var t [2]totals
	for s := range t {
		p := &b.fused.check
		*p = checkPass{b.vector(z[s]), b.vector(products[s]), b.vector(op.Move), b.vector(op.Anchor[s]), b.vector(op.Unit[s]), nil}
		b.pass = pass{side: backend.Side(s), src: b.vector(z[1-s]), fused: p, sums: checkSums}
		if b.pass.side == backend.Rows {
			b.pass.b, b.pass.sums = p.product, checkInteraction
		}
		if strict != nil {
			p.sized, b.pass.alpha = b.vector(op.Scratch[s]), allLanes(strict.Rounding)
		}
		t[s] = b.sum()
		copy(out.Moved[s][:b.width], t[s][checkMoved][:])
		copy(out.Size[s][:b.width], t[s][checkSize][:])
	}
	copy(out.Interaction[:b.width], t[backend.Columns][checkInteraction][:])
	b.storeResiduals(&t[backend.Columns], &t[backend.Rows], &out.Residuals)
	for s := 0; s < len(t) && strict != nil; s++ {
		b.fused.violations = violationsPass{b.vector(z[s]), b.vector(products[s])}
		b.pass = pass{
			side: backend.Side(s), src: b.vector(op.Scratch[1-s]), fold: magnitudes, fused: &b.fused.violations,
			alpha: b.lanes(&strict.Floor[s]), beta: b.lanes(&strict.Ceiling[s]),
		}
		b.sumViolations(&out.Violations[s])
	}
}

// restartPass is one side of a Restart, with Keep in α and Share in β.
type restartPass struct {
	z, state, anchor, estimate, unit, weights []kernel.Lanes
	members, adapting                         backend.Mask
	least                                     float64
}

func (p *restartPass) run(b *state, w *worker, block *block) {
	z, anchor := block.of(p.z), block.of(p.anchor)
	if p.estimate != nil {
		blend, estimate, unit := w.buffer[:w.Groups], block.of(p.estimate), block.of(p.unit)
		w.apply(b.kernels.Blend, operands{blend, z, anchor, unit, estimate}, nil)
		w.Alpha, w.Beta = allLanes(p.least), allLanes(math.MaxFloat64)
		w.apply(b.kernels.Clamp, operands{dst: blend, a: blend}, nil)
		b.assign(estimate, blend, p.adapting)
		w.apply(b.kernels.Divide, operands{dst: block.of(p.weights), a: estimate, b: unit}, nil)
	}
	b.assign(anchor, z, p.members)
	b.assign(block.of(p.state), z, p.members)
}

func (b *state) Restart(op backend.Restart) {
	for s := 0; s < len(op.Z) && b.err == nil; s++ {
		b.fused.restart = restartPass{
			z: b.vector(op.Z[s]), state: b.vector(op.State[s]), anchor: b.vector(op.Anchor[s]),
			estimate: b.vector(op.Estimate[s]), unit: b.vector(op.Unit[s]), weights: b.vector(op.Weights[s]),
			members: op.Members, adapting: op.Adapting, least: op.Least,
		}
		b.pass = pass{side: backend.Side(s), fused: &b.fused.restart, alpha: allLanes(op.Keep), beta: b.lanes(&op.Share[s])}
		if b.run(); op.Estimate[s] != backend.None {
			b.changed(op.Estimate[s])
			b.changed(op.Weights[s])
		}
	}
}

// metricPass is one side of a Precondition.
type metricPass struct {
	weights, metric []kernel.Lanes
	members         backend.Mask
}

func (p *metricPass) run(b *state, w *worker, block *block) {
	w.apply(b.kernels.Divide, operands{dst: w.B, a: block.of(p.weights), b: w.B}, nil)
	b.assign(block.of(p.metric), w.B, p.members)
}

func (b *state) Precondition(op backend.Precondition) {
	for s := backend.Columns; s <= backend.Rows && b.err == nil; s++ {
		b.fused.metric = metricPass{b.vector(op.Weights[s]), b.vector(s.Metric()), op.Members}
		b.pass = pass{side: s, src: b.vector(op.Weights[s.Other()]), fold: magnitudes, fused: &b.fused.metric}
		b.run()
		b.changed(s.Metric())
	}
}
