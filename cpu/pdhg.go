package cpu

import (
	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// PDHG accepts an attempt by swapping vectors. Each point joins the sum while
// the next attempt reads it.
func (b *state) PDHG(op backend.PDHG) int {
	var owed backend.Scalars // the weight of z that Sum still lacks
	steps := 0
	for ; steps < op.Steps; steps++ {
		if b.err != nil {
			return op.Steps
		}
		if steps > 0 && op.Hurry != nil && op.Hurry() {
			break
		}
		columns, rows := b.attempt(&op, &owed)
		var rejected backend.Mask
		for m := range b.width {
			stepper := &op.Steppers[m]
			owed[m] = stepper.StepSize
			if !stepper.Decide(columns[kernel.Move][m], rows[kernel.Move][m], rows[kernel.Interaction][m], op.Constant) {
				owed[m] = 0
				rejected |= 1 << m
			}
		}
		if rejected != 1<<b.width-1 {
			b.accept(op.Z[backend.Columns], op.Trial[backend.Columns], rejected)
			b.accept(op.Z[backend.Rows], op.Trial[backend.Rows], rejected)
			b.accept(op.AX, op.TrialAX, rejected)
		}
	}
	for side, sum := range op.Sum {
		b.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: sum, A: sum, B: op.Z[side], Alpha: backend.All(1), Beta: owed})
	}
	return steps
}

func (b *state) attempt(op *backend.PDHG, owed *backend.Scalars) (columns, rows totals) {
	var tau, sigma kernel.Lanes
	for l := range kernel.Width {
		stepper := &op.Steppers[l&(b.width-1)]
		tau[l], sigma[l] = stepper.StepSize/stepper.PrimalWeight, stepper.StepSize*stepper.PrimalWeight
	}
	half := func(side backend.Side, src backend.Vector, length kernel.Lanes) pass {
		return pass{
			side: side, src: b.vector(src), kernel: b.kernels.PDHG[side], alpha: length, beta: b.lanes(owed),
			dst: b.vector(op.Trial[side]), a: b.vector(op.Z[side]), c: b.vector(op.Sum[side]), sums: 1 + int(side),
		}
	}
	b.pass = half(backend.Columns, op.Z[backend.Rows], tau)
	columns = b.sum()
	b.pass = half(backend.Rows, op.Trial[backend.Columns], sigma)
	b.pass.b, b.pass.d = b.vector(op.TrialAX), b.vector(op.AX)
	return columns, b.sum()
}

// accept makes the trial the current vector, for all but the rejected members.
func (b *state) accept(current, trial backend.Vector, rejected backend.Mask) {
	vectors := b.sides[current.Side].vectors
	copyMembers(vectors[trial.Index], vectors[current.Index], rejected)
	vectors[current.Index], vectors[trial.Index] = vectors[trial.Index], vectors[current.Index]
}
