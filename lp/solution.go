package lp

// Status says how a solve ended.
type Status string

// The statuses, spelled as in JSON output.
const (
	Optimal               Status = "optimal"
	Infeasible            Status = "infeasible"
	Unbounded             Status = "unbounded"
	InfeasibleOrUnbounded Status = "infeasible_or_unbounded"
	TimeLimit             Status = "time_limit"
	IterationLimit        Status = "iteration_limit"
	Interrupted           Status = "interrupted"
	NumericalError        Status = "numerical_error"
)

// Solution is a point or a certificate, in model order and in the model's own
// sense. A vector that does not exist is nil.
type Solution struct {
	Status Status
	// Objective is the value at X. It means nothing when X is nil.
	Objective float64

	X []float64
	// Y[i] is the change in the objective for a unit change in row i's bound.
	Y []float64
	// ReducedCosts approximates Cost − AᵀY.
	ReducedCosts []float64
	// Basis is the optimal basis, if X is a vertex.
	Basis *Basis

	// DualRay, by row, proves that no point is feasible. Whatever the sense, a
	// positive entry belongs to the row's lower bound.
	DualRay []float64
	// PrimalRay, by column, improves the objective without end. Together with
	// a feasible X it proves the problem unbounded.
	PrimalRay []float64
}

// CrossedBounds returns the first row and the first column whose lower bound
// exceeds its upper bound, or -1 for none. Either proves p infeasible, with no
// need for a ray.
func (p *Problem) CrossedBounds() (row, col int) {
	return firstCrossed(p.RowLower, p.RowUpper), firstCrossed(p.ColLower, p.ColUpper)
}

func firstCrossed(lower, upper []float64) int {
	for i := range min(len(lower), len(upper)) {
		if lower[i] > upper[i] {
			return i
		}
	}
	return -1
}
