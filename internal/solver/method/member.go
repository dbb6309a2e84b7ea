package method

import "github.com/pdlp/pdlp/internal/backend"

// Member is the scalar state of one problem. With the vectors of Engine.State it
// is all that the next steps depend on.
type Member struct {
	Target Target
	Work   Work

	// Age counts the iterations since Start, and Count those since the last restart.
	Age, Count int
	Stepper    backend.Stepper
	// Tethers is by primal and dual residual.
	Tethers [2]Tether
	// Held says that a tether held the weight back at the last restart.
	Held     bool
	Settling Settling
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

func (m *Member) tau() float64   { return m.Stepper.Size / m.Stepper.Weight }
func (m *Member) sigma() float64 { return m.Stepper.Size * m.Stepper.Weight }

// squaredNorm returns ‖z‖²_ω from the squared norms of x and y.
func (m *Member) squaredNorm(x, y float64) float64 { return m.Stepper.Weight*x + y/m.Stepper.Weight }

func (m *Member) took(steps int) {
	m.Work.Iterations += steps
	m.Age += steps
	m.Count += steps
}
