package method

import "github.com/pdlp/pdlp/internal/backend"

// RayScaling chooses the preconditioner while the primal weight is clamped. That is
// a sign of a ray, and a ray converges only under a fixed preconditioner. Some do
// best under the one that has adapted, and some under the first; and the sign may be
// false. So a member takes three stages in turn, and stays in one while its rays improve.
type RayScaling struct {
	Stage Stage
	// Stalled counts the restarts since a ray improved.
	Stalled int
	// Quality is the stage's best ratio of objective to violation, by side.
	Quality [2]float64
}

// Stage is what happens to the preconditioner at a restart.
type Stage int

const (
	stageFrozen Stage = iota
	stageReset
	stageAdapting
	stages
)

// A stage ends after this many restarts in which Quality has not grown by this
// factor. Each such restart lengthens the solve by an eighth, so the six double it,
// and only better than sublinear convergence gains twentyfold meanwhile.
const (
	stalledRestarts = 6
	qualityGain     = 20
)

func (s *RayScaling) observe(rays *backend.RaySums) {
	for side, q := range [2]backend.RayQuality{rays.Primal, rays.Dual} {
		if quality := q.Objective / q.Violation; s.Stage != stageAdapting && quality > qualityGain*s.Quality[side] {
			s.Quality[side], s.Stalled = quality, 0
		}
	}
}

// nextStage counts a restart, and returns the member's stage and whether that is new.
func (m *Member) nextStage() (stage Stage, entered bool) {
	s := &m.RayScaling
	if !m.WeightClamped {
		return stageAdapting, false
	}
	if s.Stalled++; s.Stalled > stalledRestarts {
		*s = RayScaling{Stage: (s.Stage + 1) % stages}
		if s.Stage == stageAdapting {
			// No ray came of the other stages, so the weight may have been right to move.
			m.WeightBounds = [2]WeightBound{}
		}
		return s.Stage, true
	}
	return s.Stage, false
}
