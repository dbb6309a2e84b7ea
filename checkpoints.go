package pdlp

import (
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/solver/checkpoint"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// checkpoints connects a solve with its checkpoint file.
type checkpoints struct {
	model checkpoint.Fingerprint
	// wholeLayout is the layout without presolve.
	wholeLayout checkpoint.Fingerprint
	// found is what the file held, until a task takes it up.
	found *checkpoint.File
}

// openCheckpoints reads the file if it exists, and makes sure that it can be written.
func (s *single) openCheckpoints() (resumed bool, err error) {
	if s.Checkpoint == "" {
		return false, nil
	}
	model, found, err := s.scope.Load(s.Checkpoint, s.settings)
	if err != nil {
		return false, err
	}
	// Each save that was killed has left a file as large as the checkpoint.
	atomicfile.RemoveLeftovers(s.Checkpoint)
	s.checkpoints = &checkpoints{model: model, wholeLayout: checkpoint.OfLayout(model, s.settings), found: found}
	if found != nil {
		state, a := &found.State, &s.original.A
		if found.Model != model || len(state.X) != a.Cols || len(state.Y) != a.Rows {
			return false, checkpoint.OfAnotherModel(s.Checkpoint)
		}
		s.from = &lp.Solution{X: state.X, Y: state.Y}
		if start := s.WarmStart; start != nil && start.Basis != nil && start.Basis.Validate(s.original) == nil {
			s.from.Basis = start.Basis // The solve may have been stopped while trying it.
		}
		work := state.Snapshot.Member.Work
		s.result.Resumed, s.result.Iterations, s.result.KKTPasses = work.Iterations, work.Iterations, work.Passes()
	}
	return found != nil, nil
}

// skippedPresolve reports whether the solve to resume was on the whole model.
func (c *checkpoints) skippedPresolve() bool {
	return c != nil && c.found != nil && c.found.Layout == c.wholeLayout
}

// attach resumes the task from the file, and has the loop save to it.
func (c *checkpoints) attach(r *run, l *loop.Loop, task *loop.Task) {
	layout := c.wholeLayout
	if task.Certifier.Postsolve != nil {
		layout = checkpoint.OfLayout(checkpoint.OfModel(task.Model), r.settings)
	}
	switch found := c.found; {
	case found == nil:
	case found.Layout == layout && l.Fits(&found.State):
		task.Resume = &found.State
	default:
		task.Work = found.State.Snapshot.Member.Work
		r.warn("the checkpoint was saved under another method or presolve, so the solve goes on from its best point")
	}
	c.found = nil
	l.Save = func(state *loop.State) error {
		return r.scope.Save(r.Checkpoint, &checkpoint.File{Model: c.model, Layout: layout, State: *state})
	}
}
