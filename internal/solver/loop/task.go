// Package loop is the one control loop, for single, batched and distributed
// solves. It loads tasks into the members of a method.Engine, and decides at
// each check what happens to them.
package loop

import (
	"time"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Task is one problem to solve.
type Task struct {
	// Model is a minimisation on the engine's matrix, with ±Inf for absent bounds.
	Model     *lp.Problem
	Certifier *certify.Certifier
	// Deadline is when the task's time is up, or zero.
	Deadline time.Time

	// The task goes on from Resume if that is set, and otherwise from Start.
	Start  method.Start
	Resume *State
	// Work is what was spent before Start.
	Work method.Work
	// WantsTuning asks for Outcome.Tuning.
	WantsTuning bool

	// Finisher may be nil.
	Finisher Finisher

	// Progress, if not nil, is called at each check.
	Progress func(Report)
	// Done receives the outcome from Run. An error ends the loop.
	Done func(*Outcome) error
}

// presolved reports whether the task is certified on another model than its own, so
// that the caller may try again without presolve if the two keep disagreeing.
func (t *Task) presolved() bool { return t.Certifier.Postsolve != nil }

// Outcome is how a task ended.
type Outcome struct {
	certify.Answer
	Work method.Work
	// Tuning is set if the task asked for it.
	Tuning   method.Tuning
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
	lp.Errors
	Work                   method.Work
	PrimalWeight, StepSize float64
	Restarted              bool
}
