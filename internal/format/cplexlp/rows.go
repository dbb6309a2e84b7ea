package cplexlp

import (
	"bytes"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
)

// signs reads any run of + and -, and returns its product.
func (r *reader) signs() (product float64, found bool) {
	product = 1
	for ; r.token.kind == sign; r.advance() {
		product, found = product*r.token.value, true
	}
	return product, found
}

// value reads a number with its sign.
func (r *reader) value() (float64, error) {
	product, _ := r.signs()
	if r.token.kind != number {
		return 0, r.expected("a number")
	}
	product *= r.token.value
	r.advance()
	return product, nil
}

// expression appends terms to the matrix, and returns the sum of the constants.
func (r *reader) expression() (constant float64, err error) {
	for first := true; ; first = false {
		coefficient, signed := r.signs()
		if !signed && (!first || r.token.kind != number && r.token.kind != name) {
			return constant, nil
		}
		if r.token.kind == number {
			coefficient *= r.token.value
			if r.advance(); r.token.kind == times {
				r.advance()
			} else if r.token.kind != name {
				constant += coefficient
				continue
			}
		}
		if math.IsInf(coefficient, 0) {
			return 0, r.errorf("a coefficient is infinite")
		}
		j, err := r.column()
		if err != nil {
			return 0, err
		}
		a := &r.p.A
		a.ColIndex, a.Values = append(a.ColIndex, int32(j)), append(a.Values, coefficient)
	}
}

func (r *reader) label() string {
	if r.token.kind != label {
		return ""
	}
	text := string(r.token.text)
	r.advance()
	return text
}

func (r *reader) objective() error {
	if r.token.kind == name && bytes.EqualFold(r.token.text, []byte("multi")) && bytes.HasPrefix(r.rest, []byte("-obj")) ||
		bytes.EqualFold(r.token.text, []byte("multi-objectives")) {
		return r.refuse("several objectives")
	}
	r.p.ObjectiveName = r.label()
	constant, err := r.expression()
	if err != nil {
		return err
	}
	if r.p.Constant += constant; !(math.Abs(r.p.Constant) <= math.MaxFloat64) {
		return textfile.Errorf(r.previousLine, "the objective's constant is infinite")
	}
	for k, j := range r.p.A.ColIndex {
		v := r.p.A.Values[k]
		if r.p.Cost[j] != 0 && v != 0 {
			r.warnings.Add("column %s appears more than once in the objective: the values are summed", textfile.Quote(r.cols.Name(int(j))))
		}
		r.p.Cost[j] += v
	}
	r.discardTerms()
	return nil
}

// discardTerms drops the terms that belong to no row yet.
func (r *reader) discardTerms() {
	a := &r.p.A
	kept := a.RowStart[len(a.RowStart)-1]
	a.ColIndex, a.Values = a.ColIndex[:kept], a.Values[:kept]
}

func (r *reader) constraint() error {
	line, isUpperSide := r.token.line, r.upperSideNext
	r.upperSideNext = false
	rowName := r.label()
	b := interval{lower: math.Inf(-1), upper: math.Inf(1)}
	start := len(r.p.A.Values)
	constant, err := r.expression()
	if err != nil {
		return err
	}
	if len(r.p.A.Values) > start {
		err = r.rightSide(&b, constant)
	} else {
		err = r.afterConstant(&b, constant)
	}
	if err != nil {
		return err
	}
	if t := r.token; !t.first && t.kind != label && t.kind != endOfFile {
		return r.expected("the end of the line, as only a number may follow the comparison")
	}
	if !assemble.PossibleBounds(b.lower, b.upper) {
		return textfile.Errorf(line, "%w", assemble.ImpossibleBounds("row", rowName, b.lower, b.upper))
	}
	return r.addRow(rowName, b, isUpperSide)
}

// afterConstant reads the rest of "2 <= x + y", "2 <= x + y <= 5" or an empty row.
func (r *reader) afterConstant(b *interval, left float64) error {
	relation, err := r.relation()
	if err != nil {
		return err
	}
	if r.numberEndsLine() {
		right, err := r.value()
		b.compare(relation, right-left)
		return err
	}
	if k := r.token.kind; k != sign && k != number && k != name {
		return r.expected("a number")
	}
	constant, err := r.expression()
	if err != nil {
		return err
	}
	b.compare(reversed(relation), left-constant)
	if r.token.isRelation() {
		return r.rightSide(b, constant)
	}
	return nil
}

// numberEndsLine keeps a sign on the next line from joining an empty row.
func (r *reader) numberEndsLine() bool {
	rest := trimSpace(r.rest)
	if r.token.kind == sign {
		n := wordLength(rest)
		if _, ok := textfile.Number(rest[:n]); !ok {
			return false
		}
		rest = trimSpace(rest[n:])
	} else if r.token.kind != number {
		return false
	}
	return len(rest) == 0 || rest[0] == '\\'
}

func (r *reader) addRow(rowName string, b interval, isUpperSide bool) error {
	p, last := &r.p, len(r.p.RowLower)-1
	switch {
	case r.section == userCuts:
		r.warnings.Add("the user cut %s is dropped", textfile.Quote(rowName))
		r.discardTerms()
	case isUpperSide && last >= 0 && !b.hasLower && r.repeatsRow(last):
		p.RowUpper[last] = min(p.RowUpper[last], b.upper)
		r.discardTerms()
	case last+1 == assemble.MaxDimension:
		return assemble.ErrTooLarge
	default:
		p.RowNames, p.RowLower, p.RowUpper = append(p.RowNames, rowName), append(p.RowLower, b.lower), append(p.RowUpper, b.upper)
		p.A.RowStart = append(p.A.RowStart, int64(len(p.A.Values)))
	}
	return nil
}

// repeatsRow reports whether the terms after the last row are the same as its own.
func (r *reader) repeatsRow(last int) bool {
	a := &r.p.A
	cols, values := a.Row(last)
	after := a.RowStart[last+1]
	return slices.Equal(cols, a.ColIndex[after:]) && slices.Equal(values, a.Values[after:])
}
