package ampl

import (
	"regexp"
	"slices"
	"strings"
)

// Option is a keyword and its value, which is empty if none was given.
type Option struct{ Key, Value string }

// Invocation is how a tool ran the solver.
type Invocation struct {
	// Model and Solution are the paths of the .nl and .sol files.
	Model, Solution string
	// Options are those of the environment, then those of the command line.
	Options []Option
}

// ListsOptions recognises the argument by which a user asks for the keywords.
func ListsOptions(args []string) bool { return slices.Contains(args[:min(len(args), 1)], "-=") }

// Invoked recognises the arguments "STUB[.nl] -AMPL key=value...", and the same
// with -s, by which a user asks for a .sol file. environment is the value of the
// solver's options variable, and isKey tells a keyword from the value in "key value".
func Invoked(args []string, environment string, isKey func(string) bool) (in Invocation, ok bool) {
	isSwitch := func(arg string) bool { return arg == "-AMPL" || arg == "-s" }
	ok = slices.Contains(args, "-AMPL") || slices.ContainsFunc(args[:min(len(args), 2)], isSwitch)
	if args = slices.DeleteFunc(slices.Clone(args), isSwitch); !ok || len(args) == 0 {
		return in, false
	}
	stub := strings.TrimSuffix(args[0], ".nl")
	options := slices.Concat(pair(words(environment), isKey), pair(args[1:], isKey))
	return Invocation{Model: stub + ".nl", Solution: stub + ".sol", Options: options}, true
}

var (
	word         = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\S)+`)
	spacedEquals = regexp.MustCompile(`\s*=\s*`)
)

// words splits at white space that is outside quotes and not beside "=".
func words(text string) []string {
	return word.FindAllString(spacedEquals.ReplaceAllString(text, "="), -1)
}

func pair(words []string, isKey func(string) bool) []Option {
	var options []Option
	for i := 0; i < len(words); i++ {
		key, value, joined := strings.Cut(words[i], "=")
		if !joined && i+1 < len(words) && !strings.Contains(words[i+1], "=") && !isKey(words[i+1]) {
			i++
			value = words[i]
		}
		options = append(options, Option{key, strings.Trim(value, `"'`)})
	}
	return options
}
