package method

import "math"

// due applies the three restart rules to a member's measure of progress.
func (s *Settings) due(m *Member, progress float64) bool {
	previous := m.LastProgress
	m.LastProgress = progress
	return s.overdue(m) || progress <= s.Sufficient*m.FirstProgress ||
		progress <= s.Necessary*m.FirstProgress && progress > previous
}

func (s *Settings) overdue(m *Member) bool {
	return float64(m.SinceRestart) >= s.Artificial*float64(m.Iterations)
}

func (m *Member) restarted() {
	m.Work.Restarts++
	m.SinceRestart, m.LastProgress = 0, math.Inf(1)
}
