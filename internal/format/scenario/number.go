package scenario

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

// A spreadsheet saves numbers as it shows them, with either decimal mark and
// with or without thousands separators.
var (
	pointGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$`)
	commaGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$`)

	typography = strings.NewReplacer("−", "-", "∞", "inf", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	swapMarks  = strings.NewReplacer(",", ".", ".", ",")
	fromPoint  = strings.NewReplacer(",", "", " ", "", "'", "")
	fromComma  = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

// readings are a cell's values with a decimal point and with a decimal comma.
type readings struct {
	point, comma       float64
	hasPoint, hasComma bool
}

func readingsOf(cell string) (r readings) {
	text := plain(cell)
	withPoint, withComma := text, swapMarks.Replace
	if pointGroups.MatchString(text) {
		withPoint = fromPoint.Replace(text)
	}
	if commaGroups.MatchString(text) {
		withComma = fromComma.Replace
	}
	r.point, r.hasPoint = textfile.Number([]byte(withPoint))
	r.comma, r.hasComma = textfile.Number([]byte(withComma(text)))
	return r
}

// plain drops a currency symbol, and spells an accountant's (5) as -5.
func plain(cell string) string {
	padding := func(r rune) bool { return r == ' ' || unicode.Is(unicode.Sc, r) }
	text := strings.TrimFunc(typography.Replace(cell), padding)
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		return "-" + strings.TrimFunc(rest, padding)
	}
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return "-" + strings.TrimFunc(text[1:len(text)-1], padding)
	}
	return text
}

// style is what a file shows of its decimal mark. It settles a cell like 1,234.
type style struct {
	separator          rune
	hasPoint, hasComma bool // some cell has only that reading
}

func styleOf(t *table) style {
	s := style{separator: t.separator}
	for _, c := range t.changes {
		r := readingsOf(c.value)
		s.hasPoint = s.hasPoint || r.hasPoint && !r.hasComma
		s.hasComma = s.hasComma || r.hasComma && !r.hasPoint
	}
	return s
}

func (s style) parse(cell string) (float64, error) {
	r := readingsOf(cell)
	unmarked := !s.hasPoint && !s.hasComma
	switch {
	case !r.hasPoint && !r.hasComma:
		return 0, fmt.Errorf("the value %s is not a number", textfile.Quote(cell))
	case !r.hasComma || r.hasPoint && r.point == r.comma:
		return r.point, nil
	case !r.hasPoint || s.hasComma && !s.hasPoint || unmarked && s.separator == ';' && strings.Contains(cell, ","):
		return r.comma, nil
	case s.hasPoint && !s.hasComma || unmarked && s.separator != ';' && strings.Contains(cell, "."):
		return r.point, nil
	}
	return 0, fmt.Errorf("the value %s could be %v or %v: write it without a thousands separator, or with a fourth decimal",
		textfile.Quote(cell), r.point, r.comma)
}
