package pdlp

import (
	"time"

	"github.com/pdlp/pdlp/lp"
)

// Result is the outcome of a solve, on the original model.
//
// An optimal or stopped solve has X, Y and ReducedCosts: for a stopped one, the
// best point seen. An optimal one has a Basis too if X is a vertex.
// An infeasible one has only DualRay, or nothing if
// lp.Problem.CrossedBounds is the proof. An unbounded one has PrimalRay and a
// feasible X; lp.InfeasibleOrUnbounded has PrimalRay alone.
type Result struct {
	lp.Solution
	// Errors is what lp.Check gives for the solution. It means nothing when X
	// is nil.
	Errors lp.Errors

	Iterations int
	// KKTPasses counts products with both A and Aᵀ, rounded up: those of
	// rejected steps, checks and the power iteration too.
	KKTPasses int
	Restarts  int

	// Pivots counts the changes of basis in the crossover that gave the result.
	Pivots int
	// Ranging is set if the options asked for it and there is a Basis.
	Ranging *lp.Ranging

	// Backend is "cpu" or "gpu". Hardware describes it for people, with the
	// reason for an automatic choice.
	Backend, Hardware string
	Method            Method
	// Solved is the size of the model that was iterated on, after presolve.
	Solved Size
	// Resumed is the iteration at which a checkpoint was taken up, or 0.
	Resumed int
	// Polished reports whether the point met the tighter tolerance of Options.Polish by polishing.
	Polished bool

	Times    Times
	Warnings []string
}

// Size is the size of a model.
type Size struct{ Rows, Columns, Nonzeros int }

// Times is where a solve spent its time. Setup is uploading and scaling;
// Iterate includes postsolve and the final check; Crossover, failed attempts and
// ranging.
type Times struct{ Presolve, Setup, Iterate, Crossover, Total time.Duration }

// Phase is a stage of a solve.
type Phase string

// The phases.
const (
	Presolving Phase = "presolve"
	SettingUp  Phase = "setup"
	Iterating  Phase = "iterate"
	Polishing  Phase = "polish"
	// CrossingOver is an attempt at a vertex. Iterating goes on if it fails.
	CrossingOver Phase = "crossover"
	// SeekingFeasible follows a primal ray, which needs a feasible point to
	// prove the model unbounded.
	SeekingFeasible Phase = "feasibility"
)

// Progress is a report from a running solve. While Presolving and SettingUp it
// has only Phase and Elapsed. Its errors are the solver's estimates for the
// current point. Each is the worst of its kind, as from lp.Errors.Worst, so it is what
// holds the solve back; the strict ones join in once the others are near. Polishing and
// SeekingFeasible have one residual, and NaN for the objectives and other errors.
// CrossingOver repeats the last check, with Pivots.
type Progress struct {
	Phase   Phase
	Elapsed time.Duration
	// Member is the position of the reporting member in a batch, or 0.
	Member int

	Iterations, KKTPasses             int
	Objective, DualObjective          float64
	PrimalResidual, DualResidual, Gap float64
	PrimalWeight, StepSize            float64
	// Restarted reports whether the method restarted at this check.
	Restarted bool
	// Pivots counts those of the attempt at a vertex that is under way.
	Pivots int
}
