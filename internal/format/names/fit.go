package names

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// Rules says which names a format can hold. Every format must allow letters,
// digits and underscores, and reserve no name that starts with an underscore.
type Rules struct {
	Format    string
	MaxLength int // in bytes
	Allowed   func(r rune) bool
	// Reserved reports whether a name of allowed characters means something else.
	Reserved func(name string) bool
}

// Visible reports whether r is a character that is neither a space nor a code.
func Visible(r rune) bool { return r != ' ' && r != utf8.RuneError && unicode.IsPrint(r) }

// Fitted is a problem's names as a format can hold them. The columns differ
// from each other, and so do the rows and the objective.
type Fitted struct {
	Objective  string
	Rows, Cols []string
	Warnings   []string
}

// Fit keeps each name that it can, and makes the others as alike as it can.
func (r Rules) Fit(p *lp.Problem) Fitted {
	rows := p.A.Rows
	objective := cmp.Or(p.ObjectiveName, Unused("obj", p.RowNames))
	rowNames, rowWarnings := r.FitList("row", rows+1, func(i int) string {
		if i == rows {
			return objective
		}
		return p.RowName(i)
	})
	colNames, colWarnings := r.FitList("column", p.A.Cols, p.ColName)
	return Fitted{rowNames[rows], rowNames[:rows], colNames, append(rowWarnings, colWarnings...)}
}

// FitList fits count names, none of them empty, so that they all differ.
func (r Rules) FitList(what string, count int, name func(int) string) (list, warnings []string) {
	var taken Table
	take := func(name string) bool {
		_, added := taken.Add([]byte(name))
		return added
	}
	list = make([]string, count)
	var unfit []int
	for i := range list {
		if list[i] = name(i); !r.Fits(list[i]) || !take(list[i]) {
			unfit = append(unfit, i)
		}
	}
	for _, i := range unfit {
		base := r.repair(list[i])
		// The suffix starts from the position, so that many equal names stay cheap.
		list[i] = base
		for n := i; !take(list[i]); n += count {
			list[i] = r.withSuffix(base, "_"+strconv.Itoa(n))
		}
	}
	if len(unfit) > 0 {
		warning := fmt.Sprintf("%s cannot hold the %s name %s, so it is written as %s",
			r.Format, what, textfile.Quote(name(unfit[0])), textfile.Quote(list[unfit[0]]))
		if len(unfit) > 1 {
			warning += fmt.Sprintf(" (and %d more like it)", len(unfit)-1)
		}
		warnings = []string{warning}
	}
	return list, warnings
}

// Fits reports whether the format can hold a name as it is.
func (r Rules) Fits(name string) bool { return r.repair(name) == name }

// repair returns the nearest name that the format can hold.
func (r Rules) repair(name string) string {
	name = strings.Map(func(c rune) rune {
		switch {
		case r.Allowed(c):
			return c
		case c == '[' && r.Allowed('('):
			return '('
		case c == ']' && r.Allowed(')'):
			return ')'
		}
		return '_'
	}, name)
	if r.Reserved(name) {
		name = "_" + name
	}
	if strings.HasSuffix(name, " ") {
		name += "_"
	}
	return r.withSuffix(name, "")
}

func (r Rules) withSuffix(name, suffix string) string {
	if room := r.MaxLength - len(suffix); len(name) > room {
		name = strings.ToValidUTF8(name[:room], "")
	}
	return name + suffix
}

// Unused returns name, lengthened until none of the lists has it.
func Unused(name string, lists ...[]string) string {
	for slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, name) }) {
		name += "_"
	}
	return name
}

// Title returns a model's name as text that stays on one line.
func Title(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if Visible(r) {
			return r
		}
		return ' '
	}, name))
}
