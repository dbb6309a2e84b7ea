// Package cplexlp reads and writes models in the CPLEX LP format.
package cplexlp

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

type reader struct {
	text         *textfile.Text
	rest         []byte // of the current line
	token        token
	previousLine int // of the token before
	previousKind tokenKind
	err          error

	section       section
	keywordIndent int
	spacedTokens  bool
	// These follow the notes of Write.
	upperSideNext, constantColumn, placeholderRow bool

	p        lp.Problem
	cols     names.Table
	colFlags []colFlag
	warnings assemble.Warnings
}

// Starts reports whether a file whose first line of content is this one is in
// LP format.
func Starts(line []byte) bool {
	word, _, _ := bytes.Cut(trimSpace(withoutColour(line)), []byte(":"))
	if len(word) == 0 {
		return false
	}
	s, _ := leadingKeyword(word)
	return word[0] == '\\' || s == minimize || s == maximize
}

// Read parses an LP file, and returns the model and any warnings.
func Read(text *textfile.Text) (*lp.Problem, []string, error) {
	r := &reader{text: text}
	r.p.A.RowStart = []int64{0}
	err := r.readSections()
	if r.err != nil { // it cut the tokens short, and so caused any other error
		err = r.err
	}
	if err != nil {
		return nil, nil, err
	}
	p := r.p
	p.A.Rows, p.A.Cols, p.ColNames = len(p.RowLower), len(p.Cost), r.cols.Strings()
	r.finishColumns(&p)
	if err := assemble.Finish(&p, &r.warnings); err != nil {
		return nil, nil, err
	}
	r.removeStandIns(&p)
	return &p, r.warnings.List(), nil
}

func (r *reader) readSections() error {
	r.advance()
	if r.token.kind == label && Starts(r.token.text) {
		return r.errorf("a colon after %s belongs to lp_solve's format; only the CPLEX LP format is read", textfile.Quote(r.token.text))
	}
	if r.token.kind != keyword || r.token.section > maximize {
		return r.expected("Minimize or Maximize")
	}
	if r.token.section == maximize {
		r.p.Sense = lp.Maximize
	}
	r.section = r.token.section
	r.advance()
	if err := r.objective(); err != nil {
		return err
	}
	for r.section != end {
		if err := r.statement(); err != nil {
			return err
		}
	}
	if r.token.kind != endOfFile {
		r.warnings.Add("line %d follows End and is ignored, with any after it", r.token.line)
	}
	for r.token.kind != endOfFile { // a compressed file is checked at its end
		r.advance()
	}
	return nil
}

func (r *reader) statement() error {
	switch {
	case r.token.kind == endOfFile:
		return r.expected("End")
	case r.token.kind == keyword && r.token.section <= maximize:
		return r.refuse("several objectives")
	case r.token.kind == keyword:
		r.section = r.token.section
		r.advance()
		return nil
	}
	switch r.section {
	case minimize, maximize:
		return r.expected(`+, - or "Subject To"`)
	case constraints, lazyConstraints, userCuts:
		return r.constraint()
	case bounds:
		return r.bound()
	case generals, binaries:
		return r.integer()
	}
	return r.refuse(unsupported[r.section])
}

func (r *reader) errorf(format string, args ...any) error {
	return textfile.Errorf(r.token.line, format, args...)
}

func (r *reader) refuse(what string) error { return r.errorf("%w", assemble.Unsupported(what)) }

// expected is the error for a token out of place.
func (r *reader) expected(want string) error {
	switch t := r.token; {
	case t.kind == endOfFile:
		return r.errorf("expected %s, and the file ends: it may have been cut short", want)
	case t.kind == quadratic || t.kind == times:
		return r.refuse("quadratic terms")
	case t.kind == arrow:
		return r.refuse("indicator constraints")
	case t.kind == typographic:
		return r.errorf("%s starts with a typographic symbol: write -, <= and >= in ASCII", textfile.Quote(t.text))
	case t.kind == number && r.previousKind == number && !t.first:
		return r.errorf("%s follows another number; a name cannot start with a digit in the LP format", textfile.Quote(t.text))
	case t.kind == other && t.text[0] != ':':
		return r.errorf("%w", textfile.NotANumber(t.text))
	}
	found := textfile.Quote(r.token.text)
	if r.token.first && r.previousLine > 0 {
		found += fmt.Sprintf(" (after line %d)", r.previousLine)
	}
	return r.errorf("expected %s, found %s", want, found)
}

// column numbers the name that is the current token, and advances.
func (r *reader) column() (int, error) {
	if r.token.kind != name {
		return 0, r.expected("the name of a column")
	}
	if r.cols.Len() == assemble.MaxDimension {
		return 0, assemble.ErrTooLarge
	}
	j, added := r.cols.Add(r.token.text)
	if p := &r.p; added {
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, 0), append(p.ColLower, 0), append(p.ColUpper, math.Inf(1))
		r.colFlags = append(r.colFlags, 0)
	}
	r.advance()
	return j, nil
}

// removeStandIns undoes what Write added, if it is still as Write left it.
func (r *reader) removeStandIns(p *lp.Problem) {
	a := &p.A
	if r.placeholderRow && a.Rows == 1 && a.Nonzeros() == 0 && p.RowLower[0] <= 0 && p.RowUpper[0] >= 0 {
		a.Rows, a.RowStart, p.RowLower, p.RowUpper, p.RowNames = 0, a.RowStart[:1], nil, nil, nil
	}
	if j := a.Cols - 1; r.constantColumn && j >= 0 && p.ColLower[j] == 1 && p.ColUpper[j] == 1 &&
		p.Constant == 0 && !slices.Contains(a.ColIndex, int32(j)) {
		a.Cols, p.Constant = j, p.Cost[j]
		p.Cost, p.ColLower, p.ColUpper, p.ColNames = p.Cost[:j], p.ColLower[:j], p.ColUpper[:j], p.ColNames[:j]
	}
}
