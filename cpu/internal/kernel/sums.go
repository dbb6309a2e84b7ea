package kernel

import "math"

// The places in Operands.Sums of what each kernel sums. The assembly has the same order.
const (
	// Residuals of the columns, as in backend.ResidualSums.
	Objective, FiniteResidual, FiniteObjective, ActiveResidual, ActiveObjective = 0, 1, 2, 3, 4
	// Residuals of the rows.
	PrimalResidual, RowObjective = 0, 1
	// Trust, as in backend.TrustSums.
	Free, Held, Gain = 0, 1, 2
	// PDHG. The columns have no interaction.
	Move, Interaction = 0, 1
)

// when returns v if the condition holds, and otherwise 0.
func when(condition bool, v float64) float64 {
	if condition {
		return v
	}
	return 0
}

// inner sums (A − B)(C − D)m.
func inner(o *Operands) {
	for g := range o.Groups {
		a, b, c, d, metric := &o.A[g], &o.B[g], &o.C[g], &o.D[g], o.Metric.At(g)
		for l := range Width {
			o.Sums[0][l] += (a[l] - b[l]) * (c[l] - d[l]) * metric[l]
		}
	}
}

// innerOverMetric sums (A − B)(C − D)/m.
func innerOverMetric(o *Operands) {
	for g := range o.Groups {
		a, b, c, d, metric := &o.A[g], &o.B[g], &o.C[g], &o.D[g], o.Metric.At(g)
		for l := range Width {
			o.Sums[0][l] += (a[l] - b[l]) * (c[l] - d[l]) / metric[l]
		}
	}
}

// residualColumns takes x in A.
func residualColumns(o *Operands) {
	for g := range o.Groups {
		x, aty := &o.A[g], &o.B[g]
		cost, lower, upper := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g)
		for l := range Width {
			gradient, bound := cost[l]-aty[l], upper[l]
			if gradient > 0 {
				bound = lower[l]
			}
			finite, active := !math.IsInf(bound, 0), x[l] == bound
			o.Sums[Objective][l] += cost[l] * x[l]
			o.Sums[FiniteResidual][l] += when(!finite, gradient*gradient)
			o.Sums[FiniteObjective][l] += when(finite, gradient*bound)
			o.Sums[ActiveResidual][l] += when(!active, gradient*gradient)
			o.Sums[ActiveObjective][l] += when(active, gradient*bound)
		}
	}
}

// residualRows takes y in A.
func residualRows(o *Operands) {
	for g := range o.Groups {
		y, ax, lower, upper := &o.A[g], &o.B[g], o.Lower.At(g), o.Upper.At(g)
		for l := range Width {
			violation := ax[l] - min(max(ax[l], lower[l]), upper[l])
			o.Sums[PrimalResidual][l] += violation * violation
			o.Sums[RowObjective][l] += when(y[l] > 0, y[l]*lower[l]) + when(y[l] < 0, y[l]*upper[l])
		}
	}
}

// trustColumns sums Free, Held and Gain of backend.TrustSums for the step of
// length α from A.
func trustColumns(o *Operands) {
	for g := range o.Groups {
		x, aty := &o.A[g], &o.B[g]
		cost, lower, upper, metric := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			gradient := cost[l] - aty[l]
			next := primalStep(x[l], o.Alpha[l]*metric[l], gradient, lower[l], upper[l])
			move, held := x[l]-next, next == lower[l] || next == upper[l]
			square := move * move / metric[l]
			o.Sums[Free][l] += when(!held, square)
			o.Sums[Held][l] += when(held, square)
			o.Sums[Gain][l] += gradient * move
		}
	}
}

// trustRows is trustColumns for the rows.
func trustRows(o *Operands) {
	for g := range o.Groups {
		y, ax := &o.A[g], &o.B[g]
		lower, upper, metric := o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			next := dualStep(y[l], o.Alpha[l]*metric[l], ax[l], lower[l], upper[l])
			move := y[l] - next
			square := move * move / metric[l]
			positive, negative := max(next, 0)-max(y[l], 0), min(next, 0)-min(y[l], 0)
			o.Sums[Free][l] += when(next != 0, square)
			o.Sums[Held][l] += when(next == 0, square)
			o.Sums[Gain][l] += when(positive != 0, positive*(lower[l]-ax[l])) +
				when(negative != 0, negative*(upper[l]-ax[l]))
		}
	}
}
