// Package backend is the one interface between the methods and the hardware.
//
// A backend owns the matrix and every vector of the problem
//
//	minimise cᵀx  subject to  L ≤ Ax ≤ U,  l ≤ x ≤ u
//
// Absent bounds are ±Inf. The matrix is never rescaled: a diagonal scaling is a
// metric, the factor on each coordinate's step. So vectors are in the model's
// own units, and the matrix keeps its few distinct values.
package backend

import (
	"context"

	"github.com/pdlp/pdlp/lp"
)

// Device opens backends on one kind of hardware.
type Device interface {
	// Open uploads the matrix and allocates every vector, filled with zeros.
	// It gives up with ctx's error if ctx ends first. The backend keeps no
	// reference to ctx or to the matrices of Ranks; A must not change until Close.
	Open(ctx context.Context, spec Spec) (Backend, error)
}

// Spec is everything that a backend will hold.
type Spec struct {
	// A is the matrix. A stored zero counts as no entry.
	A *lp.Matrix
	// Members is how many problems wait to be solved on A, at least 1. The
	// backend picks its width from it.
	Members int
	Vectors Vectors
	// Ranks is nil unless the backend owns only a slice of the problem.
	Ranks *Ranks
}

// Info describes an open backend.
type Info struct {
	// Name is "cpu" or "gpu".
	Name string
	// Detail names the hardware for people, and says why it was chosen if the
	// device had a choice.
	Detail string
	// Width is the number of members that each vector holds: 1 for a single
	// problem, and at most MaxWidth. It may exceed Spec.Members.
	Width int
	// Restricts says that Restrict may succeed. On ranks it does not.
	Restricts bool
	// HostThreads is the most threads that the user allows, or 0 for all.
	HostThreads int
}

// Backend runs operations on all members at once, in the order of the calls.
// A NaN in one member never reaches another.
//
// Operations may be queued: each copies its scalars when called, but what it
// writes through a pointer is valid only after the next Sync. After a failure
// every operation does nothing, and Sync returns the first error.
//
// Results are the same bit for bit from run to run. A Backend is used by one
// goroutine at a time, though not always the same one.
type Backend interface {
	Info() Info

	// Write sets one member of a vector, and Read gets it, in model order. Both
	// first finish the queue, and are done with values when they return.
	Write(v Vector, member int, values []float64)
	Read(v Vector, member int, values []float64)
	// Discard says that a vector will be set before it is next used. Until then a
	// backend may lend its memory to the host.
	Discard(v Vector)

	// Elementwise and MatVec compute a vector.
	Elementwise(op Elementwise)
	MatVec(op MatVec)

	// Halpern and PDHG take the steps between two checks, and return how many
	// they take: op.Steps, unless the backend heeds op.Hurry.
	Halpern(op Halpern) int
	PDHG(op PDHG) int

	// These are the ends of a Halpern block, and its restart: see check.go.
	MeasuredStep(op MeasuredStep, out *StepSums)
	Check(op Check, out *CheckSums)
	Restart(op Restart)
	Precondition(op Precondition)

	// The reductions set the first Width entries of out.
	Inner(op Inner, out *Scalars)
	Largest(v Vector, out *Scalars) // max |v|, or 0 if v has no entries
	Residuals(z Point, out *[MaxWidth]ResidualSums)
	Violations(op Violations, out *[MaxWidth]ViolationSums)
	Rays(z Point, out *[MaxWidth]RaySums)
	TrustRegion(z Point, tau, sigma Scalars, out *[MaxWidth]TrustSums)

	// Restrict returns a backend on the columns and rows whose entry in keep is not 0
	// for some member. It returns nil if it lacks the memory, or not Info.Restricts.
	Restrict(keep Pair) Restricted

	// Sync finishes the queue.
	Sync() error
	// Close frees everything, even after a failure.
	Close() error
}
