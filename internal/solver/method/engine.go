package method

import (
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Engine runs one method on the members of a backend. After Attach and Prepare, its
// caller calls Load and Start, and then Step, Measure and Restart in turn.
type Engine struct {
	backend.Backend
	Members []Member
	// Checks describes each member's point after Start or Measure.
	Checks []Check
	// Point is the start, and then the point of the latest check, with its products.
	Point backend.Point
	// MoveEstimate is that of the preconditioner, or None if the scaling is fixed.
	MoveEstimate backend.Pair
	// Best holds each member's point with the lowest score.
	Best backend.Pair
	// RaySums measures RayCandidate.
	RaySums [backend.MaxWidth]backend.RaySums

	settings Settings
	rules    termination.Rules
	iterate  iteration
	// preconditioner is nil if the scaling is fixed.
	preconditioner *preconditioner
	// anchor is the point of the last restart.
	anchor backend.Pair
	// scratch and spare are for use within one call. Memory is the limit on a model's
	// size, so what must last longer borrows them, under a name that says for how long.
	scratch, spare backend.Pair
	// The matrix's size, by side, and its nonzeros.
	size      [2]float64
	nonzeros  float64
	restricts bool
	// leftOut is the objective of the columns that the backend in use does not have.
	leftOut backend.Scalars
	// firstStepSize is the one with which every member starts.
	firstStepSize float64

	sums          backend.PointSums
	strictScalars backend.Strict
	// typical and unitLength, the squared length of a vector of ones, last from Load to Start.
	typical    [2]backend.Scalars
	unitLength backend.Scalars
	norms      [2]backend.Scalars
}

// RayCandidate holds rays, as (primal, dual), from a Measure that asked for them
// until Restart.
func (e *Engine) RayCandidate() backend.Pair { return e.spare }

// LendScratch frees what it can for the host, whose check of a point is a solve's peak of memory.
func (e *Engine) LendScratch() {
	e.Discard(e.scratch[columns])
	e.Discard(e.scratch[rows])
}

// boundSizes holds the larger finite magnitude of each row's bounds, from Load until
// Start computes Ax in its place.
func (e *Engine) boundSizes() backend.Vector { return e.Point.Product[rows] }

// iteration is what differs between the methods.
type iteration interface {
	// state lists the vectors that carry over from one check to the next.
	state() []backend.Vector
	// start begins from Engine.Point, which is also the anchor.
	start(members backend.Mask)
	// resume recomputes what follows from the vectors of state.
	resume(members backend.Mask)
	// release drops what was derived from the members' problems and states.
	release()
	// checkPasses returns the most KKT passes that a check and its restart take.
	checkPasses(m *Member) int
	// interval returns the number of steps from a member's check to its next.
	interval(m *Member) int
	// takeSteps takes the steps of a block.
	takeSteps(block Block) error
	// measure finishes the queue, and sets Checks.
	measure(block Block) error
	// restart restarts those members that are due, and returns them.
	restart(members backend.Mask) (backend.Mask, error)
}

// New returns an engine, and takes the vectors that it needs.
func New(settings Settings, rules termination.Rules, vectors *backend.Vectors) *Engine {
	e := &Engine{
		settings: settings, rules: rules,
		Point: newPoint(vectors), Best: vectors.NewPair(), spare: vectors.NewPair(),
		anchor: vectors.NewPair(), scratch: vectors.NewPair(),
	}
	if settings.MetricSmoothing > 0 {
		e.MoveEstimate = vectors.NewPair()
		e.preconditioner = &preconditioner{Engine: e, unit: vectors.NewPair()}
	}
	if settings.Kind == Halpern {
		e.iterate = newHalpern(e, vectors)
	} else {
		e.iterate = newAveraged(e, vectors)
	}
	return e
}

func newPoint(vectors *backend.Vectors) backend.Point {
	return backend.Point{Z: vectors.NewPair(), Product: vectors.NewPair()}
}

// Attach gives the engine a backend that was opened with its vectors.
func (e *Engine) Attach(b backend.Backend, a *lp.Matrix) {
	e.Backend, e.restricts = b, b.Info().Restricts
	e.size, e.nonzeros = [2]float64{float64(a.Cols), float64(a.Rows)}, float64(a.Nonzeros())
	e.Members, e.Checks = make([]Member, b.Info().Width), make([]Check, b.Info().Width)
	for i := range e.Members {
		e.Members[i].Stepper = backend.Stepper{StepSize: 1, PrimalWeight: 1}
	}
}

// Anchor returns the point of the last restart.
func (e *Engine) Anchor() backend.Pair { return e.anchor }

// State lists the vectors that, with Member, are the whole state of a member
// after Restart.
func (e *Engine) State() []backend.Vector {
	shared := []backend.Vector{
		backend.ColMetric, backend.RowMetric, e.anchor[columns], e.anchor[rows], e.Best[columns], e.Best[rows],
	}
	if e.preconditioner != nil {
		shared = append(shared, e.MoveEstimate[:]...)
	}
	return append(shared, e.iterate.state()...)
}

// Close frees the backend.
func (e *Engine) Close() error {
	e.iterate.release()
	return e.Backend.Close()
}

// Resume follows the writing of a member's State and Member.
func (e *Engine) Resume(member int) {
	e.iterate.release()
	e.iterate.resume(1 << member)
}

// Interval returns the number of steps to a member's next check. It depends on
// the member's state alone, so a resumed solve checks where it would have.
func (e *Engine) Interval(member int) int { return e.iterate.interval(&e.Members[member]) }

// StepsWithin returns the most steps that fit, with their check, in this many
// KKT passes.
func (e *Engine) StepsWithin(member, passes int) int {
	perCheck := e.iterate.checkPasses(&e.Members[member])
	if e.settings.Kind == Extragradient {
		return (passes - perCheck) / 2
	}
	return passes - perCheck
}

// Block is the work from one check to the next.
type Block struct {
	Members backend.Mask
	// Steps is at least 1. Hurry may be asked whether to take fewer.
	Steps int
	Hurry func() bool
	// Ray is the candidate to measure at the check.
	Ray RayKind
}

// Step takes the steps of a block.
func (e *Engine) Step(block Block) error { return e.iterate.takeSteps(block) }

// Measure ends a block: it sets Checks, and RaySums if the block asks for a ray.
func (e *Engine) Measure(block Block) error {
	if err := e.iterate.measure(block); err != nil || block.Ray == NoRay {
		return err
	}
	for i := range Each(block.Members) {
		e.Members[i].RayScaling.observe(&e.RaySums[i])
	}
	return nil
}

// Restart ends a check: it restarts those members that are due, and returns them.
func (e *Engine) Restart(members backend.Mask) (backend.Mask, error) {
	return e.iterate.restart(members)
}
