package method

import (
	"cmp"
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
	// Polishing says that the start is a point to polish, of the problem that taught this.
	Polishing bool
}

// Sizes describes a problem's numbers, for the first primal weight.
type Sizes struct {
	// RowBounds has the larger finite magnitude of each row's bounds.
	RowBounds []float64
	// The typical magnitudes are of what is not 0. TypicalBound covers the columns too.
	TypicalCost, TypicalBound float64
}

// Load gives a member, whose costs and bounds are in the backend, its target and its start.
func (e *Engine) Load(member int, target termination.Target, start Start, sizes Sizes) {
	e.Set(e.boundSizes(), member, sizes.RowBounds)
	e.typical[columns][member], e.typical[rows][member] = sizes.TypicalCost, sizes.TypicalBound
	e.Set(e.Point.Z[columns], member, start.X)
	e.Set(e.Point.Z[rows], member, start.Y)
	if e.preconditioner != nil {
		e.preconditioner.load(member, start.Tuning)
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
	e.iterate.release()
	for _, s := range sides {
		z := e.Point.Z[s]
		e.Elementwise(backend.Elementwise{Kind: backend.Project, Dst: z, A: z, Skip: ^members})
	}
	if e.preconditioner != nil {
		e.preconditioner.start(members)
	}
	e.measureSizes()
	e.complete(e.Point, members)
	e.measurePoint(e.Point, members, &e.sums)
	if err := e.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		m := &e.Members[i]
		weight := m.Stepper.PrimalWeight
		if weight == 0 {
			weight = e.firstWeight(i)
		}
		*m = Member{Target: m.Target, Work: m.Work, Stepper: backend.Stepper{StepSize: e.firstStepSize, PrimalWeight: weight}, Growth: 1}
		e.Checks[i] = e.check(i, &e.sums, e.Point.Z)
		m.BestScore = e.Checks[i].Score
	}
	e.copyPair(e.anchor, e.Point.Z, members)
	e.copyPair(e.Best, e.Point.Z, members)
	e.iterate.start(members)
	return nil
}

// outlierRatio is how many times the typical size a number counts for at most, in the
// first weight. A weight that is off by so little is soon mended at restarts.
const outlierRatio = 100

// measureSizes queues the squared norms of the scaled costs and row bounds.
func (e *Engine) measureSizes() {
	for side, v := range (backend.Pair{backend.Cost, e.boundSizes()}) {
		s := backend.Side(side)
		if !e.settings.ClipOutliers {
			e.Inner(backend.Inner{A: v, C: v, Weight: backend.ByMetric}, &e.norms[s])
			continue
		}
		clip := backend.Elementwise{Kind: backend.Clamp, Dst: e.scratch[s], A: v}
		for i, typical := range e.typical[s] {
			clip.Beta[i] = cmp.Or(outlierRatio*typical, math.MaxFloat64)
			clip.Alpha[i] = -clip.Beta[i]
		}
		e.Elementwise(clip)
		weighted := e.spare[s]
		e.copy(weighted, s.Metric(), everyone)
		if p := e.preconditioner; p != nil {
			p.limitMetric(weighted)
		}
		e.apply(backend.Multiply, weighted, weighted, clip.Dst)
		e.Inner(backend.Inner{A: weighted, C: clip.Dst}, &e.norms[s])
	}
	if ones := e.scratch[columns]; e.settings.ClipOutliers {
		e.fill(ones, 1, everyone)
		e.distance(ones, backend.None, &e.unitLength)
	}
}

// firstWeight returns the primal weight to start a member with.
func (e *Engine) firstWeight(i int) float64 {
	costs, bounds := math.Sqrt(e.norms[columns][i]), math.Sqrt(e.norms[rows][i])
	if e.settings.ClipOutliers && bounds <= negligible {
		// The columns' bounds alone say how large x is.
		bounds = e.typical[rows][i] * math.Sqrt(e.unitLength[i])
	}
	switch bias := e.settings.WeightBias; {
	case bias == 0:
		return 1
	case usable(costs, bounds):
		return bias * costs / bounds
	// With one side all zero, the other still has its units.
	case e.settings.ClipOutliers && usable(costs, 1):
		return bias * costs
	case e.settings.ClipOutliers && usable(1, bounds):
		// Without costs the weight only scales y, which must vanish: a large one prolongs the solve.
		return bias / max(bounds, 1)
	default:
		return bias
	}
}
