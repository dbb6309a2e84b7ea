package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/app/summary"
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
		Flags: append(
			under("Output", &cli.BoolFlag{Name: "json", Usage: "Print the summary as JSON"}, quietFlag()),
			allOptions.flags()...,
		),
		Action: solveModel,
	}
}

func solveModel(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		if c.NArg() > 1 {
			return fmt.Errorf("%w (pdlp batch takes several models)", err)
		}
		return err
	}
	settings, err := allOptions.settings(c)
	if err != nil {
		return err
	}
	job := solve.Job{Settings: settings, Model: c.Args().First()}
	if err := job.ProbeOutputs(); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	done, err := job.Do(c.Context, con, runSolve)
	if done == nil {
		return err
	}
	return exitAfter(con, exitFor(done.Result.Status), err, summary.Print(con, done, c.Bool("json")))
}
