package pdlp

import (
	"math"
	"time"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/loop"
)

// timed announces a phase, and returns a function that adds its time to total.
func (r *run) timed(phase Phase, total *time.Duration) (end func()) {
	if r.Progress != nil {
		r.Progress(Progress{Phase: phase, Elapsed: time.Since(r.began), Member: r.member})
	}
	began := time.Now()
	return func() { *total += time.Since(began) }
}

var phases = [...]Phase{
	loop.Optimizing:      Iterating,
	loop.SeekingFeasible: SeekingFeasible,
	loop.PolishingPrimal: Polishing,
	loop.PolishingDual:   Polishing,
}

func (r *run) reportCheck(report loop.Report) {
	sign := r.original.Sense.Sign()
	p := Progress{
		Phase: phases[report.Phase], Elapsed: time.Since(r.began), Member: r.member,
		Iterations: report.Work.Iterations, KKTPasses: report.Work.Passes(),
		Objective: certify.InSense(report.Objective, sign), DualObjective: certify.InSense(report.DualObjective, sign),
		PrimalWeight: report.PrimalWeight, StepSize: report.StepSize, Restarted: report.Restarted,
	}
	p.PrimalResidual, p.DualResidual, p.Gap = report.Worst(r.Criterion)
	// A feasibility problem has one error, and not the model's objective.
	if nan := math.NaN(); report.Phase == loop.PolishingDual {
		p.Objective, p.DualObjective, p.Gap, p.PrimalResidual = nan, nan, nan, nan
	} else if report.Phase != loop.Optimizing {
		p.Objective, p.DualObjective, p.Gap, p.DualResidual = nan, nan, nan, nan
	}
	r.lastCheck = p
	r.Progress(p)
}

func (r *run) reportPivots(pivots int) {
	if p := r.lastCheck; r.Progress != nil {
		p.Phase, p.Elapsed, p.Member, p.Pivots, p.Restarted = CrossingOver, time.Since(r.began), r.member, pivots, false
		r.reporting.Lock()
		defer r.reporting.Unlock()
		r.Progress(p)
	}
}
