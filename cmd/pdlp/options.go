package main

import (
	"io"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/options"
)

// A table selects a command's options.
type table func(*options.Settings) []options.Option

var (
	solverOptions table = (*options.Settings).Solver
	modelOptions  table = (*options.Settings).Model
	batchOptions  table = (*options.Settings).Batch
	allOptions    table = (*options.Settings).All
)

// flags returns a flag for each option. They hold their values, so each command
// needs its own.
func (t table) flags() (flags []cli.Flag) {
	for _, option := range t(&options.Settings{}) {
		if option.Toggle {
			flags = append(flags, &cli.BoolFlag{Name: option.Name, Usage: option.Usage, Category: option.Heading})
			continue
		}
		check := func(text string) (string, error) {
			_, err := option.Set(text)
			return text, err
		}
		flags = append(flags, &cli.GenericFlag{
			Name: option.Name, Usage: option.Usage, DefaultText: option.Default, Category: option.Heading,
			Value: &parsed[string]{parse: check, choices: option.Choices},
		})
	}
	return flags
}

// settings turns the table's flags into valid settings.
func (t table) settings(c *cli.Context) (s options.Settings, err error) {
	for _, option := range t(&s) {
		if c.IsSet(option.Name) {
			_, _ = option.Set(flagText(c, option)) // checked as the flag was read
		}
	}
	err = s.Resolve()
	return s, err
}

func flagText(c *cli.Context, option options.Option) string {
	if option.Toggle {
		return strconv.FormatBool(c.Bool(option.Name))
	}
	return flagValue[string](c, option.Name)
}

// parseOptions reads a list of the solver's flags.
func parseOptions(args []string) (pdlp.Options, error) {
	var settings options.Settings
	app := &cli.App{
		Flags: solverOptions.flags(), HideHelp: true, Writer: io.Discard, OnUsageError: badFlagValue,
		Action: func(c *cli.Context) (err error) {
			settings, err = solverOptions.settings(c)
			return err
		},
	}
	flags, operands, err := splitFlags(app.Flags, args)
	if err != nil {
		return pdlp.Options{}, err
	}
	if len(operands) > 0 {
		return pdlp.Options{}, options.UsageErrorf("%q is not a flag", operands[0])
	}
	err = app.Run(append([]string{"pdlp"}, flags...))
	return settings.Options, err
}
