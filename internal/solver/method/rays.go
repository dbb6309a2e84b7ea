package method

import "github.com/pdlp/pdlp/internal/backend"

// RayKind is a candidate for a ray. On an infeasible or unbounded problem each
// tends to a certificate (Applegate et al., 2024).
type RayKind int

// The candidates, which count from 1 up to RayKinds.
const (
	NoRay RayKind = iota
	LastMove
	MoveSinceRestart
	PointItself
	RayKinds = int(PointItself)
)

// measureRay puts a candidate in RayCandidate, cut to its cone, and queues its RaySums.
// The last move went from one point to another.
func (e *Engine) measureRay(block Block, from, to backend.Pair) {
	if block.Ray == NoRay {
		return
	}
	if block.Ray == MoveSinceRestart {
		from = e.anchor
	}
	for _, s := range sides {
		candidate := to[s]
		if block.Ray != PointItself {
			candidate = e.RayCandidate()[s]
			e.mix(candidate, 1, to[s], -1, from[s])
		}
		e.apply(backend.Cone, e.RayCandidate()[s], candidate, backend.None)
	}
	ray := backend.Point{Z: e.RayCandidate(), Product: e.scratch}
	e.complete(ray, block.Members)
	e.Rays(ray, &e.RaySums)
}
