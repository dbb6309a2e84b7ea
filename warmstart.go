package pdlp

import (
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// warmStart is where the next solve on a shared matrix starts. The zero value
// starts afresh.
type warmStart struct {
	from   *lp.Solution
	tuning method.Tuning
	// scale is that of the model that they came from, or zero for the caller's warm start.
	scale scale
}

// warmStartAfter copies a run's solution, which its caller is free to change.
func warmStartAfter(r *run) warmStart {
	o := r.outcome
	return warmStart{&lp.Solution{X: slices.Clone(o.X), Y: slices.Clone(o.Y)}, o.Tuning, scaleOf(r.original)}
}

// task returns a run's task, started from here unless that is far off.
func (w warmStart) task(r *run, info backend.Info) (task *loop.Task, err error) {
	if w.scale == (scale{}) {
		if w.from, err = r.unlessFarOff(w.from); err != nil {
			return nil, err
		}
	} else if w.scale.farFrom(scaleOf(r.original)) {
		w = warmStart{}
	}
	if task, err = r.task(info, nil, w.from); err == nil {
		task.Start.Tuning = w.tuning
	}
	return task, err
}
