package kernel

// primalStep returns the next x, for a step of this length against gradient g.
func primalStep(x, length, g, lower, upper float64) float64 {
	return min(max(x-length*g, lower), upper)
}

// dualStep returns the next y, for a step of this length at this row activity.
func dualStep(y, length, activity, lower, upper float64) float64 {
	return min(max(y+length*(lower-activity), 0), y+length*(upper-activity))
}

// stepColumns sets Dst to the step of length α from A.
func stepColumns(o *Operands) {
	for g := range o.Groups {
		dst, x, aty := &o.Dst[g], &o.A[g], &o.B[g]
		cost, lower, upper, metric := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			dst[l] = primalStep(x[l], o.Alpha[l]*metric[l], cost[l]-aty[l], lower[l], upper[l])
		}
	}
}

// stepRows sets Dst to the step of length α from A.
func stepRows(o *Operands) {
	for g := range o.Groups {
		dst, y, ax := &o.Dst[g], &o.A[g], &o.B[g]
		lower, upper, metric := o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			dst[l] = dualStep(y[l], o.Alpha[l]*metric[l], ax[l], lower[l], upper[l])
		}
	}
}

// halpernColumns advances x̄ in Dst, with the anchor in A, step α and weight β.
func halpernColumns(o *Operands) {
	for g := range o.Groups {
		reflected, anchor, aty := &o.Dst[g], &o.A[g], &o.B[g]
		cost, lower, upper, metric := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			x := anchor[l] + o.Beta[l]*(reflected[l]-anchor[l])
			next := primalStep(x, o.Alpha[l]*metric[l], cost[l]-aty[l], lower[l], upper[l])
			reflected[l] = next + next - x
		}
	}
}

// halpernRows advances y in Dst, with the anchor in A, step α and weight β.
func halpernRows(o *Operands) {
	for g := range o.Groups {
		y, anchor, ax := &o.Dst[g], &o.A[g], &o.B[g]
		lower, upper, metric := o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			next := dualStep(y[l], o.Alpha[l]*metric[l], ax[l], lower[l], upper[l])
			y[l] = anchor[l] + o.Beta[l]*(next+next-y[l]-anchor[l])
		}
	}
}

// pdhgColumns is stepColumns that also adds βA to C, and sums Δx²/m.
func pdhgColumns(o *Operands) {
	for g := range o.Groups {
		trial, x, aty, total := &o.Dst[g], &o.A[g], &o.B[g], &o.C[g]
		cost, lower, upper, metric := o.Cost.At(g), o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			total[l] += o.Beta[l] * x[l]
			trial[l] = primalStep(x[l], o.Alpha[l]*metric[l], cost[l]-aty[l], lower[l], upper[l])
			move := trial[l] - x[l]
			o.Sums[Move][l] += move * move / metric[l]
		}
	}
}

// pdhgRows is stepRows at the activity 2B − D. It also adds βA to C, and sums
// Δy²/m and Δy(B − D).
func pdhgRows(o *Operands) {
	for g := range o.Groups {
		trial, y, trialAX, total, ax := &o.Dst[g], &o.A[g], &o.B[g], &o.C[g], &o.D[g]
		lower, upper, metric := o.Lower.At(g), o.Upper.At(g), o.Metric.At(g)
		for l := range Width {
			total[l] += o.Beta[l] * y[l]
			change := trialAX[l] - ax[l]
			trial[l] = dualStep(y[l], o.Alpha[l]*metric[l], trialAX[l]+change, lower[l], upper[l])
			move := trial[l] - y[l]
			o.Sums[Move][l] += move * move / metric[l]
			o.Sums[Interaction][l] += move * change
		}
	}
}
