package loop

import (
	"errors"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

const (
	// checksPerRayTest keeps the cost of looking for rays small where there are none.
	checksPerRayTest = 5
	// nearRay is the violation, relative to a ray's objective, from which rays
	// are tested at every check.
	nearRay = 1e-4
)

// dueRay returns the candidate to test at the next check, if any member is due.
func (l *Loop) dueRay() (kind method.RayKind) {
	for i := range method.Each(l.running) {
		lane := &l.lanes[i]
		lane.Untested++
		if kind == method.NoRay && lane.polish == nil && (lane.RayIsNear || lane.Untested >= checksPerRayTest) {
			kind = method.RayKind(1 + lane.RayTests%method.RayKinds)
		}
	}
	return kind
}

// checkRays acts on the candidates that were just measured, if any.
func (l *Loop) checkRays(kind method.RayKind) error {
	for i := range method.Each(l.iterating()) {
		if lane := &l.lanes[i]; kind != method.NoRay && lane.polish == nil {
			if err := l.testRays(lane, &l.engine.RaySums[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func within(q backend.RayQuality, tolerance float64) bool {
	return lp.RayErrors{Objective: q.Objective, Magnitude: q.Magnitude, Violation: q.Violation}.Holds(tolerance)
}

// quality returns a ray's objective over its violation, up to the ratio that suffices.
func quality(q backend.RayQuality) float64 {
	if !(q.Objective > 0) {
		return 0
	}
	return min(q.Objective/q.Violation, 1/lp.RayTolerance)
}

func (l *Loop) testRays(lane *lane, sums *backend.RaySums) error {
	near := within(sums.Dual, nearRay) || within(sums.Primal, nearRay)
	// One near miss earns a test of each kind.
	lane.RayIsNear = near || lane.RayIsNear && (lane.RayTests+1)%method.RayKinds != 0
	lane.RayTests++
	m := &l.engine.Members[lane.index]
	lane.Milestone.Note(m.Iterations, m.BestScore, max(quality(sums.Dual), quality(sums.Primal)))
	lane.Untested = 0

	iterations := m.Work.Iterations
	side := backend.Rows
	switch {
	case iterations < lane.Ray.From:
		return nil
	case within(sums.Dual, lp.RayTolerance):
	case within(sums.Primal, lp.RayTolerance):
		side = backend.Columns
	default:
		return nil
	}
	candidate := l.read(l.engine.RayCandidate()[side], lane)
	if err := l.engine.Sync(); err != nil {
		return err
	}
	ray, err := lane.Certifier.Ray(side, candidate)
	switch {
	case errors.Is(err, certify.ErrLostRay):
		lane.Ray.add(iterations, 0)
		if lane.LostRays++; lane.LostRays >= presolvedRefusals {
			return l.stop(lane, lp.NumericalError)
		}
	case err != nil:
		return err
	case ray == nil:
		lane.Ray.add(iterations, 0)
	case side == backend.Rows:
		return l.finish(lane, certify.Answer{Solution: lp.Solution{Status: lp.Infeasible, DualRay: ray}}, false)
	default:
		lane.TaskState = TaskState{PrimalRay: ray}
		l.begin(lane, SeekingFeasible, method.Start{})
	}
	return nil
}
