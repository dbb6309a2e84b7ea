package pdlp

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// run is one model on its way to a Result.
type run struct {
	*configuration
	// original is the user's model, and minimal the same as a minimisation with
	// ±Inf for absent bounds.
	original, minimal *lp.Problem
	holder            holder
	member            int
	began             time.Time

	result Result
	// outcome is that of the last task, or nil.
	outcome *loop.Outcome
}

func (c *configuration) newRun(p *lp.Problem, began time.Time) *run {
	r := &run{configuration: c, original: p, minimal: asMinimisation(p), holder: c.holderOf(p), began: began}
	r.result = Result{Method: c.Method, Backend: "cpu", Hardware: "no iterations were needed", Solved: sizeOf(p)}
	return r
}

func sizeOf(p *lp.Problem) Size { return Size{p.A.Rows, p.A.Cols, p.A.Nonzeros()} }

// asMinimisation shares with p all that it does not change.
func asMinimisation(p *lp.Problem) *lp.Problem {
	m := *p
	if p.Sense == lp.Maximize {
		m.Sense, m.Constant, m.Cost = lp.Minimize, -p.Constant, make([]float64, len(p.Cost))
		for j, cost := range p.Cost {
			m.Cost[j] = -cost
		}
	}
	for _, bounds := range []*[]float64{&m.ColLower, &m.ColUpper, &m.RowLower, &m.RowUpper} {
		if slices.ContainsFunc(*bounds, func(v float64) bool { return lp.Bound(v) != v }) {
			*bounds = slices.Clone(*bounds)
			for i, v := range *bounds {
				(*bounds)[i] = lp.Bound(v)
			}
		}
	}
	return &m
}

// withLimit ends ctx when the run's time is up.
func (r *run) withLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, r.began.Add(r.TimeLimit))
}

// crossed settles a model whose bounds cross.
func (r *run) crossed() bool {
	row, col := r.minimal.CrossedBounds()
	if r.holder.Any(row >= 0 || col >= 0) {
		r.result.Status = lp.Infeasible
	}
	return r.result.Status != ""
}

// settleAt makes a point the result: optimal if it is, and else with this status.
func (r *run) settleAt(s *lp.Solution, status lp.Status) error {
	start, err := r.startFrom(s)
	if err != nil {
		return err
	}
	answer, err := r.holder.Judge(nil, r.Tolerance).Point(start.X, start.Y)
	if answer.Status = status; answer.Errors.Optimal(r.Tolerance) {
		answer.Status = lp.Optimal
	}
	r.result.Solution, r.result.Errors = answer.Solution, answer.Errors
	return err
}

// task returns the run as a task for a loop, on the reduced model if there is one.
func (r *run) task(info backend.Info, reduction *presolve.Reduction, from *lp.Solution) (*loop.Task, error) {
	t := &loop.Task{Model: r.minimal, Judge: r.holder.Judge(reduction, r.Tolerance), Done: r.record}
	if from != nil {
		var err error
		if t.Start, err = r.startFrom(from); err != nil {
			return nil, err
		}
	}
	if reduction != nil {
		t.Model, t.Provisional = reduction.Problem, true
		if from != nil {
			t.Start.X, t.Start.Y = reduction.Forward(t.Start.X, t.Start.Y)
		}
	}
	if r.TimeLimit > 0 {
		t.Deadline = r.began.Add(r.TimeLimit)
	}
	if r.Progress != nil {
		t.Progress = r.reportCheck
	}
	r.result.Backend, r.result.Hardware, r.result.Solved = info.Name, info.Detail, sizeOf(t.Model)
	return t, nil
}

func (r *run) record(o *loop.Outcome) error {
	r.outcome = o
	result := &r.result
	result.Solution, result.Errors, result.Polished = o.Solution, o.Errors, o.Polished
	result.Iterations, result.KKTPasses, result.Restarts = o.Work.Iterations, o.Work.Passes(), o.Work.Restarts
	return nil
}

// finish returns the result, or nil if the run has none.
func (r *run) finish() *Result {
	result := &r.result
	if result.Status == "" {
		return nil
	}
	result.Times.Total = time.Since(r.began)
	result.Times.Iterate = result.Times.Total - result.Times.Presolve - result.Times.Setup
	if e := result.Errors; result.Status == lp.Optimal && !result.Polished && r.rules().NeedsPolish(e.PrimalResidual, e.DualResidual) {
		r.warn("polishing found no better point, so the solution is feasible only to the tolerance")
	}
	r.warnOfBrokenRow()
	return result
}

func (r *run) warnOfBrokenRow() {
	result := &r.result
	if result.Errors.MaxViolation <= explain.BrokenShare(r.Tolerance) || result.Status != lp.Optimal && result.Status != lp.Unbounded {
		return
	}
	if name, violation := r.holder.WorstRow(explain.BrokenRow(r.minimal, r.holder.RowSums(result.X), r.Tolerance)); name != "" {
		r.warn(explain.BrokenRowWarning(name, violation))
	}
}

func (r *run) warn(warning string) { r.result.Warnings = append(r.result.Warnings, warning) }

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
		Objective: loop.InSense(report.Objective, sign), DualObjective: loop.InSense(report.DualObjective, sign),
		PrimalResidual: report.Primal, DualResidual: report.Dual, Gap: report.Gap,
		PrimalWeight: report.Weight, StepSize: report.Size, Restarted: report.Restarted,
	}
	// A feasibility problem has one error, and not the model's objective.
	if nan := math.NaN(); report.Phase == loop.PolishingDual {
		p.Objective, p.DualObjective, p.Gap, p.PrimalResidual = nan, nan, nan, nan
	} else if report.Phase != loop.Optimizing {
		p.Objective, p.DualObjective, p.Gap, p.DualResidual = nan, nan, nan, nan
	}
	r.Progress(p)
}

// open uploads and scales a matrix for this many members.
func (c *configuration) open(ctx context.Context, a *lp.Matrix, members int) (*loop.Loop, error) {
	return loop.Open(ctx, c.Backend, backend.Spec{A: a, Members: members}, c.settings, c.rules())
}

// runTasks runs a loop on p's matrix until next returns nil or ctx ends.
func (c *configuration) runTasks(ctx context.Context, p *lp.Problem, l *loop.Loop, next func() (*loop.Task, error)) error {
	clock, release := c.holderOf(p).Clock(ctx, c.CheckpointEvery)
	defer release()
	return l.Run(clock, next)
}

// only yields one task.
func only(task *loop.Task) func() (*loop.Task, error) {
	return func() (next *loop.Task, _ error) {
		next, task = task, nil
		return next, nil
	}
}
