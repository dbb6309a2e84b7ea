package protocol

import (
	"strconv"

	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/format/ampl"
)

// request is what a tool's keywords ask for.
type request struct {
	options.Settings
	quiet, relax bool
}

// table returns every keyword. They set r.
func (r *request) table() []options.Option {
	common := r.All()
	synonym := func(name, of string) options.Option {
		option, _ := options.Find(common, of)
		return options.Option{Name: name, Usage: "The same as " + of, Set: option.Set}
	}
	toggle := func(name, usage string, set func(on bool)) options.Option {
		return options.Option{Name: name, Usage: usage, Toggle: true, Set: func(text string) (any, error) {
			on, err := options.ParseToggle(text)
			if level, notANumber := strconv.Atoi(text); notANumber == nil { // Other solvers have levels.
				on, err = level != 0, nil
			}
			set(on)
			return on, err
		}}
	}
	return append(common,
		toggle("relax", "Relax integer variables, with no warning status", func(on bool) { r.relax = on }),
		toggle("quiet", "Show no progress; warnings and errors remain", func(on bool) { r.quiet = on }),

		// Keywords that AMPL's solvers have in common.
		toggle("relax-integrality", "The same as relax", func(on bool) { r.relax = on }),
		toggle("outlev", "0 is the same as quiet", func(on bool) { r.quiet = !on }),
		toggle("presolve", "0 is the same as no_presolve", func(on bool) { r.Options.NoPresolve = !on }),
		toggle("wantsol", "Ignored, as the .sol file is always written", func(bool) {}),
		toggle("version", "Ignored, as the message always has the version", func(bool) {}),
		synonym("timelim", "time_limit"), synonym("timelimit", "time_limit"),
		synonym("iterlim", "iteration_limit"), synonym("maxiter", "iteration_limit"),
	)
}

// Keywords returns the options that a tool can give.
func Keywords() []options.Option { return new(request).table() }

// IsKeyword reports whether word is one of Keywords.
func IsKeyword(word string) bool {
	_, found := options.Find(Keywords(), word)
	return found
}

func parse(given []ampl.Option) (*request, error) {
	r := &request{}
	table := r.table()
	for _, option := range given {
		if err := options.SetKeyword(table, option.Key, option.Value); err != nil {
			return nil, err
		}
	}
	return r, r.Resolve()
}
