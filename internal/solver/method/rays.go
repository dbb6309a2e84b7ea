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
// For LastMove the method has put the move to z there.
func (e *Engine) measureRay(block Block, z backend.Pair) {
	candidate := e.RayCandidate()
	switch block.Ray {
	case NoRay:
		return
	case MoveSinceRestart:
		e.subtract(candidate, z, e.anchor)
	case PointItself:
		candidate = z
	case LastMove:
	}
	for _, s := range sides {
		e.apply(backend.Cone, e.RayCandidate()[s], candidate[s], backend.None)
	}
	ray := backend.Point{Z: e.RayCandidate(), Product: e.scratch}
	e.complete(ray, block.Members)
	e.Rays(ray, &e.RaySums)
}
