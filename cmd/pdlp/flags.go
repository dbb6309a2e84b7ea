package main

import (
	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/options"
)

// parsed is the value of a flag whose text is checked as it is given.
type parsed[T any] struct {
	value T
	parse func(string) (T, error)
	// choices are the words that the flag takes, if it is a choice.
	choices []string
}

func (p *parsed[T]) Set(text string) (err error) {
	p.value, err = p.parse(text)
	return err
}

func (p *parsed[T]) String() string { return "" }

// flagValue returns the value of a flag made in this file, or zero if it was not given.
func flagValue[T any](c *cli.Context, name string) (value T) {
	if p, defined := c.Generic(name).(*parsed[T]); defined {
		return p.value
	}
	return value
}

// valueOr is like flagValue, with a default.
func valueOr[T any](c *cli.Context, name string, otherwise T) T {
	if !c.IsSet(name) {
		return otherwise
	}
	return flagValue[T](c, name)
}

func parsedFlag[T any](name, usage, defaultText string, parse func(string) (T, error)) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Usage: usage, DefaultText: defaultText, Value: &parsed[T]{parse: parse}}
}

// choiceFlag takes one of words, in any letter case.
func choiceFlag(name, usage, defaultText string, words ...string) *cli.GenericFlag {
	return &cli.GenericFlag{
		Name: name, Usage: usage + ": " + human.Either(words), DefaultText: defaultText,
		Value: &parsed[string]{parse: options.ParseChoice[string](words), choices: words},
	}
}

func numberFlag(name, usage, defaultText string) *cli.GenericFlag {
	return parsedFlag(name, usage, defaultText, options.ParseNumber)
}

func toleranceFlag(usage, defaultText string) *cli.GenericFlag {
	return parsedFlag("tol", usage, defaultText, options.ParseTolerance)
}

func countFlag(name, usage, defaultText string, least int) *cli.GenericFlag {
	return parsedFlag(name, usage, defaultText, options.ParseCount(least))
}

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "Show no progress; warnings and errors remain"}
}

// under puts flags under a heading of the help.
func under(heading string, flags ...cli.Flag) []cli.Flag {
	for _, flag := range flags {
		switch flag := flag.(type) {
		case *cli.GenericFlag:
			flag.Category = heading
		case *cli.StringFlag:
			flag.Category = heading
		case *cli.BoolFlag:
			flag.Category = heading
		}
	}
	return flags
}
