package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// Start is a point, with what a similar problem taught. Each part may be left out.
type Start struct {
	X, Y []float64
	Tuning
}

// Tuning is what the method has learned of a problem's shape.
type Tuning struct {
	PrimalWeight float64
	MoveEstimate [2][]float64
}

// Load gives a member, whose costs and bounds are in the backend, its target and its
// start. boundSizes has the larger finite magnitude of each row's bounds.
func (e *Engine) Load(member int, target termination.Target, start Start, boundSizes []float64) {
	e.Set(e.boundSizes(), member, boundSizes)
	e.Set(e.Point.Z[columns], member, start.X)
	e.Set(e.Point.Z[rows], member, start.Y)
	if e.preconditioner != nil {
		e.preconditioner.load(member, start.MoveEstimate)
	}
	e.Members[member].Target, e.Members[member].Stepper.PrimalWeight = target, start.PrimalWeight
}

// Set is Write that takes nil for zeros.
func (e *Engine) Set(v backend.Vector, member int, values []float64) {
	if values == nil {
		e.fill(v, 0, 1<<member)
	} else {
		e.Write(v, member, values)
	}
}

// Start begins the members that were loaded, and checks them at their points. Of
// each Member it keeps what Load set, and Work.
func (e *Engine) Start(members backend.Mask) error {
	for _, s := range sides {
		z := e.Point.Z[s]
		e.Elementwise(backend.Elementwise{Kind: backend.Project, Dst: z, A: z, Skip: ^members})
	}
	if e.preconditioner != nil {
		e.preconditioner.start(members)
	}
	for s, v := range (backend.Pair{backend.Cost, e.boundSizes()}) {
		e.Inner(backend.Inner{A: v, C: v, Weight: backend.ByMetric}, &e.norms[s])
	}
	e.complete(e.Point, members)
	e.Residuals(e.Point, &e.residuals)
	if err := e.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		m := &e.Members[i]
		weight := m.Stepper.PrimalWeight
		if weight == 0 {
			weight = e.settings.firstWeight(math.Sqrt(e.norms[columns][i]), math.Sqrt(e.norms[rows][i]))
		}
		*m = Member{Target: m.Target, Work: m.Work, Stepper: backend.Stepper{StepSize: e.firstStepSize, PrimalWeight: weight}, Growth: 1}
		e.Checks[i] = e.check(m, &e.residuals[i], e.Point.Z)
		m.BestScore = e.Checks[i].Score
	}
	e.copyPair(e.anchor, e.Point.Z, members)
	e.copyPair(e.Best, e.Point.Z, members)
	e.iterate.start(members)
	return nil
}
