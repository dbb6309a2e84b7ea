package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// Engine runs one method on the members of a backend. After Attach and Prepare,
// its caller loads members and calls Start, and then Advance and Restart in turn.
type Engine struct {
	backend.Backend
	Members []Member
	// Checks describes each member's point after Start or Advance.
	Checks []Check

	// Point is where the caller puts a member's start, and BoundSize the larger
	// finite magnitude of each of its rows' bounds.
	Point     backend.Point
	BoundSize backend.Vector
	// Extent shapes the metric, if that adapts; else its vectors are None. The
	// caller may put there what a similar problem ended with.
	Extent backend.Pair
	// Best holds each member's point with the lowest score.
	Best backend.Pair
	// After a block that asked for them, Ray holds rays, as (primal, dual), and
	// RaySums their measures.
	Ray     backend.Pair
	RaySums [backend.MaxWidth]backend.RaySums

	settings Settings
	iterate  iteration
	// metric is nil if the scaling is fixed.
	metric *metric
	// anchor is the point of the last restart.
	anchor backend.Pair
	// work is scratch space, as Ray is while the methods step.
	work backend.Pair
	// firstSize is the step size with which every member starts.
	firstSize float64

	residuals [backend.MaxWidth]backend.ResidualSums
	norms     [2]backend.Scalars
}

// Check is the state of a member at a check.
type Check struct {
	Errors
	// Z holds the point.
	Z backend.Pair
}

// iteration is what differs between the methods.
type iteration interface {
	// state lists the vectors that carry over from one check to the next.
	state() []backend.Vector
	// start begins from Engine.Point, which is also the anchor.
	start(members backend.Mask)
	// resume recomputes what follows from the vectors of state.
	resume(members backend.Mask)
	// interval returns the number of steps from a member's check to its next.
	interval(m *Member) int
	// advance steps, finishes the queue, and sets Checks.
	advance(block Block) error
	// restart restarts those members that are due, and returns them.
	restart(members backend.Mask) (backend.Mask, error)
}

// New returns an engine, and takes the vectors that it needs.
func New(settings Settings, vectors *backend.Vectors) *Engine {
	e := &Engine{
		settings: settings,
		Point:    newPoint(vectors), Best: vectors.NewPair(), Ray: vectors.NewPair(),
		anchor: vectors.NewPair(), work: vectors.NewPair(),
	}
	e.BoundSize = e.Point.Product[rows]
	if settings.MetricSmoothing > 0 {
		e.Extent = vectors.NewPair()
		e.metric = &metric{Engine: e, unit: vectors.NewPair()}
	}
	if settings.Kind == Halpern {
		e.iterate = newHalpern(e, vectors)
	} else {
		e.iterate = newAveraged(e, vectors)
	}
	return e
}

func newPoint(vectors *backend.Vectors) backend.Point {
	return backend.Point{Z: vectors.NewPair(), Product: vectors.NewPair()}
}

// Attach gives the engine a backend that was opened with its vectors.
func (e *Engine) Attach(b backend.Backend) {
	e.Backend = b
	e.Members, e.Checks = make([]Member, b.Info().Width), make([]Check, b.Info().Width)
	for i := range e.Members {
		e.Members[i].Stepper = backend.Stepper{Size: 1, Weight: 1}
	}
}

// State lists the vectors that, with Member, are the whole state of a member
// after Restart.
func (e *Engine) State() []backend.Vector {
	shared := []backend.Vector{
		backend.ColMetric, backend.RowMetric, e.anchor[columns], e.anchor[rows], e.Best[columns], e.Best[rows],
	}
	if e.metric != nil {
		shared = append(shared, e.Extent[:]...)
	}
	return append(shared, e.iterate.state()...)
}

// Resume follows the writing of a member's State and Member.
func (e *Engine) Resume(member int) { e.iterate.resume(1 << member) }

// Start begins the members from Point and checks them there. Of each Member it
// keeps Target and Work, and Stepper.Weight unless that is 0. Those in shaped keep
// their Extent too.
func (e *Engine) Start(members, shaped backend.Mask) error {
	for _, s := range sides {
		z := e.Point.Z[s]
		e.Map(backend.Map{Kind: backend.Project, Dst: z, A: z, Skip: ^members})
	}
	if e.metric != nil {
		e.metric.start(members, shaped)
	}
	for s, v := range (backend.Pair{backend.Cost, e.BoundSize}) {
		e.Inner(backend.Inner{A: v, C: v, Weight: backend.ByMetric}, &e.norms[s])
	}
	e.complete(e.Point, members)
	e.Residuals(e.Point, &e.residuals)
	if err := e.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		m := &e.Members[i]
		weight := m.Stepper.Weight
		if weight == 0 {
			weight = e.settings.firstWeight(math.Sqrt(e.norms[columns][i]), math.Sqrt(e.norms[rows][i]))
		}
		*m = Member{Target: m.Target, Work: m.Work, Stepper: backend.Stepper{Size: e.firstSize, Weight: weight}, Growth: 1}
		e.Checks[i] = Check{m.Target.errors(&e.residuals[i]), e.Point.Z}
		m.BestScore = e.Checks[i].Score
	}
	e.copyPair(e.anchor, e.Point.Z, members)
	e.copyPair(e.Best, e.Point.Z, members)
	e.iterate.start(members)
	return nil
}

// Interval returns the number of steps to a member's next check. It depends on
// the member's state alone, so a resumed solve checks where it would have.
func (e *Engine) Interval(member int) int { return e.iterate.interval(&e.Members[member]) }

// StepsWithin returns the most steps that fit, with their check, in this many
// KKT passes.
func (e *Engine) StepsWithin(passes int) int {
	const perCheck = 3 // the point, a ray, and the average or a new metric
	if e.settings.Kind == Extragradient {
		return (passes - perCheck) / 2
	}
	return passes - perCheck
}

// Block is the work from one check to the next.
type Block struct {
	Members backend.Mask
	// Steps is at least 1. Hurry may be asked whether to take fewer.
	Steps int
	Hurry func() bool
	// Ray is the candidate to measure at the check.
	Ray RayKind
}

// Advance takes the steps of a block, and checks its members.
func (e *Engine) Advance(block Block) error {
	if err := e.iterate.advance(block); err != nil || block.Ray == NoRay {
		return err
	}
	for i := range Each(block.Members) {
		e.Members[i].Settling.observe(&e.RaySums[i])
	}
	return nil
}

// keepBest saves the points in z that are their members' best so far.
func (e *Engine) keepBest(z backend.Pair, members backend.Mask) {
	var better backend.Mask
	for i := range Each(members) {
		if check := &e.Checks[i]; check.Z == z && check.Score < e.Members[i].BestScore {
			e.Members[i].BestScore = check.Score
			better |= 1 << i
		}
	}
	e.copyPair(e.Best, z, better)
}

// Restart ends a check: it restarts those members that are due, and returns them.
func (e *Engine) Restart(members backend.Mask) (backend.Mask, error) {
	return e.iterate.restart(members)
}

// due applies the three restart rules to a member's measure of progress.
func (s *Settings) due(m *Member, progress float64) bool {
	previous := m.LastProgress
	m.LastProgress = progress
	return s.overdue(m) || progress <= s.Sufficient*m.FirstProgress ||
		progress <= s.Necessary*m.FirstProgress && progress > previous
}

func (s *Settings) overdue(m *Member) bool { return float64(m.Count) >= s.Artificial*float64(m.Age) }

func (m *Member) restarted() {
	m.Work.Restarts++
	m.Count, m.LastProgress = 0, math.Inf(1)
}
