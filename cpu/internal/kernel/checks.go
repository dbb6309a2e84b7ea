package kernel

import "math"

// measuredColumns is halpernColumns that also puts the PDHG step's end in C and
// its move in D, and sums move²/m.
func measuredColumns(o *Operands) {
	for g := range o.Groups {
		reflected, anchor, aty := &o.Dst[g], &o.A[g], &o.B[g]
		cost, lower, upper, metric := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			x := anchor[l] + o.Beta[l]*(reflected[l]-anchor[l])
			next := primalStep(x, o.Alpha[l]*metric[l], cost[l]-aty[l], lower[l], upper[l])
			reflected[l], o.C[g][l], o.D[g][l] = next+next-x, next, next-x
			o.Sums[0][l] += (next - x) * (next - x) / metric[l]
		}
	}
}

// measuredRows is the same for halpernRows.
func measuredRows(o *Operands) {
	for g := range o.Groups {
		state, anchor, ax := &o.Dst[g], &o.A[g], &o.B[g]
		lower, upper, metric := o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l, y := range state {
			next := dualStep(y, o.Alpha[l]*metric[l], ax[l], lower[l], upper[l])
			state[l], o.C[g][l], o.D[g][l] = anchor[l]+o.Beta[l]*(next+next-y-anchor[l]), next, next-y
			o.Sums[0][l] += (next - y) * (next - y) / metric[l]
		}
	}
}

// moves sums |A − B|C and |A|C.
func moves(o *Operands) {
	for g := range o.Groups {
		for l, a := range &o.A[g] {
			o.Sums[0][l] += math.Abs(a-o.B[g][l]) * o.C[g][l]
			o.Sums[1][l] += math.Abs(a) * o.C[g][l]
		}
	}
}

// blend sets Dst to αD + β|A − B|C.
func blend(o *Operands) {
	for g := range o.Groups {
		for l, a := range &o.A[g] {
			o.Dst[g][l] = o.Alpha[l]*o.D[g][l] + o.Beta[l]*(math.Abs(a-o.B[g][l])*o.C[g][l])
		}
	}
}

// room sets Dst to backend.Room of A.
func room(o *Operands) {
	for g := range o.Groups {
		dst, lower, upper := &o.Dst[g], o.Lower.At(g), o.Upper.At(g)
		for l, a := range &o.A[g] {
			dst[l] = min(math.Abs(a), a-lower[l], upper[l]-a) + o.Alpha[l]*math.Abs(a)
		}
	}
}

// The sums of the kernel Violations, for the two choices of reduced costs. The
// rows have the first choice. The last two are maxima.
const (
	FinitePriced = iota
	ActivePriced
	FiniteLargest
	ActiveLargest
	ViolationSums
)

// addViolation divides only for a new maximum, which is rare.
func (o *Operands) addViolation(priced, largest, l int, violation, price, size float64) {
	o.Sums[priced][l] += violation * math.Abs(price)
	if violation > o.Sums[largest][l]*size {
		o.Sums[largest][l] = violation / size
	}
}

// violationColumns takes x in A, the sizes in C, the floor in α and the ceiling in β.
func violationColumns(o *Operands) {
	for g := range o.Groups {
		x, sizes, cost, lower, upper := &o.A[g], &o.C[g], o.Cost.At(g), o.Lower.At(g), o.Upper.At(g)
		for l, aty := range &o.B[g] {
			gradient, bound := cost[l]-aty, upper[l]
			if gradient > 0 {
				bound = lower[l]
			}
			violation, size := math.Abs(gradient), o.Alpha[l]+math.Abs(cost[l])+min(sizes[l], o.Beta[l])
			o.addViolation(ActivePriced, ActiveLargest, l, when(x[l] != bound, violation), x[l], size)
			o.addViolation(FinitePriced, FiniteLargest, l, when(math.IsInf(bound, 0), violation), x[l], size)
		}
	}
}

// violationRows takes y in A, the sizes in C, the floor in α and the ceiling in β.
func violationRows(o *Operands) {
	for g := range o.Groups {
		y, sizes, lower, upper := &o.A[g], &o.C[g], o.Lower.At(g), o.Upper.At(g)
		for l, ax := range &o.B[g] {
			o.addViolation(FinitePriced, FiniteLargest, l, max(lower[l]-ax, ax-upper[l], 0), y[l], o.Alpha[l]+min(sizes[l], o.Beta[l]))
		}
	}
}
