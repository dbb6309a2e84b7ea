package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

func (b *state) Inner(op backend.Inner, out *backend.Scalars) {
	if b.err != nil {
		return
	}
	b.pass = pass{
		side: op.A.Side, kernel: b.kernels.Inner, sums: 1, unweighted: op.Weight == backend.Unweighted,
		a: b.vector(op.A), b: b.vector(op.B), c: b.vector(op.C), d: b.vector(op.D),
	}
	if op.Weight == backend.OverMetric {
		b.pass.kernel = b.kernels.InnerOverMetric
	}
	t := b.sum()
	copy(out[:b.width], t[0][:])
}

func (b *state) Largest(v backend.Vector, out *backend.Scalars) {
	if b.err != nil {
		return
	}
	b.pass = pass{side: v.Side, kernel: largest, a: b.vector(v), sums: 1, maxima: 1}
	t := b.sum()
	copy(out[:b.width], t[0][:])
}

func largest(o *kernel.Operands) {
	for g := range o.Groups {
		for l, a := range &o.A[g] {
			o.Sums[0][l] = max(o.Sums[0][l], math.Abs(a))
		}
	}
}

// measure prepares a pass over one side of a point.
func (b *state) measure(z backend.Point, side backend.Side, kernel func(*kernel.Operands), sums int) {
	b.pass = pass{side: side, kernel: kernel, a: b.vector(z.Z[side]), b: b.vector(z.Product[side]), sums: sums}
}

func (b *state) Residuals(z backend.Point, out *[backend.MaxWidth]backend.ResidualSums) {
	if b.err != nil {
		return
	}
	b.measure(z, backend.Columns, b.kernels.Residuals[backend.Columns], 5)
	columns := b.sum()
	b.measure(z, backend.Rows, b.kernels.Residuals[backend.Rows], 2)
	rows := b.sum()
	b.storeResiduals(&columns, &rows, out)
}

func (b *state) storeResiduals(columns, rows *totals, out *[backend.MaxWidth]backend.ResidualSums) {
	for m := range b.width {
		out[m] = backend.ResidualSums{
			Objective: columns[kernel.Objective][m], PrimalResidual: rows[kernel.PrimalResidual][m], RowObjective: rows[kernel.RowObjective][m],
			Finite: backend.ReducedCostSums{Residual: columns[kernel.FiniteResidual][m], Objective: columns[kernel.FiniteObjective][m]},
			Active: backend.ReducedCostSums{Residual: columns[kernel.ActiveResidual][m], Objective: columns[kernel.ActiveObjective][m]},
		}
	}
}

func (b *state) Violations(op backend.Violations, out *[backend.MaxWidth]backend.ViolationSums) {
	if b.err != nil {
		return
	}
	b.pass = pass{
		side: op.Z.Side, kernel: b.kernels.Violations[op.Z.Side],
		a: b.vector(op.Z), b: b.vector(op.Product), c: b.vector(op.Size), alpha: b.lanes(&op.Floor), beta: b.lanes(&op.Ceiling),
	}
	b.sumViolations(out)
}

// sumViolations runs a pass of the kernel Violations.
func (b *state) sumViolations(out *[backend.MaxWidth]backend.ViolationSums) {
	b.pass.sums, b.pass.maxima = kernel.ViolationSums, 2
	t := b.sum()
	for m := range b.width {
		out[m] = backend.ViolationSums{
			Finite: backend.Violation{Priced: t[kernel.FinitePriced][m], Largest: t[kernel.FiniteLargest][m]},
			Active: backend.Violation{Priced: t[kernel.ActivePriced][m], Largest: t[kernel.ActiveLargest][m]},
		}
	}
}

func (b *state) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	if b.err != nil {
		return
	}
	var sums [2]totals
	for side, measure := range b.kernels.Rays {
		b.measure(z, backend.Side(side), measure, kernel.RaySums)
		b.pass.maxima = 1
		sums[side] = b.sum()
	}
	columns, rows := &sums[backend.Columns], &sums[backend.Rows]
	for m := range b.width {
		out[m].Primal = backend.RayQuality{
			Objective: columns[kernel.OwnObjective][m], Magnitude: columns[kernel.OwnMagnitude][m], Violation: rows[kernel.OtherViolation][m],
		}
		out[m].Dual = backend.RayQuality{
			Objective: rows[kernel.OwnObjective][m] + columns[kernel.ReducedObjective][m],
			Magnitude: rows[kernel.OwnMagnitude][m] + columns[kernel.ReducedMagnitude][m], Violation: columns[kernel.OtherViolation][m],
		}
	}
}

func (b *state) TrustRegion(z backend.Point, tau, sigma backend.Scalars, out *[backend.MaxWidth]backend.TrustSums) {
	if b.err != nil {
		return
	}
	for side, length := range [2]*backend.Scalars{&tau, &sigma} {
		b.measure(z, backend.Side(side), b.kernels.Trust[side], 3)
		b.pass.alpha = b.lanes(length)
		t := b.sum()
		for m := range b.width {
			out[m].Free[side], out[m].Held[side], out[m].Gain[side] = t[kernel.Free][m], t[kernel.Held][m], t[kernel.Gain][m]
		}
	}
}
