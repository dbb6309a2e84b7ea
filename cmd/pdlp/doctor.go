package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/doctor"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/safetext"
)

func doctorCommand() *cli.Command {
	return &cli.Command{
		Name:  "doctor",
		Usage: "List the CPU and the GPUs, test each GPU and measure its speed",
		Description: `Runs every GPU operation beside the CPU's, times iterations on two generated
models that are larger than the GPU's cache, and solves one from end to end on
the GPU and on the CPU. Exits with 1 if a GPU fails or disagrees, or if the one
that --device names is absent.`,
		Flags: []cli.Flag{
			countFlag("device", "Test only GPU number `N`", "every GPU", 0),
			&cli.BoolFlag{Name: "json", Usage: "Print the findings as JSON"},
		},
		Action: diagnose,
	}
}

func diagnose(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	var writing error
	report, failures := doctor.Examine(c.Context, valueOr(c, "device", doctor.EveryGPU), func(line string) {
		if writing == nil && !c.Bool("json") {
			writing = con.Result(safetext.Line(line) + "\n")
		}
	})
	if err := c.Err(); err != nil {
		return err
	}
	if c.Bool("json") {
		report.Version = c.App.Version
		line, err := summary.JSONLine(report)
		writing = cmp.Or(err, con.Result(line))
	}
	return exitAfter(con, exitOK, append(failures, writing)...)
}
