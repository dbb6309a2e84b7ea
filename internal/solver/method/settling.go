package method

import "github.com/pdlp/pdlp/internal/backend"

// Settling is the state of a member whose weight is held by a tether. That is a
// sign of a ray, and a ray settles only in a steady metric. Some settle best in the
// metric as it has adapted, and some in the plain one; and the sign may be false. So
// the member takes three stages in turn, and stays in one while its rays improve.
type Settling struct {
	Stage Stage
	// Stalled counts the restarts since a ray improved.
	Stalled int
	// Depth is the stage's best ratio of objective to violation, by side.
	Depth [2]float64
}

// Stage is what happens to the metric at a restart.
type Stage int

const (
	frozenMetric Stage = iota
	plainMetric
	adaptingMetric
	stages
)

const (
	// A stage ends after this many restarts in which Depth has not grown by
	// this factor, which takes better than sublinear convergence.
	stalledRestarts = 6
	depthGain       = 20
)

func (s *Settling) observe(rays *backend.RaySums) {
	for side, q := range [2]backend.RayQuality{rays.Primal, rays.Dual} {
		if depth := q.Objective / q.Violation; s.Stage != adaptingMetric && depth > depthGain*s.Depth[side] {
			s.Depth[side], s.Stalled = depth, 0
		}
	}
}

// settle counts a restart, and returns the member's stage and whether that is new.
func (m *Member) settle() (stage Stage, entered bool) {
	s := &m.Settling
	if !m.Held {
		return adaptingMetric, false
	}
	if s.Stalled++; s.Stalled > stalledRestarts {
		*s = Settling{Stage: (s.Stage + 1) % stages}
		return s.Stage, true
	}
	return s.Stage, false
}
