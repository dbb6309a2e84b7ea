package solfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// An MPS basis file lists the departures from the basis that has every row basic
// and every column at its lower bound:
//
//	XL column row   the column is basic, and the row's activity at its lower bound
//	XU column row   the same, at its upper bound
//	UL column       the column is at its upper bound
//	LL column       the column is at its lower bound
//	BS column       the column is basic

// fieldWidth is the length of a name in fixed columns, where it may hold spaces.
const fieldWidth = 8

// wordRules make each name one word.
var wordRules = names.Rules{MaxLength: math.MaxInt, Allowed: names.Visible, Reserved: func(string) bool { return false }}

var basisStart = regexp.MustCompile(`(?i)^\s*(\*|NAME(\s|$)|ENDATA\s*$|X[LU]\s+\S+\s+\S)`)

// startsBasis tells a basis from a list of values, whose first name could be NAME.
func (c *collector) startsBasis(first []byte) bool {
	name, _ := cutLast(bytes.TrimSpace(first))
	return basisStart.Match(first) && c.cols.find(name) < 0
}

// basisReader fills a basis, and remembers which entries the file has set.
type basisReader struct {
	*collector
	seen map[*lp.BasisStatus]bool
}

func (c *collector) newBasisReader() (basisReader, error) {
	if !c.rows.whole() || !c.cols.whole() {
		return basisReader{}, errors.New("a basis cannot start a model that is divided among ranks")
	}
	c.rows.rules, c.cols.rules, c.rows.fitted, c.cols.fitted = wordRules, wordRules, nil, nil
	c.s.Basis = &lp.Basis{Columns: slices.Repeat([]lp.BasisStatus{lp.AtLower}, c.cols.count), Rows: make([]lp.BasisStatus, c.rows.count)}
	return basisReader{c, map[*lp.BasisStatus]bool{}}, nil
}

func (c *collector) readBasis() error {
	r, err := c.newBasisReader()
	if err != nil {
		return err
	}
	ended := false
	err = c.eachLine(func(line []byte) error {
		code := strings.ToUpper(string(bytes.Fields(line)[0]))
		switch rest := bytes.TrimSpace(line[len(bytes.Fields(line)[0]):]); {
		case line[0] == '*' || line[0] == '#' || code == "NAME" && !ended:
			return nil
		case ended:
			return fmt.Errorf("%s follows ENDATA", textfile.Quote(line))
		case code == "ENDATA":
			ended = true
			return nil
		case code == "XL" || code == "XU":
			return r.pair(rest, map[string]lp.BasisStatus{"XL": lp.AtLower, "XU": lp.AtUpper}[code])
		case code == "LL" || code == "UL" || code == "BS":
			return r.single(rest, map[string]lp.BasisStatus{"LL": lp.AtLower, "UL": lp.AtUpper, "BS": lp.Basic}[code])
		}
		return fmt.Errorf("expected XL, XU, UL, LL or BS, found %s", textfile.Quote(line))
	})
	if err == nil && !ended {
		return c.text.Errorf("there is no ENDATA: the file may have been cut short")
	}
	return err
}

// cutName cuts the first name from a line: a field in fixed columns if the model has
// that name, and else a word.
func (a *axis) cutName(text []byte) (name, rest []byte) {
	if end := min(fieldWidth, len(text)); end == len(text) || text[end] == ' ' {
		if name := bytes.TrimSpace(text[:end]); a.find(name) >= 0 {
			return name, bytes.TrimSpace(text[end:])
		}
	}
	if end := bytes.IndexAny(text, " \t"); end >= 0 {
		return text[:end], bytes.TrimSpace(text[end:])
	}
	return text, nil
}

// pair leaves both names as they are if the model lacks either, which keeps the
// number of basic entries right.
func (r basisReader) pair(text []byte, rowStatus lp.BasisStatus) error {
	column, text := r.cols.cutName(text)
	row, _ := r.rows.cutName(text)
	if len(row) == 0 {
		return errors.New("expected a column and a row")
	}
	j, i := r.locate(&r.cols, column), r.locate(&r.rows, row)
	if j < 0 || i < 0 {
		return nil
	}
	if err := r.assign(&r.cols, r.s.Basis.Columns, j, lp.Basic); err != nil {
		return err
	}
	return r.assign(&r.rows, r.s.Basis.Rows, i, rowStatus)
}

func (r basisReader) single(text []byte, status lp.BasisStatus) error {
	column, _ := r.cols.cutName(text)
	if len(column) == 0 {
		return errors.New("expected a column")
	}
	return r.assign(&r.cols, r.s.Basis.Columns, r.locate(&r.cols, column), status)
}

// assign stores a status unless k is -1.
func (r basisReader) assign(a *axis, statuses []lp.BasisStatus, k int, status lp.BasisStatus) error {
	if k < 0 {
		return nil
	}
	if r.seen[&statuses[k]] {
		return fmt.Errorf("%s %s has a status already", a.what, textfile.Quote(a.name(k)))
	}
	statuses[k], r.seen[&statuses[k]] = status, true
	return nil
}

// settleBasis moves each nonbasic entry to a bound that p has. A basis that does
// not suit p is an error if it is all that the file holds, and is else left out.
func (c *collector) settleBasis(p *lp.Problem) error {
	b := c.s.Basis
	if b == nil {
		return nil
	}
	if err := b.Validate(p); err != nil && c.s.X == nil && c.s.Y == nil {
		return err
	} else if err != nil {
		c.s.Basis = nil
		c.warnings.Add("the basis is ignored, as it does not suit the model: %v", err)
		return nil
	}
	for j, status := range b.Columns {
		b.Columns[j] = status.Within(p.ColLower[j], p.ColUpper[j])
	}
	for i, status := range b.Rows {
		b.Rows[i] = status.Within(p.RowLower[i], p.RowUpper[i])
	}
	return nil
}
