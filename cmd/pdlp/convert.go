package main

import (
	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/lpfile"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "Write a model in another format",
		ArgsUsage: "IN OUT",
		Description: `The extension of OUT gives its format and compression. IN may be - for standard
input. Names that the format cannot hold are replaced, with a warning.

Examples:
  pdlp convert plan.mps plan.lp
  pdlp convert huge.mps.gz huge.lpb     # the quickest format to read`,
		Flags:  append([]cli.Flag{quietFlag()}, modelOptions.flags()...),
		Action: convertModel,
	}
}

func convertModel(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	in, out := c.Args().Get(0), c.Args().Get(1)
	if err := files.RefuseOverwrite([]files.Used{{Role: "the model", Path: in}}, files.Used{Role: "the output", Path: out}); err != nil {
		return err
	}
	if err := lpfile.CheckModelPath(out); err != nil {
		return err
	}
	settings, err := modelOptions.settings(c)
	if err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	p, _, err := files.ReadModel(c.Context, con, in)
	if err != nil {
		return err
	}
	p.Sense = settings.Sense.Of(p.Sense)
	return files.WriteModel(c.Context, con, out, p)
}
