package options

import (
	"errors"
	"fmt"

	"github.com/pdlp/pdlp/internal/app/human"
)

// Option is a line of the table.
type Option struct {
	// Name is the flag's, without dashes.
	Name string
	// Heading, Usage and Default are for the help. A word of Usage in back quotes
	// names the value.
	Heading, Usage, Default string
	// Choices are the words that the option takes, if it is a choice.
	Choices []string
	// Toggle says that the option is on or off, and needs no value to be on.
	Toggle bool
	// Set reads text into the Settings that the option came from, and returns the
	// value. Its error says what was wanted.
	Set func(text string) (any, error)
}

// UsageError is a fault in what the user asked for, and not in a file or a solve.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }

// UsageErrorf formats a UsageError.
func UsageErrorf(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

func under(heading string, table ...Option) []Option {
	for k := range table {
		table[k].Heading = heading
	}
	return table
}

func value[T any](field *T, name, usage, defaultText string, parse func(string) (T, error)) Option {
	return Option{Name: name, Usage: usage, Default: defaultText, Set: func(text string) (_ any, err error) {
		*field, err = parse(text)
		return *field, err
	}}
}

// optional is value for a field that tells zero from absent.
func optional[T any](field **T, name, usage, defaultText string, parse func(string) (T, error)) Option {
	return Option{Name: name, Usage: usage, Default: defaultText, Set: func(text string) (any, error) {
		v, err := parse(text)
		*field = &v
		return v, err
	}}
}

func choice[T ~string](field *T, name, usage, defaultText string, choices ...T) Option {
	words := make([]string, len(choices))
	for k, word := range choices {
		words[k] = string(word)
	}
	option := value(field, name, usage+": "+human.Either(words), defaultText, ParseChoice[T](words))
	option.Choices = words
	return option
}

func toggle(field *bool, name, usage string) Option {
	option := value(field, name, usage, "", ParseToggle)
	option.Toggle = true
	return option
}

func file(field *string, name, usage string) Option {
	return value(field, name, usage, "", func(path string) (string, error) {
		if path == "" {
			return "", errors.New("want a file's name")
		}
		return path, nil
	})
}
