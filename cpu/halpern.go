package cpu

import "github.com/pdlp/pdlp/internal/backend"

func (b *state) Halpern(op backend.Halpern) int {
	if b.err != nil {
		return op.Steps
	}
	var halves [2]pass
	for side, length := range [2]*backend.Scalars{&op.Tau, &op.Sigma} {
		halves[side] = pass{
			side: backend.Side(side), src: b.vector(op.State[1-side]), kernel: b.kernels.Halpern[side],
			dst: b.vector(op.State[side]), a: b.vector(op.Anchor[side]), alpha: b.lanes(length),
		}
	}
	columns, rows := &halves[backend.Columns], &halves[backend.Rows]
	count := b.lanes(&op.SinceRestart)
	for l, k := range count {
		rows.beta[l] = k / (k + 1)
	}
	for step := range op.Steps {
		if step > 0 && op.Hurry != nil && op.Hurry() {
			return step
		}
		columns.beta = rows.beta
		for l := range count {
			count[l]++
			rows.beta[l] = count[l] / (count[l] + 1)
		}
		for side := range halves {
			b.pass = halves[side]
			b.run()
		}
	}
	return op.Steps
}
