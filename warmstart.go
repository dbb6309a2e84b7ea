package pdlp

import (
	"slices"

	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// warmStart is where the next solve on a shared matrix starts. The zero value
// starts afresh.
type warmStart struct {
	from   *lp.Solution
	tuning method.Tuning
	// tunedOn is the shared reduction whose rows and columns the tuning has, or nil.
	tunedOn *presolve.Reduction
	// scale is that of the model that they came from, or zero for the caller's warm start.
	scale scale
}

// warmStartAfter copies a run's solution, which its caller is free to change.
func warmStartAfter(r *run, reduction *presolve.Reduction) warmStart {
	o := r.outcome
	from := &lp.Solution{X: slices.Clone(o.X), Y: slices.Clone(o.Y)}
	if b := o.Basis; b != nil {
		from.Basis = &lp.Basis{Columns: slices.Clone(b.Columns), Rows: slices.Clone(b.Rows)}
	}
	return warmStart{from, o.Tuning, reduction, scaleOf(r.original)}
}

// suiting returns the point and the tuning, unless they are far off for a run.
func (w warmStart) suiting(r *run) (from *lp.Solution, _ method.Tuning, err error) {
	if w.scale == (scale{}) {
		w.from, err = r.unlessFarOff(w.from)
	} else if w.scale.farFrom(scaleOf(r.original)) {
		w = warmStart{}
	}
	return w.from, w.tuning, err
}
