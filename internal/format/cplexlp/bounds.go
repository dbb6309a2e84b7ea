package cplexlp

import (
	"bytes"
	"math"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

type colFlag byte

const (
	isInteger colFlag = 1 << iota
	isBinary
	hasLower
)

// bound reads "x free", "x <= 5", "2 <= x" or "2 <= x <= 5", with any relation.
func (r *reader) bound() error {
	line := r.token.line
	var b interval
	hasLeft := r.token.kind != name
	if hasLeft {
		v, err := r.value()
		if err != nil {
			return err
		}
		relation, err := r.relation()
		if err != nil {
			return err
		}
		b.compare(reversed(relation), v)
	}
	j, err := r.column()
	switch {
	case err != nil:
	case r.token.isRelation():
		err = r.rightSide(&b, 0)
	case hasLeft:
	case r.token.kind == name && bytes.EqualFold(r.token.text, []byte("free")):
		b = interval{math.Inf(-1), math.Inf(1), true, true}
		r.advance()
	default:
		err = r.expected("<=, >=, = or free")
	}
	if err != nil {
		return err
	}
	p := &r.p
	if b.hasLower {
		p.ColLower[j] = b.lower
		r.colFlags[j] |= hasLower
	}
	if b.hasUpper {
		p.ColUpper[j] = b.upper
	}
	if !assemble.PossibleBounds(p.ColLower[j], p.ColUpper[j]) {
		return textfile.Errorf(line, "%w", assemble.ImpossibleBounds("column", string(r.cols.Name(j)), p.ColLower[j], p.ColUpper[j]))
	}
	return nil
}

func (r *reader) integer() error {
	flags := isInteger
	if r.section == binaries {
		flags |= isBinary
	}
	j, err := r.column()
	if err == nil {
		r.colFlags[j] |= flags
	}
	return err
}

func (r *reader) finishColumns(p *lp.Problem) {
	integers := 0
	for j, flags := range r.colFlags {
		if flags&isInteger != 0 {
			integers++
		}
		if flags&isBinary != 0 {
			p.ColLower[j], p.ColUpper[j] = max(p.ColLower[j], 0), min(p.ColUpper[j], 1)
		}
		if p.ColUpper[j] < 0 && flags&hasLower == 0 {
			r.warnings.Add("column %s has a negative upper bound and keeps the LP format's default lower bound of 0",
				textfile.Quote(p.ColNames[j]))
		}
	}
	r.warnings.Relaxed(integers)
}
