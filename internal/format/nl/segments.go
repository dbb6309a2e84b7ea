package nl

import (
	"errors"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// sparse is values by index. Everything is held so until the bounds, which
// have a line for each row and column, show that the header's sizes are true.
type sparse struct {
	index  []int32
	values []float64
}

func (v *sparse) add(i int, value float64) {
	v.index, v.values = append(v.index, int32(i)), append(v.values, value)
}

// span is one row's part of the terms.
type span struct{ row, from, to int }

type reader struct {
	scanner
	header
	p *lp.Problem

	terms                        sparse
	spans                        []span
	costs, rowConstants          sparse
	startX, startY               sparse
	costTermsRead, objectiveRead int
}

func (r *reader) readSegments() error {
	for r.record() {
		switch key := r.key(); key {
		case 'C':
			i := r.index("row", r.rows)
			if constant := r.constant(func() string { return "constraint " + textfile.Quote(r.p.RowName(i)) }); constant != 0 {
				r.rowConstants.add(i, constant)
			}
		case 'O':
			r.objective()
		case 'r':
			r.p.RowLower, r.p.RowUpper = r.bounds("row", r.rows, r.p.RowName)
		case 'b':
			r.p.ColLower, r.p.ColUpper = r.bounds("column", r.cols, r.p.ColName)
		case 'J':
			i, from := r.index("row", r.rows), len(r.terms.index)
			r.pairs(&r.terms, "column", r.cols)
			r.spans = append(r.spans, span{i, from, len(r.terms.index)})
		case 'G':
			costs := &r.costs
			if r.index("objective", r.objectives) > 0 {
				costs = &sparse{}
			}
			r.costTermsRead += r.pairs(costs, "column", r.cols)
		case 'x':
			r.pairs(&r.startX, "column", r.cols)
		case 'd':
			r.pairs(&r.startY, "row", r.rows)
		case 'k', 'K':
			r.repeat(r.integer(), func(int) { r.integer() })
		case 'S':
			r.suffix()
		case 'V':
			r.fail(assemble.Unsupported("a nonlinear expression or a defined variable"))
		case 'F':
			r.fail(assemble.Unsupported("a nonlinear imported function"))
		case 'L':
			r.fail(assemble.Unsupported("a logical constraint"))
		default:
			r.fail(fmt.Errorf("%s starts no segment of an .nl file", textfile.Quote([]byte{key})))
		}
	}
	if len(r.p.RowLower) < r.rows || len(r.p.ColLower) < r.cols || r.objectiveRead < r.objectives ||
		len(r.terms.index) < r.rowTerms || r.costTermsRead < r.costTerms {
		r.fail(errors.New("the file holds less than its header promises: it may have been cut short"))
	}
	return r.failure()
}

// repeat visits count records, and stops at an error.
func (r *reader) repeat(count int, visit func(k int)) {
	for k := range count {
		if !r.record() {
			r.fail(errCutShort)
			return
		}
		visit(k)
	}
}

func (r *reader) index(what string, count int) int {
	i := r.integer()
	if i < 0 || i >= count {
		r.fail(fmt.Errorf("there is no %s %d: the header gives %d", what, i, count))
		return 0
	}
	return i
}

func (r *reader) finite() float64 {
	v := r.float()
	if math.IsInf(v, 0) {
		r.fail(errors.New("a coefficient is infinite"))
	}
	return v
}

// pairs reads a count and as many indices with values, and returns the count.
func (r *reader) pairs(into *sparse, what string, size int) int {
	count := r.integer()
	r.repeat(count, func(int) { into.add(r.index(what, size), r.finite()) })
	return count
}

// constant reads the expression of a row or an objective, which in a linear
// model is a number.
func (r *reader) constant(owner func() string) (v float64) {
	r.repeat(1, func(int) {
		switch key := r.key(); key {
		case 'n':
			v = r.finite()
		case 'l':
			v = float64(r.integer())
		case 's':
			v = float64(r.short())
		case 'o', 'v', 'f':
			r.fail(assemble.Unsupported("a nonlinear " + owner()))
		default:
			r.fail(fmt.Errorf("%s starts no expression", textfile.Quote([]byte{key})))
		}
	})
	return v
}

func (r *reader) objective() {
	i, maximize := r.index("objective", r.objectives), r.integer() != 0
	constant := r.constant(func() string { return "objective" })
	if r.objectiveRead++; i == 0 {
		if r.p.Constant = constant; maximize {
			r.p.Sense = lp.Maximize
		}
	}
}

func (r *reader) bounds(what string, count int, name func(int) string) (lowers, uppers []float64) {
	r.repeat(count, func(i int) {
		lower, upper := math.Inf(-1), math.Inf(1)
		switch kind := r.key(); kind {
		case '0':
			lower, upper = r.float(), r.float()
		case '1':
			upper = r.float()
		case '2':
			lower = r.float()
		case '3':
		case '4':
			lower = r.float()
			upper = lower
		case '5':
			r.fail(assemble.Unsupported("a complementarity constraint " + textfile.Quote(name(i))))
		default:
			r.fail(fmt.Errorf("%s is not a type of bound", textfile.Quote([]byte{kind})))
		}
		if !assemble.PossibleBounds(lower, upper) {
			r.fail(assemble.ImpossibleBounds(what, name(i), lower, upper))
		}
		lowers, uppers = append(lowers, lp.Bound(lower)), append(uppers, lp.Bound(upper))
	})
	return lowers, uppers
}

// suffix skips the annotations of a model, except those that change its meaning.
func (r *reader) suffix() {
	const realValued = 4
	kind, count, name := r.integer(), r.integer(), r.word()
	if (name == "sos" || name == "sosno") && count > 0 {
		r.fail(assemble.Unsupported("special ordered sets (SOS)"))
	}
	r.repeat(count, func(int) {
		if r.integer(); kind&realValued != 0 {
			r.float()
		} else {
			r.integer()
		}
	})
}
