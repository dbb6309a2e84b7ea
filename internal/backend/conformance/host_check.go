package conformance

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// set sets an entry of a vector, unless that is None.
func (m member) set(v backend.Vector, i int, value float64) {
	if v != backend.None {
		m[v][i] = value
	}
}

func (h *host) MeasuredStep(op backend.MeasuredStep, out *backend.StepSums) {
	const columns, rows = backend.Columns, backend.Rows
	for k, m := range h.members {
		reflected, y, count := m[op.State[columns]], m[op.State[rows]], op.SinceRestart[k]
		var moves [2]float64
		step := func(side backend.Side, i int, from, product, length float64) float64 {
			next := m.step(side, i, from, product, length)
			m.set(op.Next[side], i, next)
			m.set(op.Move[side], i, next-from)
			moves[side] += square(next-from) / m[side.Metric()][i]
			return next
		}
		w, interaction := count/(count+1), 0.0
		for j, aty := range h.product(columns, y) {
			x := w*reflected[j] + (1-w)*m[op.Anchor[columns]][j]
			reflected[j] = 2*step(columns, j, x, aty, op.Tau[k]) - x
			m.set(op.ATY, j, aty)
		}
		w = (count + 1) / (count + 2)
		for i, ax := range h.product(rows, reflected) {
			next := step(rows, i, y[i], ax, op.Sigma[k])
			if op.AX != backend.None {
				interaction += (next - y[i]) * (ax - m[op.AX][i])
			}
			y[i] = w*(2*next-y[i]) + (1-w)*m[op.Anchor[rows]][i]
		}
		h.reduce([]*float64{&moves[columns], &moves[rows], &interaction})
		out.Move[columns][k], out.Move[rows][k], out.Interaction[k] = moves[columns], moves[rows], interaction
	}
}

func (h *host) Check(op backend.Check, out *backend.CheckSums) { backend.CheckInParts(h, op, out) }

func (h *host) Restart(op backend.Restart) {
	for k, m := range h.members {
		for s, z := range op.Z {
			estimate, unit, anchor := m[op.Estimate[s]], m[op.Unit[s]], m[op.Anchor[s]]
			for i := range estimate {
				if op.Adapting.Has(k) {
					estimate[i] = max(op.Least, op.Keep*estimate[i]+op.Share[s][k]*math.Abs(m[z][i]-anchor[i])*unit[i])
				}
				m[op.Weights[s]][i] = estimate[i] / unit[i]
			}
			if op.Members.Has(k) {
				copy(anchor, m[z])
				copy(m[op.State[s]], m[z])
			}
		}
	}
}

func (h *host) Precondition(op backend.Precondition) {
	for k, m := range h.members {
		for _, side := range sides {
			sums := h.fold(backend.MatVec{Kind: backend.PowerSum, Exponent: 1}, side, m[op.Weights[side.Other()]])
			for i, weight := range m[op.Weights[side]] {
				if sums[i] != 0 {
					weight /= sums[i]
				}
				if op.Members.Has(k) {
					m[side.Metric()][i] = weight
				}
			}
		}
	}
}
