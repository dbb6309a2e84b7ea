package backend

// Elementwise computes each entry of Dst from the same entry of A and B, which lie on
// Dst's side. Dst may be either of them.
type Elementwise struct {
	Kind        ElementwiseKind
	Dst, A, B   Vector
	Alpha, Beta Scalars
	// Skip is the members whose Dst stays as it is.
	Skip Mask
}

// ElementwiseKind is the function of an Elementwise. Operands that it does not name are unused.
type ElementwiseKind uint8

// The maps. Π projects onto a box, and m is the side's metric.
const (
	Fill     ElementwiseKind = iota // α
	Copy                            // a
	Combine                         // αa + βb
	Multiply                        // ab
	Divide                          // a/b, or a where b is 0
	Power                           // |a|^α
	Exp                             // exp(αa)
	Clamp                           // Π[α,β](a)
	// Project is Π[l,u](a) on columns. On rows it zeroes a positive a where L is
	// infinite and a negative a where U is.
	Project
	// Cone, on columns, zeroes a negative a where l is finite and a positive a
	// where u is. On rows it is Project.
	Cone
	// Step is half of a PDHG step of length α from a, where b is the product:
	//
	//	columns: Π[l,u](a − αm(c − b))
	//	rows:    min(max(0, a + αm(L − b)), a + αm(U − b))
	Step
	// Room is min(|a|, a − l, u − a) + α|a|, with the side's bounds.
	Room
)

// MatVec computes each entry of Dst from one row of A, if Dst is on the side of
// the rows, or else from one column. Src lies on the other side. Below, a runs
// over the nonzeros of that row or column and v over their entries in Src. With
// no nonzeros, the result is 0.
type MatVec struct {
	Kind     MatVecKind
	Dst, Src Vector
	// Exponent is for PowerSum, and Cutoff, at most 1, for LogSum and PatternSum.
	Exponent, Cutoff float64
}

// MatVecKind is the function of a MatVec.
type MatVecKind uint8

// The folds. For each, a lone a = 1 passes v through, which Ranks relies on.
const (
	Product    MatVecKind = iota // Σ av
	PowerSum                     // Σ |a|^Exponent v
	LogSum                       // Σ (ln|a| + v), with no logarithm where |a| < Cutoff
	MaxEntry                     // max |a|v, for v ≥ 0
	PatternSum                   // Σ v, where |a| ≥ Cutoff
)

// Inner is the reduction Σ (a − b)(c − d)w over one side. B and D may be None,
// for zero.
type Inner struct {
	A, B, C, D Vector
	Weight     Weight
}

// Weight is the w of an Inner.
type Weight uint8

// The weights.
const (
	Unweighted Weight = iota // 1
	ByMetric                 // m: the norm for gradients
	OverMetric               // 1/m: the norm for points
)

// ResidualSums holds the terms of the optimality errors at a point whose x lies
// within its bounds and whose y calls on no infinite bound.
type ResidualSums struct {
	Objective      float64 // cᵀx
	PrimalResidual float64 // ‖Ax − Π[L,U](Ax)‖₂²
	RowObjective   float64 // Lᵀy⁺ + Uᵀy⁻
	// Two choices of reduced costs r. Each is g = c − Aᵀy where the bound that
	// the sign of g calls on (l if positive) qualifies, and 0 elsewhere.
	Finite ReducedCostSums // the bound is finite
	Active ReducedCostSums // x equals the bound
}

// ReducedCostSums holds the terms that depend on the choice of r.
type ReducedCostSums struct {
	Residual  float64 // ‖c − Aᵀy − r‖₂²
	Objective float64 // lᵀr⁺ + uᵀr⁻
}

// Violations measures one side of a point as for ResidualSums, entry by entry. With
// v an entry's violation, it finds
//
//	Priced  = Σ |z|v
//	Largest = max v/(Floor + |c| + min(Size, Ceiling)), with no c on rows
//
// On rows v is the distance of Ax from [L, U], and on columns it is |c − Aᵀy − r|.
type Violations struct {
	Z, Product, Size Vector
	Floor, Ceiling   Scalars
}

// ViolationSums has the columns' result for each choice of r. The rows' is in Finite.
type ViolationSums struct{ Finite, Active Violation }

// Violation is a result of Violations.
type Violation struct{ Priced, Largest float64 }

// RaySums measures x as a primal ray and y as a dual ray, each already in its
// Cone.
type RaySums struct {
	// Primal has the terms −cⱼxⱼ. An entry of Ax is a violation if it is
	// negative where L is finite, or positive where U is.
	Primal RayQuality
	// Dual has the terms of Lᵀy⁺ + Uᵀy⁻ + lᵀr⁺ + uᵀr⁻ with r = −Aᵀy. An entry of
	// r that calls on an infinite bound is a violation, and has no term.
	Dual RayQuality
}

// RayQuality measures one ray.
type RayQuality struct {
	Objective float64 // Σ term
	Magnitude float64 // Σ |term|
	Violation float64 // max |violation|
}

// TrustSums is one round of the search for the normalized duality gap. It
// describes, by side, the move from z to z' = Step(z), of length tau on the
// columns and sigma on the rows, both taken with z's own products.
type TrustSums struct {
	// Free and Held split Σ (z' − z)²/m. An entry is held if x' is at one of its
	// bounds, or if y' is 0.
	Free, Held [2]float64
	// Gain is Σ (c − Aᵀy)(x − x') on the columns. On the rows it is
	// Σ (y'⁺ − y⁺)(L − Ax) + (y'⁻ − y⁻)(U − Ax), where a zero difference gives a
	// zero term.
	Gain [2]float64
}
