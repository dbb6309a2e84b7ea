package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// What the violation kernels sum, for the two choices of reduced costs. The rows have the first.
const finitePriced, activePriced, finiteLargest, activeLargest, violationSums = 0, 1, 2, 3, 4

func (b *state) Violations(op backend.Violations, out *[backend.MaxWidth]backend.ViolationSums) {
	if b.err != nil {
		return
	}
	b.pass = pass{
		side: op.Z.Side, kernel: [2]func(*kernel.Operands){columnViolations, rowViolations}[op.Z.Side],
		a: b.vector(op.Z), b: b.vector(op.Product), c: b.vector(op.Size),
		alpha: b.lanes(&op.Floor), beta: b.lanes(&op.Ceiling), sums: violationSums, maxima: 2,
	}
	t := b.sum()
	for m := range b.width {
		out[m] = backend.ViolationSums{
			Finite: backend.Violation{Priced: t[finitePriced][m], Largest: t[finiteLargest][m]},
			Active: backend.Violation{Priced: t[activePriced][m], Largest: t[activeLargest][m]},
		}
	}
}

// addViolation divides only for a new maximum, which is rare.
func addViolation(priced, largest *float64, violation, price, size float64) {
	*priced += violation * math.Abs(price)
	if violation > *largest*size {
		*largest = violation / size
	}
}

func columnViolations(o *kernel.Operands) {
	for g := range o.Groups {
		x, sizes, cost, lower, upper := &o.A[g], &o.C[g], o.Cost.At(g), o.Lower.At(g), o.Upper.At(g)
		for l, aty := range &o.B[g] {
			gradient, bound := cost[l]-aty, upper[l]
			if gradient > 0 {
				bound = lower[l]
			}
			if x[l] == bound {
				continue
			}
			violation, size := math.Abs(gradient), o.Alpha[l]+math.Abs(cost[l])+min(sizes[l], o.Beta[l])
			addViolation(&o.Sums[activePriced][l], &o.Sums[activeLargest][l], violation, x[l], size)
			if math.IsInf(bound, 0) {
				addViolation(&o.Sums[finitePriced][l], &o.Sums[finiteLargest][l], violation, x[l], size)
			}
		}
	}
}

func rowViolations(o *kernel.Operands) {
	for g := range o.Groups {
		y, sizes, lower, upper := &o.A[g], &o.C[g], o.Lower.At(g), o.Upper.At(g)
		for l, ax := range &o.B[g] {
			if violation := max(lower[l]-ax, ax-upper[l]); violation > 0 {
				addViolation(&o.Sums[finitePriced][l], &o.Sums[finiteLargest][l], violation, y[l], o.Alpha[l]+min(sizes[l], o.Beta[l]))
			}
		}
	}
}

func mapRoom(o *kernel.Operands) {
	for g := range o.Groups {
		dst, lower, upper := &o.Dst[g], o.Lower.At(g), o.Upper.At(g)
		for l, a := range &o.A[g] {
			dst[l] = min(math.Abs(a), a-lower[l], upper[l]-a) + o.Alpha[l]*math.Abs(a)
		}
	}
}
