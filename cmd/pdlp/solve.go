package main

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/lpfile"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "Solve a model",
		ArgsUsage: "MODEL",
		Description: `MODEL is an MPS, CPLEX LP, .nl or .lpb file, compressed or not, or - for
standard input. The first Ctrl-C stops the solve and saves its best point.

Exit codes: 0 optimal; 1 error; 2 wrong usage; 3 infeasible or unbounded;
4 stopped by a limit, an interrupt or numerical trouble.

Examples:
  pdlp solve plan.mps --solution plan.sol
  pdlp solve plan.mps.gz --tol 1e-8 --time-limit 5m --json
  pdlp solve tomorrow.lp --warm-start today.json
  pdlp solve huge.lpb --backend gpu --checkpoint huge.ckpt`,
		Flags: slices.Concat(
			under("Output",
				&cli.StringFlag{Name: "solution", Usage: "Write the solution to `FILE`, .sol or .json"},
				&cli.BoolFlag{Name: "json", Usage: "Print the summary as JSON"},
				&cli.StringFlag{Name: "report", Usage: "Write convergence plots to `FILE`, one HTML page"},
				quietFlag(),
			),
			under("Starting and resuming",
				&cli.StringFlag{Name: "warm-start", Usage: "Start from the point in `FILE`, .sol or .json, matched by name"},
				&cli.StringFlag{Name: "checkpoint", Usage: "Save the state to `FILE` regularly, and resume from it"},
				durationFlag("checkpoint-every", "`TIME` between checkpoints", "1m"),
			),
			optionFlags(),
		),
		Action: solveModel,
	}
}

func solveModel(c *cli.Context) error {
	job, err := solveJobFrom(c)
	if err != nil {
		return err
	}
	reportPath := c.String("report")
	if err := probeOutputs(job, reportPath); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.close()

	var history report.Recorder
	progress := newSolveProgress(con, job.options)
	job.options.Progress = func(p pdlp.Progress) {
		progress.update(p)
		if reportPath != "" {
			history.Record(p)
		}
	}
	done, err := runSolve(c, job, con)
	progress.finish()
	if done == nil {
		return err
	}

	// Each output is tried, whatever became of the others.
	failures := []error{err}
	if reportPath != "" && (done.problem != nil || done.digest != nil) {
		failures = append(failures, writeReport(reportPath, job, done, &history))
	}
	failures = append(failures, printSummary(con, done, c.Bool("json")))
	return exitAfter(con, exitFor(done.result.Status), failures...)
}

func solveJobFrom(c *cli.Context) (solveJob, error) {
	if err := needArgs(c); err != nil {
		if c.NArg() > 1 {
			return solveJob{}, fmt.Errorf("%w (pdlp batch takes several models)", err)
		}
		return solveJob{}, err
	}
	options, err := optionsFrom(c)
	if err != nil {
		return solveJob{}, err
	}
	options.Checkpoint, options.CheckpointEvery = c.String("checkpoint"), flagValue[time.Duration](c, "checkpoint-every")
	if options.Checkpoint == "" && options.CheckpointEvery != 0 {
		return solveJob{}, usageErrorf("--checkpoint-every needs --checkpoint")
	}
	return solveJob{model: c.Args().First(), warmStart: c.String("warm-start"), solution: c.String("solution"), options: options}, nil
}

// probeOutputs finds a bad path before any work is done. Only the solution may
// replace the warm start.
func probeOutputs(job solveJob, reportPath string) error {
	others := []usedFile{{"--checkpoint", job.options.Checkpoint}, {"--report", reportPath}}
	if err := refuseOverwrite([]usedFile{{"the model", job.model}}, append(others, usedFile{"--solution", job.solution})...); err != nil {
		return err
	}
	if err := refuseOverwrite([]usedFile{{"the warm start", job.warmStart}}, others...); err != nil {
		return err
	}
	if err := refuseModelName(usedFile{"--report", reportPath}); err != nil {
		return err
	}
	for _, file := range others {
		if file.path != "" {
			if err := atomicfile.Probe(file.path); err != nil {
				return err
			}
		}
	}
	if job.solution == "" {
		return nil
	}
	return lpfile.CheckSolutionPath(job.solution)
}

func writeReport(path string, job solveJob, done *solved, history *report.Recorder) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		return report.Write(w, report.Solve{
			Name: inputName(job.model), Problem: done.problem, Digest: done.digest, Result: done.result, Tolerance: job.options.Tolerance,
			Read: done.read, Warnings: done.warnings, History: history,
		})
	})
}
