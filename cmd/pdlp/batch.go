package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/batch"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "Solve many similar models together",
		UsageText: "pdlp batch [FLAGS] MODEL --scenarios FILE\npdlp batch [FLAGS] MODEL...",
		Description: `The scenario file is CSV with the header scenario,field,name,value. Each line
changes one number of MODEL: field is cost, lower or upper (of a column), or
row_lower, row_upper or rhs. Model files that share a matrix are batched too,
and others are solved side by side. Limits apply to each member.

Exit codes: 1 if a member failed, else 4 if one was stopped, else 3 if one is
infeasible or unbounded, else 0.

Examples:
  pdlp batch plan.mps --scenarios prices.csv --from-base --results results.csv
  pdlp batch weeks/*.mps --solutions solved --time-limit 1m`,
		Flags: slices.Concat(
			under("Output",
				&cli.StringFlag{Name: "solutions", Usage: "Write each member's solution into `FOLDER` as it ends"},
				choiceFlag("solution-format", "`FORMAT` of those files", "json", "json", "sol"),
				&cli.StringFlag{Name: "results", Usage: "Write the results table to `FILE` as CSV"},
				&cli.BoolFlag{Name: "json", Usage: "Print a line of JSON for each member, in input order"},
				quietFlag(),
			),
			under("Input",
				&cli.StringFlag{Name: "scenarios", Usage: "Read the changes to MODEL from `FILE`"},
				&cli.BoolFlag{Name: "from-base", Usage: "Solve MODEL, or the first of the files that share a matrix, and start the others from its solution"},
			),
			batchOptions.flags(),
		),
		Action: solveBatch,
	}
}

func solveBatch(c *cli.Context) error {
	job, err := batchJobFrom(c)
	if err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	defer files.Preload(job.Options.Backend, job.Models...)()
	plan, err := job.Read(c.Context, con)
	if err != nil {
		return err
	}
	if err := job.PrepareOutputs(); err != nil {
		return err
	}
	table, err := batch.NewTable(con, job, plan.Members, c.Bool("json"))
	if err != nil {
		return err
	}
	job.Options.Progress = table.Update
	err = runBatch(job, c.Context, plan, table.Record)
	failures := []error{err, table.Finish()}
	if job.Results != "" {
		failures = append(failures, atomicfile.Write(job.Results, table.WriteCSV))
	}
	return exitAfter(con, batchExit(table.Rows()), failures...)
}

func batchJobFrom(c *cli.Context) (*batch.Job, error) {
	job := &batch.Job{
		Models: c.Args().Slice(), Scenarios: c.String("scenarios"), FromBase: c.Bool("from-base"),
		Solutions: c.String("solutions"), Format: valueOr(c, "solution-format", "json"), Results: c.String("results"),
	}
	switch {
	case len(job.Models) == 0:
		return nil, options.UsageErrorf("MODEL is missing; usage: pdlp batch MODEL --scenarios FILE, or pdlp batch MODEL MODEL")
	case len(job.Models) > 1 && job.Scenarios != "":
		return nil, options.UsageErrorf("--scenarios takes one model, not %d", len(job.Models))
	case c.IsSet("solution-format") && job.Solutions == "":
		return nil, options.UsageErrorf("--solution-format needs --solutions")
	}
	var err error
	if job.Settings, err = batchOptions.settings(c); err != nil || job.Results == "" {
		return job, err
	}
	results := files.Used{Role: "--results", Path: job.Results}
	return job, cmp.Or(files.RefuseOverwrite(job.Inputs(), results), files.RefuseModelName(results))
}

// batchExit is the exit code of the member with the least to show.
func batchExit(rows []*summary.Summary) (code exitCode) {
	for _, s := range rows {
		if s.Error != "" {
			return exitFailed
		}
		code = max(code, exitFor(s.Status))
	}
	return code
}
