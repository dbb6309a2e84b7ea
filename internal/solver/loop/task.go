// Package loop is the one control loop, for single, batched and distributed
// solves. It loads tasks into the members of a method.Engine, and decides at
// each check what happens to them.
package loop

import (
	"time"

	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Task is one problem to solve.
type Task struct {
	// Model is a minimisation on the engine's matrix, with ±Inf for absent bounds.
	Model *lp.Problem
	Judge Judge
	// Provisional says that Judge looks at another model than this one, so that
	// the caller may try again without presolve if the two keep disagreeing.
	Provisional bool
	// Deadline is when the task's time is up, or zero.
	Deadline time.Time

	// The task goes on from Resume if that is set, and otherwise from Start.
	Start  Start
	Resume *State
	// Work is what was spent before Start.
	Work method.Work
	// WantsTuning asks for Outcome.Tuning.
	WantsTuning bool

	// Progress, if not nil, is called at each check.
	Progress func(Report)
	// Done receives the outcome. An error ends the loop.
	Done func(*Outcome) error
}

// Start is a point of a task's Model, with what a similar task learned. Each part
// may be left out.
type Start struct {
	X, Y []float64
	Tuning
}

// Tuning is what the method has learned of a problem's shape.
type Tuning struct {
	Weight float64
	// Extent is method.Engine.Extent.
	Extent [2][]float64
}

// Judge has the last word on points and rays. It takes them from a task's Model
// to the user's model, and checks them there. It may overwrite its arguments.
type Judge interface {
	// Norms returns ‖b‖ and ‖c‖ of the user's model.
	Norms() (bounds, costs float64)
	// Point returns the solution that x and y stand for, with no status.
	Point(x, y []float64) (Answer, error)
	// DualRay and PrimalRay return the certificate, or nil if it does not hold.
	DualRay(y []float64) ([]float64, error)
	PrimalRay(x []float64) ([]float64, error)
}

// Answer is a solution of the user's model, and its errors if it has a point.
type Answer struct {
	lp.Solution
	Errors lp.Errors
}

// score is the largest error that counts towards a goal.
func (a *Answer) score(goal method.Goal) float64 {
	e := &a.Errors
	if goal == method.PrimalFeasibility {
		return max(e.PrimalResidual, e.BoundViolation)
	}
	return max(e.PrimalResidual, e.BoundViolation, e.DualResidual, e.Gap)
}

// Outcome is how a task ended.
type Outcome struct {
	Answer
	Work method.Work
	// Tuning is set if the task asked for it.
	Tuning   Tuning
	Polished bool
}

// Phase is what a task is iterating towards.
type Phase int

// The phases.
const (
	Optimizing Phase = iota
	// SeekingFeasible follows a primal ray.
	SeekingFeasible
	PolishingPrimal
	PolishingDual
)

// Report describes a task at a check.
type Report struct {
	Phase Phase
	method.Errors
	Work         method.Work
	Weight, Size float64
	Restarted    bool
}
