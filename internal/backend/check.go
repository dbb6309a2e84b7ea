package backend

// The operations around a block of Halpern steps. Each does in one pass over a
// side what would otherwise take several.

// MeasuredStep is one step of a Halpern block, which also describes the PDHG step
// z' = T(z) within it.
type MeasuredStep struct {
	State, Anchor            Pair
	SinceRestart, Tau, Sigma Scalars
	// Next gets z', Move gets z' − z, and ATY gets Aᵀy. Any of them may be None.
	Next, Move Pair
	ATY        Vector
	// AX, unless None, is that of StepSums.Interaction.
	AX Vector
}

// StepSums holds the terms of the norm of z' − z.
type StepSums struct {
	Move [2]Scalars // Σ (z' − z)²/m
	// Interaction is (y' − y)ᵀ(Ax̄ − AX), with the new x̄; or 0 without AX.
	Interaction Scalars
}

// Check computes the products of a point, and measures it. CheckInParts says how.
type Check struct {
	Point Point
	// Move, a vector of the columns, is the step that led to the point's x.
	// Point.Product must hold the Aᵀy that it was taken with.
	Move Vector
	// Unit weighs the distance from Anchor. If it is None, that is not measured.
	Anchor, Unit Pair
	// Strict is nil unless the Violations are wanted.
	Strict *Strict
	// Scratch is overwritten.
	Scratch Pair
}

// Strict holds the scalars of each side's Violations, and the α of Room.
type Strict struct {
	Floor, Ceiling [2]Scalars
	Rounding       float64
}

// CheckSums is the result of a Check. What was not asked for is unspecified.
type CheckSums struct {
	PointSums
	Interaction Scalars    // Moveᵀ(new Aᵀy − old Aᵀy)
	Moved, Size [2]Scalars // Σ |z − anchor|·unit and Σ |z|·unit
}

// PointSums is what the errors of a point are found from, for every member.
type PointSums struct {
	Residuals  [MaxWidth]ResidualSums
	Violations [2][MaxWidth]ViolationSums
}

// CheckInParts queues a Check as separate operations.
func CheckInParts(b Backend, op Check, out *CheckSums) {
	z, product, scratch := op.Point.Z, op.Point.Product, op.Scratch
	b.MatVec(MatVec{Kind: Product, Dst: scratch[Columns], Src: z[Rows]})
	b.Inner(Inner{A: op.Move, C: scratch[Columns], D: product[Columns]}, &out.Interaction)
	b.Elementwise(Elementwise{Kind: Copy, Dst: product[Columns], A: scratch[Columns]})
	b.MatVec(MatVec{Kind: Product, Dst: product[Rows], Src: z[Columns]})
	b.Residuals(op.Point, &out.Residuals)
	for s, unit := range op.Unit {
		if unit == None {
			continue
		}
		weigh := func(v Vector, sum *Scalars) {
			b.Elementwise(Elementwise{Kind: Power, Dst: scratch[s], A: v, Alpha: All(1)})
			b.Inner(Inner{A: scratch[s], C: unit}, sum)
		}
		weigh(z[s], &out.Size[s])
		b.Elementwise(Elementwise{Kind: Combine, Dst: scratch[s], A: z[s], B: op.Anchor[s], Alpha: All(1), Beta: All(-1)})
		weigh(scratch[s], &out.Moved[s])
	}
	if op.Strict != nil {
		op.Strict.Measure(b, op.Point, scratch, &out.PointSums)
	}
}

// Measure queues the Violations of a point whose products are complete. Their
// sizes are |A|ᵀ|y| and |A|·Room(x).
func (strict *Strict) Measure(b Backend, p Point, scratch Pair, out *PointSums) {
	for s, magnitudes := range [2]Elementwise{
		Columns: {Kind: Power, Dst: scratch[Rows], A: p.Z[Rows], Alpha: All(1)},
		Rows:    {Kind: Room, Dst: scratch[Columns], A: p.Z[Columns], Alpha: All(strict.Rounding)},
	} {
		b.Elementwise(magnitudes)
		b.MatVec(MatVec{Kind: PowerSum, Dst: scratch[s], Src: magnitudes.Dst, Exponent: 1})
		b.Violations(Violations{
			Z: p.Z[s], Product: p.Product[s], Size: scratch[s], Floor: strict.Floor[s], Ceiling: strict.Ceiling[s],
		}, &out.Violations[s])
	}
}

// Restart makes Z the State and the Anchor of some members. Before that, unless
// Estimate is None, it sets
//
//	estimate = max(Least, Keep·estimate + Share·|z − anchor|·unit)  for the Adapting members
//	weights  = estimate/unit                                         for all
type Restart struct {
	Members, Adapting       Mask
	Z, State, Anchor        Pair
	Estimate, Unit, Weights Pair
	Share                   [2]Scalars
	Keep, Least             float64
}

// Precondition sets some members' metrics from positive weights (u, v):
//
//	uⱼ / Σᵢ|aᵢⱼ|vᵢ   and   vᵢ / Σⱼ|aᵢⱼ|uⱼ
//
// An empty row or column gets its weight.
type Precondition struct {
	Members Mask
	Weights Pair
}
