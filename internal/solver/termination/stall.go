package termination

// Milestone is the last check at which a solve made clear progress: its best score
// halved, or a candidate ray became twice as good.
type Milestone struct {
	Iteration         int
	Score, RayQuality float64
}

// Note takes a check's best score and ray quality. A best score that has risen is
// measured in a new way, and starts the count anew.
func (m *Milestone) Note(iteration int, bestScore, rayQuality float64) {
	if bestScore < m.Score/2 || bestScore > m.Score {
		m.Iteration, m.Score = iteration, bestScore
	}
	if rayQuality > 2*m.RayQuality {
		m.Iteration, m.RayQuality = iteration, rayQuality
	}
}

const (
	// stallFactor is how many times longer than it took to reach its milestone a solve
	// may go on. One that converges even as 1/√k halves its error within a factor of 4.
	stallFactor = 10
	// Iterates can travel for very long with no error falling, and then converge. So a
	// solve also gets plateauWork, in iterations times rows and columns, within these
	// limits on the iterations. The slowest small model that we know takes 2 million.
	plateauWork               = 2e9
	leastPlateau, mostPlateau = 500_000, 10_000_000
	// A score below roundingLevel is rounding error and no plateau, so it gets less.
	roundingLevel   = 1e-12
	roundingPlateau = 20_000
)

// Stalled reports whether a solve has long stopped improving, on a model with this
// many rows and columns. One that has a limit is left to run to it.
func (r Rules) Stalled(m Milestone, iteration, size int) bool {
	plateau := min(max(plateauWork/(size+1), leastPlateau), mostPlateau)
	if m.Score < roundingLevel {
		plateau = roundingPlateau
	}
	limited := r.IterationLimit > 0 || r.PassLimit > 0 || r.TimeLimited
	return !limited && iteration >= max(stallFactor*m.Iteration, m.Iteration+plateau)
}
