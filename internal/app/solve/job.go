// Package solve is one solve with its files: the work of `pdlp solve`, of the AMPL
// protocol and of Python's solve.
package solve

import (
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/memory"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/lp"
)

// Job is a model, and what to do with it.
type Job struct {
	options.Settings
	// Model is the model's path. One that has no file has a Name instead.
	Model, Name string

	// Problem is the model, if it has been read. That took Read, and gave Warnings.
	Problem  *lp.Problem
	Read     time.Duration
	Warnings []string

	// OnRanks says that other processes hold most of the solve's state.
	OnRanks bool
}

// Runner reads a job's model, solves it and writes the solution. The time limit
// counts from the start of reading. If only a file cannot be written, a Runner
// returns both the outcome and the error.
type Runner func(Job, context.Context, *console.Console) (*summary.Solved, error)

// Do has run do the job, shows its progress, and writes the report. Each output is
// tried, whatever became of the others.
func (job Job) Do(ctx context.Context, con *console.Console, run Runner) (*summary.Solved, error) {
	var history report.Recorder
	progress, callers := console.NewSolveProgress(con, job.Options), job.Options.Progress
	job.Options.Progress = func(p pdlp.Progress) {
		progress.Update(p)
		if job.Files.Report != "" {
			history.Record(p)
		}
		if callers != nil {
			callers(p)
		}
	}
	done, err := run(job, ctx, con)
	progress.Finish()
	if job.Files.Report != "" && done != nil && (done.Problem != nil || done.Digest != nil) {
		err = errors.Join(err, job.writeReport(done, &history))
	}
	return done, err
}

// Run is the Runner of a single process.
func (job Job) Run(ctx context.Context, con *console.Console) (*summary.Solved, error) {
	start := time.Now().Add(-job.Read)
	ctx, cancel := TakeTimeLimit(ctx, start, &job.Options)
	defer cancel()
	done := &summary.Solved{Problem: job.Problem, Warnings: job.Warnings}
	defer func() { done.Total = time.Since(start) }()

	if job.Problem == nil {
		defer files.Preload(job.Options.Backend, job.Model)()
	}
	err := job.read(ctx, con, done)
	if done.Read = time.Since(start); err != nil {
		return Unread(con, done, err)
	}
	if done.Result, err = pdlp.Solve(ctx, done.Problem, job.Options); done.Result == nil {
		return nil, err
	}
	return done, errors.Join(err, job.write(con, done))
}

// read puts the model in done, and the warm start in the job's options.
func (job *Job) read(ctx context.Context, con *console.Console, done *summary.Solved) (err error) {
	if done.Problem == nil {
		if size, known := files.PeekSize(job.Model); known {
			if err := job.checkMemory(size); err != nil {
				return err
			}
		}
		if done.Problem, done.Warnings, err = files.ReadModel(ctx, con, job.Model); err != nil {
			return err
		}
	}
	done.Problem.Sense = job.Sense.Of(done.Problem.Sense)
	done.Size = new(summary.SizeOf(done.Problem))
	if err := job.checkMemory(*done.Size); err != nil || job.Files.WarmStart == "" {
		return err
	}
	point, warnings, err := files.ReadSolution(ctx, con, job.Files.WarmStart, done.Problem)
	job.Options.WarmStart, done.Warnings = point, append(done.Warnings, warnings...)
	return err
}

func (job *Job) checkMemory(size pdlp.Size) error {
	if job.OnRanks {
		return memory.Check(memory.Solve(size, true))
	}
	return memory.CheckSolve(size, job.Hardware)
}

// TakeTimeLimit moves the time limit, counted from start, out of o into a context.
func TakeTimeLimit(ctx context.Context, start time.Time, o *pdlp.Options) (context.Context, context.CancelFunc) {
	limit := o.TimeLimit
	if o.TimeLimit = 0; limit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, start.Add(limit))
}

// Unread returns the outcome of a solve whose reading ended with err.
func Unread(con *console.Console, done *summary.Solved, err error) (*summary.Solved, error) {
	status := lp.Interrupted
	if errors.Is(err, context.DeadlineExceeded) {
		status = lp.TimeLimit
	} else if !errors.Is(err, context.Canceled) {
		return nil, err
	}
	const warning = "stopped while reading, so no file was written"
	con.Warn(warning)
	done.Problem, done.Result = nil, &pdlp.Result{Solution: lp.Solution{Status: status}}
	done.Warnings = append(done.Warnings, warning)
	return done, nil
}
