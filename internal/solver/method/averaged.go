package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// averaged is Algorithm 1 of Applegate et al. (2021): steps of PDHG or of the
// extragradient method, restarted from the current point or from the average,
// which Engine.Point holds at a check.
type averaged struct {
	*Engine
	current backend.Point
	// sum is Σ ηz since the last restart.
	sum backend.Pair

	steppers    [backend.MaxWidth]backend.Stepper
	currentSums backend.PointSums
	// The squared distances of the two candidates from the anchor.
	averageMoved, currentMoved [2]backend.Scalars
	// The searches for the normalized gaps of the two candidates.
	averageGap, currentGap gapSearch
	// The sums by which an unfused attempt is accepted or not.
	moves        [2][2]backend.Scalars
	interactions [2]backend.Scalars
}

func newAveraged(e *Engine, vectors *backend.Vectors) *averaged {
	return &averaged{Engine: e, current: newPoint(vectors), sum: vectors.NewPair()}
}

func (a *averaged) state() []backend.Vector {
	return []backend.Vector{a.current.Z[columns], a.current.Z[rows], a.sum[columns], a.sum[rows]}
}

func (a *averaged) release() {}

func (a *averaged) checkPasses(m *Member) int {
	if m.Target.Strict {
		return 5 // the strict errors of two points too
	}
	return 3 // the point, the average and a ray
}

func (a *averaged) start(members backend.Mask) {
	a.takeAverage(members)
	a.clearSum(members)
}

func (a *averaged) resume(backend.Mask) { a.complete(a.current, 0) }

func (a *averaged) takeAverage(members backend.Mask) {
	a.copyPair(a.current.Z, a.Point.Z, members)
	a.copyPair(a.current.Product, a.Point.Product, members)
}

func (a *averaged) clearSum(members backend.Mask) {
	a.fill(a.sum[columns], 0, members)
	a.fill(a.sum[rows], 0, members)
}

// The paper checks every 40 iterations. Its authors' code also checks each of
// the first 10, where restarts then find the primal weight's magnitude.
const (
	paperInterval = 40
	earlyChecks   = 10
)

func (a *averaged) interval(m *Member) int {
	attempts := int(m.Stepper.Attempts)
	switch {
	case len(a.Members) > 1:
		return paperInterval
	case attempts < earlyChecks:
		return 1
	}
	return paperInterval - attempts%paperInterval
}

func (a *averaged) takeSteps(block Block) error {
	for i := range a.Members {
		if a.steppers[i] = a.Members[i].Stepper; a.Members[i].WeightClamped {
			a.steppers[i].Attempts = endlessAttempts
		}
	}
	attempts, err := a.attempts(block)
	if err != nil {
		return err
	}
	for i := range Each(block.Members) {
		m := &a.Members[i]
		m.took(int(a.steppers[i].Accepted - m.Stepper.Accepted))
		a.steppers[i].Attempts = m.Stepper.Attempts + float64(attempts)
		m.Stepper = a.steppers[i]
	}
	return nil
}

func (a *averaged) measure(block Block) error {
	members := block.Members
	var empty backend.Mask
	var share backend.Scalars
	for i := range Each(members) {
		if m := &a.Members[i]; m.SinceRestart == 0 {
			empty |= 1 << i
		} else {
			share[i] = 1 / m.Stepper.StepSizeSum
		}
	}
	average := a.Point
	for _, s := range sides {
		a.combine(average.Z[s], share, a.sum[s], backend.Scalars{}, a.sum[s])
		// Rounding may leave the average just outside its bounds.
		a.apply(backend.Project, average.Z[s], average.Z[s], backend.None)
	}
	a.copyPair(average.Z, a.current.Z, empty)
	a.complete(average, members)
	a.measurePoint(average, members, &a.sums)
	a.measurePoint(a.current, members, &a.currentSums)
	a.distances(average.Z, a.anchor, &a.averageMoved)
	a.distances(a.current.Z, a.anchor, &a.currentMoved)
	if block.Ray == LastMove {
		a.subtract(a.RayCandidate(), a.current.Z, average.Z)
	}
	a.measureRay(block, a.current.Z)
	if err := a.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		a.Checks[i] = a.check(i, &a.sums, average.Z)
		if current := a.check(i, &a.currentSums, a.current.Z); current.Score < a.Checks[i].Score {
			a.Checks[i] = current
		}
	}
	a.keepBest(average.Z, members)
	a.keepBest(a.current.Z, members)
	return nil
}

