package pdlp

import (
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/lp"
)

// precedent is where the next solve on a shared matrix starts. The zero value
// starts afresh.
type precedent struct {
	from   *lp.Solution
	tuning loop.Tuning
	// scale is that of the model that they came from, or zero for the caller's warm start.
	scale scale
}

// precedentOf copies a run's solution, which its caller is free to change.
func precedentOf(r *run) precedent {
	o := r.outcome
	return precedent{&lp.Solution{X: slices.Clone(o.X), Y: slices.Clone(o.Y)}, o.Tuning, scaleOf(r.original)}
}

// task returns a run's task, started from the precedent unless that is far off.
func (p precedent) task(r *run, info backend.Info) (task *loop.Task, err error) {
	if p.scale == (scale{}) {
		if p.from, err = r.unlessFarOff(p.from); err != nil {
			return nil, err
		}
	} else if p.scale.farFrom(scaleOf(r.original)) {
		p = precedent{}
	}
	if task, err = r.task(info, nil, p.from); err == nil {
		task.Start.Tuning = p.tuning
	}
	return task, err
}
