//go:build mpi

package main

import (
	"context"
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/distributed/sharded"
)

// leadSolve is solveJob.run on all ranks.
func (r *rank) leadSolve(c *cli.Context, job solveJob, con *console) (*solved, error) {
	o := order{
		Model: job.model, WarmStart: job.warmStart, Solution: job.solution, Report: c.String("report") != "", Options: job.options,
		Backend: flagValue[string](c, "backend"), Device: flagValue[int](c, "device"), Threads: flagValue[int](c, "threads"),
	}
	if job.model != standardInput && sharded.CanLoad(job.model) {
		o.Kind = solveSliced
	}
	r.give(o)
	hardware := r.hardware(&o)
	con.note("%s", r.assignmentText())
	if o.Kind == solveSliced {
		return r.solveSlice(c.Context, o, hardware, con)
	}
	job.options.Backend = partition.Lead(r.Group, hardware)
	return job.run(c.Context, con)
}

// solveSlice is solveJob.run for a model that no rank holds whole.
func (r *rank) solveSlice(ctx context.Context, o order, hardware partition.Hardware, con *console) (*solved, error) {
	start, done := time.Now(), &solved{}
	defer func() { done.total = time.Since(start) }()
	if !r.Leads() {
		o.Options.TimeLimit = 0
	}
	ctx, cancel := takeTimeLimit(ctx, &o.Options)
	defer cancel()

	model, err := sharded.Load(ctx, r.Group, o.Model)
	if err == nil {
		defer model.Close()
		done.size = new(model.Dimensions())
		con.note("Read %s in %s, in %s: %s", o.Model, timeText(time.Since(start)), counted(r.Size, "slice"), sizeText(*done.size))
		if o.WarmStart != "" {
			o.Options.WarmStart, done.warnings, err = model.ReadWarmStart(ctx, o.WarmStart)
			con.warn(done.warnings...)
		}
	}
	if done.read = time.Since(start); err != nil {
		return done.unread(con, err)
	}

	if !o.Options.NoPresolve {
		con.note("Presolve is skipped, as no rank holds the whole model")
	}
	if done.result, err = model.Solve(ctx, hardware, o.Options); done.result == nil {
		return nil, err
	}
	if o.Solution != "" {
		err = errors.Join(err, model.WriteSolution(o.Solution, &done.result.Solution))
	}
	explained := done.result.Solution
	if !o.Report {
		explained.X = nil // Only a report lists the violations.
	}
	findings, failure := model.Explain(&explained, report.Listed)
	if findings == nil {
		return nil, failure
	}
	done.digest = &report.Digest{Size: *done.size, Findings: *findings}
	if o.Report {
		err = errors.Join(err, model.Scan(done.digest.Spans.Add))
	}
	return done, err
}