// attempts advances current, its products, sum and steppers, and returns how
// many attempts it made.
func (a *averaged) attempts(block Block) (made int, err error) {
	attempt := a.extragradient
	switch {
	case a.settings.Kind == Extragradient:
	case a.settings.Steps == MalitskyPockSteps:
		attempt = a.malitskyPock
	default:
		made = a.PDHG(backend.PDHG{
			Steps: block.Steps, Z: a.current.Z, AX: a.current.Product[rows], Sum: a.sum, Trial: a.spare, TrialAX: a.scratch[rows],
			Constant: a.settings.Steps == ConstantSteps, Steppers: &a.steppers, Hurry: block.Hurry,
		})
		a.charge(2*made, block.Members)
		a.multiply(a.current.Product[columns], a.current.Z[rows], block.Members)
		return made, a.Sync()
	}
	for ; err == nil && made < block.Steps && (made == 0 || block.Hurry == nil || !block.Hurry()); made++ {
		err = attempt(block.Members)
	}
	return made, err
}

// endlessAttempts is so many that the adaptive rule's growth rounds to nothing.
const endlessAttempts = 1e30

// steady gives a member whose weight is clamped a step that is safe in every
// direction. Drift along a ray hides from the adaptive rules that the rest of
// the iterate oscillates.
func (a *averaged) steady(m *Member) {
	switch {
	case a.settings.Steps == ConstantSteps:
	case a.settings.PockChambolle >= 0:
		m.Stepper.StepSize = steadyStep
	default:
		m.Stepper.StepSize *= steadyStep
	}
}

// steadyStep, as a share of 1/‖A‖₂, is where the extragradient method damps
// oscillation most.
const steadyStep = 0.7

func (a *averaged) restart(members backend.Mask) (due backend.Mask, err error) {
	for i := range Each(members) {
		if a.Members[i].SinceRestart == 0 {
			members &^= 1 << i
		}
	}
	var toAverage backend.Mask
	if a.settings.NoRestarts {
		for i := range Each(members) {
			if a.settings.overdue(&a.Members[i]) {
				due |= 1 << i
			}
		}
	} else if due, toAverage, err = a.compareCandidates(members); err != nil {
		return 0, err
	}
	if due == 0 {
		return 0, nil
	}
	for i := range Each(due) {
		m := &a.Members[i]
		movedX, movedY := math.Sqrt(a.averageMoved[columns][i]), math.Sqrt(a.averageMoved[rows][i])
		if a.settings.updateWeight(m, a.Checks[i].Errors, movedX, movedY); m.WeightClamped {
			a.steady(m)
		}
		m.Stepper.StepSizeSum = 0
		m.restarted()
	}
	a.takeAverage(due & toAverage)
	a.copyPair(a.anchor, a.current.Z, due)
	a.clearSum(due)
	if a.settings.NoRestarts {
		for i := range Each(due) {
			a.Members[i].Work.Restarts--
		}
		return 0, nil
	}
	a.currentGap.begin(a.Engine, a.current, &a.averageMoved, due)
	err = a.search(&a.currentGap)
	for i := range Each(due) {
		a.Members[i].FirstProgress = a.currentGap.gaps[i]
	}
	return due, err
}

// compareCandidates returns the members that are due, and those for which the
// average is the better candidate.
func (a *averaged) compareCandidates(members backend.Mask) (due, toAverage backend.Mask, err error) {
	average, current := &a.averageGap, &a.currentGap
	average.begin(a.Engine, a.Point, &a.averageMoved, members)
	current.begin(a.Engine, a.current, &a.currentMoved, members)
	err = a.search(average, current)
	for i := range Each(members) {
		gap := current.gaps[i]
		if a.settings.AlwaysAverage || average.gaps[i]*current.radii[i] <= gap*average.radii[i] {
			gap = average.gaps[i]
			toAverage |= 1 << i
		}
		if a.settings.due(&a.Members[i], gap) {
			due |= 1 << i
		}
	}
	return due, toAverage, err
}
