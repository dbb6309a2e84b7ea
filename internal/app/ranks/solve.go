//go:build mpi

package ranks

import (
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/distributed/sharded"
)

// LeadSolve is solve.Job.Run on all ranks.
func (r *Rank) LeadSolve(job solve.Job, ctx context.Context, con *console.Console) (*summary.Solved, error) {
	o := order{Model: job.Model, Settings: job.Settings}
	if job.Model != files.StandardInput && sharded.CanLoad(job.Model) {
		o.Kind = solveSliced
	}
	r.give(o)
	hardware := r.hardware(&o)
	con.Note("%s", r.assignmentText())
	if o.Kind == solveSliced {
		return r.solveSlice(ctx, o, hardware, con)
	}
	job.Options.Backend, job.OnRanks = partition.Lead(r.Group, hardware), true
	return job.Run(ctx, con)
}

// solveSlice is solve.Job.Run for a model that no rank holds whole.
func (r *Rank) solveSlice(ctx context.Context, o order, hardware partition.Hardware, con *console.Console) (*summary.Solved, error) {
	start, done := time.Now(), &summary.Solved{}
	defer func() { done.Total = time.Since(start) }()
	if !r.Leads() {
		o.Options.TimeLimit = 0
	}
	ctx, cancel := solve.TakeTimeLimit(ctx, start, &o.Options)
	defer cancel()

	model, err := sharded.Load(ctx, r.Group, o.Model)
	if err == nil {
		defer model.Close()
		model.SetSense(o.Sense.Of(model.File.Sense))
		done.Size = new(model.Dimensions())
		con.Note("Read %s in %s, in %s: %s", o.Model, human.Time(time.Since(start)), human.Counted(r.Size, "slice"), human.Size(*done.Size))
		if o.Files.WarmStart != "" {
			o.Options.WarmStart, done.Warnings, err = model.ReadWarmStart(ctx, o.Files.WarmStart)
			con.Warn(done.Warnings...)
		}
	}
	if done.Read = time.Since(start); err != nil {
		return solve.Unread(con, done, err)
	}

	if !o.Options.NoPresolve {
		con.Note("Presolve is skipped, as no rank holds the whole model")
	}
	if done.Result, err = model.Solve(ctx, hardware, o.Options); done.Result == nil {
		return nil, err
	}
	if o.Files.Solution != "" {
		err = errors.Join(err, model.WriteSolution(o.Files.Solution, &done.Result.Solution))
	}
	explained := done.Result.Solution
	if o.Files.Report == "" {
		explained.X = nil // Only a report lists the violations.
	}
	findings, failure := model.Explain(&explained, report.Listed)
	if findings == nil {
		return nil, failure
	}
	done.Digest = &report.Digest{Size: *done.Size, Findings: *findings}
	if o.Files.Report != "" {
		err = errors.Join(err, model.Scan(done.Digest.Spans.Add))
	}
	return done, err
}
