package loop

import (
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
)

// Finisher is a way to end a task from a point that is not yet optimal.
type Finisher interface {
	// Due reports whether to Try before the task iterates on to next.
	Due(iterations, next int) bool
	// Try takes a point of the task's model, and returns a certified answer or nil.
	// Those of a batch's members may run at the same time.
	Try(iterations int, x, y []float64) *certify.Answer
}

// tryFinishers ends the tasks that their finishers can. It comes before the state
// is saved, and leaves no trace in it. So a solve that is stopped in an attempt
// makes the same attempt when it resumes.
func (l *Loop) tryFinishers() error {
	var attempts []attempt
	for i := range method.Each(l.running) {
		lane, iterations := &l.lanes[i], l.engine.Members[i].Work.Iterations
		if lane.Finisher == nil || lane.polish != nil || !lane.Finisher.Due(iterations, iterations+min(l.engine.Interval(i), l.stepsLeft(i))) {
			continue
		}
		x, y, err := l.readPair(l.engine.Best, lane)
		if err != nil {
			return err
		}
		attempts = append(attempts, attempt{lane: lane, iterations: iterations, x: x, y: y})
	}
	for len(attempts) > 0 {
		// The first success gives the rest a basis to start from, so until then they take turns.
		together := 1
		if l.anyFinished {
			together = len(attempts)
		}
		for _, a := range l.sideBySide(attempts[:together]) {
			if a.answer != nil {
				l.anyFinished = true
				if err := l.finish(a.lane, *a.answer, false); err != nil {
					return err
				}
			}
		}
		attempts = attempts[together:]
	}
	return nil
}

type attempt struct {
	lane       *lane
	iterations int
	x, y       []float64
	answer     *certify.Answer
}

// sideBySideNonzeros is the size up to which there is memory for several attempts at once.
const sideBySideNonzeros = 2_000_000

// sideBySide gives the attempts their answers, on a thread each.
func (l *Loop) sideBySide(attempts []attempt) []attempt {
	threads := l.Info().HostThreads
	if attempts[0].lane.Model.A.Nonzeros() > sideBySideNonzeros {
		threads = 1
	}
	parallel.For(threads, len(attempts), func(_, k int) {
		a := &attempts[k]
		a.answer = a.lane.Finisher.Try(a.iterations, a.x, a.y)
	})
	return attempts
}
