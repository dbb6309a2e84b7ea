package loop

import (
	"errors"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// State is a task between two checks: all that its further course depends on.
type State struct {
	Snapshot Snapshot
	Task     TaskState
	// X and Y are the best point so far, on the user's model. They mean the same
	// under any method and presolve.
	X, Y []float64
}

// Snapshot is a member of the engine.
type Snapshot struct {
	Member method.Member
	// Vectors holds those of method.Engine.State, in model order.
	Vectors [][]float64
}

// Task is the loop's own record of a task.
type TaskState struct {
	Phase Phase

	Point, Ray Refusals
	Milestone  termination.Milestone
	// RayTests counts the tests for rays, and Untested the checks since the last.
	RayTests, Untested int
	// LostRays counts those that held only on the presolved model.
	LostRays int
	// RayIsNear says that a recent test came close.
	RayIsNear bool
	// PrimalRay is the certificate that awaits a feasible point.
	PrimalRay []float64

	// PolishDue says that the last check called for polishing.
	PolishDue bool
	// PolishFrom is the iteration from which polishing may be tried again, and
	// Unpolished counts the failures to polish a point that was optimal.
	PolishFrom, Unpolished int
}

func (l *Loop) snapshot(lane *lane) Snapshot {
	s := Snapshot{Member: l.engine.Members[lane.index]}
	for _, v := range l.engine.State() {
		s.Vectors = append(s.Vectors, l.read(v, lane))
	}
	return s
}

func (l *Loop) restore(lane *lane, s *Snapshot) {
	l.loadModel(lane)
	for k, v := range l.engine.State() {
		l.engine.Write(v, lane.index, s.Vectors[k])
	}
	l.engine.Members[lane.index] = s.Member
	l.engine.Resume(lane.index)
}

// Fits reports whether the state has the shape of this loop's.
func (l *Loop) Fits(s *State) bool {
	vectors := l.engine.State()
	if len(s.Snapshot.Vectors) != len(vectors) || s.Task.Phase != Optimizing && s.Task.Phase != SeekingFeasible {
		return false
	}
	for k, v := range vectors {
		if len(s.Snapshot.Vectors[k]) != l.sizes[v.Side] {
			return false
		}
	}
	return true
}

// save passes on the task's state: during polishing, that from before it, as a
// resumed solve can polish again.
func (l *Loop) save(lane *lane) error {
	if l.Save == nil {
		return nil
	}
	state := State{Task: lane.TaskState}
	var best certify.Answer
	if p := lane.polish; p != nil {
		state.Snapshot, state.Task, best = p.suspended, p.state, p.best
	} else {
		var err error
		if best, err = l.download(lane, l.engine.Best); err != nil {
			return err
		}
		state.Snapshot = l.snapshot(lane)
	}
	state.X, state.Y = best.X, best.Y
	if err := l.engine.Sync(); err != nil {
		return err
	}
	return l.Save(&state)
}

// abandon hands over the best point of a task that cannot be saved.
func (l *Loop) abandon(lane *lane, cause error) error {
	if err := l.stop(lane, lp.Interrupted); err != nil && !errors.Is(err, cause) {
		return errors.Join(cause, err)
	}
	return cause
}
