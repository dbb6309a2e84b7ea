package main

import (
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/options"
)

// rootCommand presents the program as a command.
func rootCommand(app *cli.App) *cli.Command {
	root := &cli.Command{
		HelpName: app.HelpName, Usage: app.Usage, Description: app.Description,
		Flags: []cli.Flag{cli.VersionFlag},
	}
	for _, command := range app.Commands {
		if command.Name != "help" {
			root.Subcommands = append(root.Subcommands, command)
		}
	}
	return root
}

// descend follows the leading arguments that name commands, and returns the
// command reached and how many they were.
func descend(command *cli.Command, args []string) (*cli.Command, int) {
	for depth, name := range args {
		next := command.Command(name)
		if next == nil {
			return command, depth
		}
		command = next
	}
	return command, len(args)
}

// arrange moves flags ahead of the other arguments, where package cli expects
// them. It refuses unknown commands and flags, with a suggestion.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	command, depth := descend(rootCommand(app), args)
	path, rest := args[:depth], args[depth:]
	if command.SkipFlagParsing {
		return args, nil
	}
	if len(command.Subcommands) > 0 && len(rest) > 0 && !isFlag(rest[0]) {
		return nil, unknownCommand(command, rest[0])
	}
	flags, operands, err := splitFlags(command.Flags, rest)
	switch {
	case err != nil:
		return nil, err
	case slices.Contains(flags, "--help"):
		return slices.Concat(path, []string{"--help"}), nil
	}
	return slices.Concat(path, flags, []string{"--"}, operands), nil
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// splitFlags separates flags, each joined to its value, from operands.
func splitFlags(known []cli.Flag, args []string) (flags, operands []string, err error) {
	for i := 0; i < len(args); i++ {
		if args[i] == "--" {
			return flags, append(operands, args[i+1:]...), nil
		}
		if !isFlag(args[i]) {
			operands = append(operands, args[i])
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		flag := findFlag(known, name)
		if flag == nil {
			typed, _, _ := strings.Cut(args[i], "=")
			return nil, nil, options.UsageErrorf("unknown flag %s%s", typed, human.Suggest(dashed(name), flagNames(known)))
		}
		if name = flag.Names()[0]; !flag.TakesValue() && !hasValue {
			flags = append(flags, dashed(name))
			continue
		}
		if !hasValue && i+1 < len(args) && !strings.HasPrefix(args[i+1], "--") {
			i++
			value = args[i]
		}
		if value == "" {
			return nil, nil, options.UsageErrorf("%s needs a value", dashed(name))
		}
		flags = append(flags, dashed(name)+"="+value)
	}
	return flags, operands, nil
}

func findFlag(known []cli.Flag, name string) cli.DocGenerationFlag {
	for _, flag := range append(slices.Clip(known), cli.HelpFlag) {
		if slices.Contains(flag.Names(), name) {
			documented, _ := flag.(cli.DocGenerationFlag)
			return documented
		}
	}
	return nil
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

func flagNames(flags []cli.Flag) []string {
	var names []string
	for _, flag := range flags {
		names = append(names, dashed(flag.Names()[0]))
	}
	return append(names, "--help")
}

func commandNames(parent *cli.Command) []string {
	var names []string
	for _, command := range parent.VisibleCommands() {
		names = append(names, command.Name)
	}
	return names
}

func unknownCommand(parent *cli.Command, name string) error {
	hint := human.Suggest(name, commandNames(parent))
	if info, err := os.Stat(name); err == nil && !info.IsDir() && parent.Command("solve") != nil {
		hint = "; to solve that file, run: pdlp solve " + name
	} else if hint == "" {
		hint = "; want " + human.Either(commandNames(parent))
	}
	return options.UsageErrorf("unknown command %q%s", name, hint)
}

// needCommand is the action of a command that only holds others.
func needCommand(c *cli.Context) error {
	if c.Command.Name == c.App.Name {
		writeHelp(c.App.ErrWriter, rootCommand(c.App))
		return exitUsage
	}
	return options.UsageErrorf("%s needs a command: %s", c.Command.Name, human.Either(commandNames(c.Command)))
}

func badFlagValue(_ *cli.Context, err error, _ bool) error {
	return options.UsageErrorf("%s", strings.NewReplacer(" for flag -", " for --", " for -", " for --").Replace(err.Error()))
}

// needArgs checks that a command has one argument for each word of its ArgsUsage.
func needArgs(c *cli.Context) error {
	names := strings.Fields(c.Command.ArgsUsage)
	usage := strings.TrimSpace(c.Command.HelpName + " [FLAGS] " + c.Command.ArgsUsage)
	switch have := c.NArg(); {
	case have < len(names):
		return options.UsageErrorf("%s is missing; usage: %s", names[have], usage)
	case have > len(names):
		return options.UsageErrorf("unexpected argument %q; usage: %s", c.Args().Get(len(names)), usage)
	}
	return nil
}
