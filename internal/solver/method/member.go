package method

import (
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// Member is the scalar state of one problem. With the vectors of Engine.State it
// is all that the next steps depend on.
type Member struct {
	Target termination.Target
	Work   Work

	// Iterations counts the iterations since Start, and SinceRestart those since the last restart.
	Iterations, SinceRestart int
	Stepper                  backend.Stepper
	// WeightBounds is by primal and dual residual.
	WeightBounds [2]WeightBound
	// WeightClamped says that a bound held the primal weight back at the last restart.
	WeightClamped bool
	RayScaling    RayScaling
	WorkingSet    WorkingSet
	// Growth is the ratio of the last two Malitsky–Pock steps.
	Growth float64
	// FirstProgress and LastProgress are the restart rule's measure just after
	// the last restart and at the last check.
	FirstProgress, LastProgress float64
	// BestScore is that of the point in Engine.Best.
	BestScore float64
}

// Work is what a solve has spent.
type Work struct {
	Iterations int
	// Products counts those with A and those with Aᵀ.
	Products int
	Restarts int
}

// Passes returns the number of KKT passes, rounded up.
func (w Work) Passes() int { return (w.Products + 1) / 2 }

func (m *Member) tau() float64   { return m.Stepper.StepSize / m.Stepper.PrimalWeight }
func (m *Member) sigma() float64 { return m.Stepper.StepSize * m.Stepper.PrimalWeight }

// squaredNorm returns ‖z‖²_ω from the squared norms of x and y.
func (m *Member) squaredNorm(x, y float64) float64 {
	return m.Stepper.PrimalWeight*x + y/m.Stepper.PrimalWeight
}

func (m *Member) took(steps int) {
	m.Work.Iterations += steps
	m.Iterations += steps
	m.SinceRestart += steps
}
