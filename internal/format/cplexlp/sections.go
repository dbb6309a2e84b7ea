package cplexlp

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

type section byte

const (
	noSection section = iota
	minimize
	maximize
	constraints
	lazyConstraints
	userCuts
	bounds
	generals
	binaries
	semiContinuous
	orderedSets
	generalConstraints
	piecewiseObjective
	end
)

var keywords = map[string]section{
	"minimize": minimize, "minimise": minimize, "minimum": minimize, "min": minimize,
	"maximize": maximize, "maximise": maximize, "maximum": maximize, "max": maximize,
	"subject to": constraints, "such that": constraints, "st": constraints, "s.t.": constraints, "st.": constraints,
	"lazy constraints": lazyConstraints, "user cuts": userCuts,
	"bounds": bounds, "bound": bounds,
	"generals": generals, "general": generals, "gen": generals, "integers": generals, "integer": generals, "int": generals,
	"binaries": binaries, "binary": binaries, "bin": binaries,
	"semi-continuous": semiContinuous, "semis": semiContinuous, "semi": semiContinuous,
	"sos": orderedSets, "pwlobj": piecewiseObjective, "pwl": generalConstraints,
	"general constraints": generalConstraints, "general constraint": generalConstraints, "gencons": generalConstraints,
	"end": end,
}

// unsupported names what each refused section holds. An empty one is harmless.
var unsupported = map[section]string{
	semiContinuous:     "semi-continuous columns",
	orderedSets:        "special ordered sets (SOS)",
	generalConstraints: "general or piecewise-linear constraints",
	piecewiseObjective: "a piecewise-linear objective",
}

const longestKeyword = len("semi-continuous")

// leadingKeyword matches a keyword of one or two words.
func leadingKeyword(text []byte) (s section, size int) {
	n := wordLength(text)
	if n > longestKeyword || text[0]|' ' < 'a' {
		return noSection, 0
	}
	first := strings.ToLower(string(text[:n]))
	after := trimSpace(text[n:])
	if second := bytes.TrimSuffix(after[:wordLength(after)], []byte(":")); len(second) <= longestKeyword {
		if s := keywords[first+" "+strings.ToLower(string(second))]; s != noSection {
			return s, len(text) - len(after) + wordLength(after)
		}
	}
	return keywords[first], n
}

// findKeyword returns a size of 0 unless the line starts a section. Writers do
// use keywords as names, and show it by indenting them.
func (r *reader) findKeyword(text []byte, indent int) (s section, size int) {
	if s, size = leadingKeyword(text); s == noSection {
		return noSection, 0
	}
	after := trimSpace(text[size:])
	alone := len(after) == 0 || after[0] == '\\'
	indented, isColumn := indent > r.keywordIndent, r.cols.Find(text[:size]) >= 0
	var starts bool
	switch {
	case r.section == noSection:
		r.keywordIndent, starts = indent, true
	case !alone && after[0] == ':':
	case s == minimize || s == maximize:
		starts = alone && !indented && !isColumn
	case s == constraints:
		starts = r.section < constraints && (!indented || !isColumn)
	case alone:
		starts = !isColumn || !indented && s != r.section
	default:
		starts = !indented && !isColumn
	}
	if !starts {
		return noSection, 0
	}
	return s, size
}

// Comments with which Write marks what it adds for the sake of other readers.
const (
	upperSideNote   = "pdlp: the upper bound of the row above"
	constantNote    = "pdlp: the last column stands for the objective's constant"
	placeholderNote = "pdlp: the only row is a placeholder"
)

var (
	modelName    = regexp.MustCompile(`^(?:Problem name *:|\* Problem:|Model ) *(.*?)(?: \*\\)?$`)
	glpkConstant = regexp.MustCompile(`^\* constant term = (\S+) \*\\$`)
)

func (r *reader) comment(text []byte) {
	text = bytes.TrimSpace(text)
	switch string(text) {
	case upperSideNote:
		r.upperSideNext = true
	case constantNote:
		r.constantColumn = true
	case placeholderNote:
		r.placeholderRow = true
	}
	switch r.section {
	case noSection:
		if m := modelName.FindSubmatch(text); m != nil && r.p.Name == "" {
			r.p.Name = string(m[1])
		}
		// Gurobi puts spaces around every operator, and allows operators in names.
		r.spacedTokens = r.spacedTokens || bytes.HasPrefix(text, []byte("LP format - for model browsing"))
	case minimize, maximize:
		if m := glpkConstant.FindSubmatch(text); m != nil {
			constant, _ := textfile.Number(m[1])
			r.p.Constant += constant
		}
	}
}
