package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/protocol"
)

// Package cli's own help sorts flags and headings by name, and does not wrap them.
func init() {
	cli.HelpPrinter = func(w io.Writer, _ string, subject any) {
		switch subject := subject.(type) {
		case *cli.App:
			writeHelp(w, rootCommand(subject))
		case *cli.Command:
			writeHelp(w, subject)
		}
	}
	cli.VersionPrinter = func(c *cli.Context) { fmt.Fprintln(c.App.Writer, c.App.Name, c.App.Version) }
	cli.VersionFlag = &cli.BoolFlag{Name: "version", Aliases: []string{"v"}, Usage: "Print the version"}
}

const (
	helpWidth     = 80
	commandColumn = 14
	flagColumn    = 27
)

// writeHelp lists flags in the order of their definition.
func writeHelp(w io.Writer, command *cli.Command) {
	usage := command.HelpName + " [FLAGS] " + command.ArgsUsage
	if len(command.VisibleCommands()) > 0 {
		usage = command.HelpName + " COMMAND [FLAGS] [ARGUMENTS]"
	}
	usage = strings.ReplaceAll(cmp.Or(command.UsageText, usage), "\n", "\n       ")
	fmt.Fprintf(w, "%s.\n\nUsage: %s\n", command.Usage, strings.TrimSpace(usage))
	if command.Description != "" {
		fmt.Fprintf(w, "\n%s\n", command.Description)
	}
	for k, sub := range command.VisibleCommands() {
		if k == 0 {
			fmt.Fprint(w, "\nCommands:\n")
		}
		writeEntry(w, sub.Name, sub.Usage, commandColumn)
	}
	heading := ""
	for _, flag := range command.VisibleFlags() {
		documented, ok := flag.(interface {
			cli.DocGenerationFlag
			cli.CategorizableFlag
		})
		if !ok || flag == cli.HelpFlag {
			continue
		}
		if category := cmp.Or(documented.GetCategory(), "Flags"); category != heading {
			heading = category
			fmt.Fprintf(w, "\n%s:\n", heading)
		}
		term, text := describeFlag(documented)
		writeEntry(w, term, text, flagColumn)
	}
}

// describeFlag takes the word in back quotes as the name of the flag's value.
func describeFlag(flag cli.DocGenerationFlag) (term, text string) {
	for _, name := range flag.Names() {
		term = strings.TrimSuffix(dashed(name)+", "+term, ", ")
	}
	text = strings.ReplaceAll(flag.GetUsage(), "`", "")
	if !flag.TakesValue() {
		return term, text
	}
	if value := flag.GetDefaultText(); value != "" {
		text += " (default: " + value + ")"
	}
	if parts := strings.Split(flag.GetUsage(), "`"); len(parts) > 2 {
		return term + " " + parts[1], text
	}
	return term + " VALUE", text
}

// writeEntry writes a term, and its text wrapped from a column on.
func writeEntry(w io.Writer, term, text string, column int) {
	line := fmt.Sprintf("  %-*s", column-3, term)
	for _, word := range strings.Fields(text) {
		if len(line)+1+len(word) > helpWidth {
			fmt.Fprintln(w, line)
			line = strings.Repeat(" ", column-1)
		}
		line += " " + word
	}
	fmt.Fprintln(w, line)
}

// listKeywords is the help of the AMPL solver protocol.
func listKeywords(w io.Writer) {
	for _, option := range protocol.Keywords() {
		text := strings.ReplaceAll(option.Usage, "`", "")
		if option.Default != "" {
			text += " (default: " + option.Default + ")"
		}
		writeEntry(w, option.Keyword(), text, flagColumn)
	}
}
