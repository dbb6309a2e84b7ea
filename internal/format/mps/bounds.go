package mps

import (
	"fmt"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

type colFlag byte

const (
	integer colFlag = 1 << iota
	hasCost
	hasLower
	hasUpper
)

// boundKind says what a type of bound sets, and whether to a value on its line.
type boundKind struct {
	sets         colFlag
	valued       bool
	lower, upper float64
}

var boundKinds = map[[2]byte]boundKind{
	{'L', 'O'}: {sets: hasLower, valued: true},
	{'U', 'P'}: {sets: hasUpper, valued: true},
	{'F', 'X'}: {sets: hasLower | hasUpper, valued: true},
	{'L', 'I'}: {sets: hasLower | integer, valued: true},
	{'U', 'I'}: {sets: hasUpper | integer, valued: true},
	{'M', 'I'}: {sets: hasLower, lower: math.Inf(-1)},
	{'P', 'L'}: {sets: hasUpper, upper: math.Inf(1)},
	{'F', 'R'}: {sets: hasLower | hasUpper, lower: math.Inf(-1), upper: math.Inf(1)},
	{'B', 'V'}: {sets: hasLower | hasUpper | integer, upper: 1},
}

func findBoundKind(word []byte) (boundKind, error) {
	var code [2]byte
	if len(word) == 2 {
		code = [2]byte{word[0] &^ ' ', word[1] &^ ' '}
	}
	if code == [2]byte{'S', 'C'} || code == [2]byte{'S', 'I'} {
		return boundKind{}, assemble.Unsupported(fmt.Sprintf("a semi-continuous column (bound type %s)", code[:]))
	}
	kind, ok := boundKinds[code]
	if !ok {
		return kind, fmt.Errorf("%s is not a type of bound or a known section", textfile.Quote(word))
	}
	return kind, nil
}

type boundLine struct {
	set, name []byte
	value     float64
}

func (r *reader) isColumn(name []byte) bool { return r.cols.Find(name) >= 0 }

// parseBound takes only a column that is declared, unless mayBeNew.
func (r *reader) parseBound(kind boundKind, line []byte, fields [][]byte, mayBeNew bool) (boundLine, error) {
	const want = "a type of bound, a set name, a column and a value"
	resolve := func(set, col, word []byte) (boundLine, error) {
		b := boundLine{set: set, name: col}
		if len(col) == 0 || !mayBeNew && !r.isColumn(col) {
			return b, malformed(line, want)
		}
		var ok bool
		if b.value, ok = textfile.Number(word); !ok && (kind.valued || len(word) > 0) {
			return b, textfile.NotANumber(word)
		}
		return b, nil
	}
	return either(r.spacedRows || r.spacedCols, line, func() (boundLine, error) {
		switch f := withoutComment(fields, 3, r.isColumn)[1:]; {
		case len(f) == 3:
			return resolve(f[0], f[1], f[2])
		case len(f) == 2 && !kind.valued && (r.isColumn(f[1]) || !endsInNumber(f)):
			return resolve(f[0], f[1], nil)
		case len(f) == 2 && endsInNumber(f):
			return resolve(nil, f[0], f[1])
		case len(f) == 1 && !kind.valued:
			return resolve(nil, f[0], nil)
		}
		return boundLine{}, malformed(line, want)
	}, func(rec record) (boundLine, error) {
		if len(rec.code) == 0 || len(rec.name3)+len(rec.value2) > 0 {
			return boundLine{}, malformed(line, want)
		}
		return resolve(rec.name1, rec.name2, rec.value1)
	})
}

func (r *reader) bound(line []byte, fields [][]byte) error {
	kind, err := findBoundKind(fields[0])
	if err != nil {
		return err
	}
	// A line may be read in several ways, and one that names a declared column wins.
	b, err := r.parseBound(kind, line, fields, false)
	if err != nil {
		b, err = r.parseBound(kind, line, fields, true)
	}
	if err != nil || !r.inFirstSet(&r.boundsSet, b.set) {
		return err
	}
	if kind.valued {
		kind.lower, kind.upper = b.value, b.value
	}
	p, j := &r.p, r.cols.Find(b.name)
	if j < 0 {
		if err := r.enterColumn(head{name: b.name}); err != nil {
			return err
		}
		j = r.lastCol
		r.colFlags[j] = 0 // An integer marker that was left open does not reach here.
		r.warnings.Add("column %s first appears in BOUNDS, so it has no cost and no entries", textfile.Quote(b.name))
	}
	defaultBounds(p)
	if kind.sets&hasLower != 0 {
		p.ColLower[j] = lp.Bound(kind.lower)
	}
	if kind.sets&hasUpper != 0 {
		p.ColUpper[j] = lp.Bound(kind.upper)
	}
	r.colFlags[j] |= kind.sets
	if !assemble.PossibleBounds(p.ColLower[j], p.ColUpper[j]) {
		return assemble.ImpossibleBounds("column", string(r.cols.Name(j)), p.ColLower[j], p.ColUpper[j])
	}
	return nil
}

// defaultBounds gives [0, ∞) to the columns that have no bounds yet.
func defaultBounds(p *lp.Problem) {
	if missing := len(p.Cost) - len(p.ColLower); missing > 0 {
		p.ColLower = append(p.ColLower, make([]float64, missing)...)
		p.ColUpper = append(p.ColUpper, slices.Repeat([]float64{math.Inf(1)}, missing)...)
	}
}

func (r *reader) finishColumns(p *lp.Problem) {
	defaultBounds(p)
	p.ColNames = r.cols.Strings()
	integers := 0
	for j, flags := range r.colFlags {
		if flags&integer != 0 {
			integers++
			if flags&(hasLower|hasUpper) == 0 {
				p.ColUpper[j] = 1
			}
		}
		if p.ColUpper[j] < 0 && flags&hasLower == 0 {
			p.ColLower[j] = math.Inf(-1)
			r.warnings.Add("column %s has a negative upper bound and no lower bound, so its lower bound is -inf", textfile.Quote(p.ColNames[j]))
		}
	}
	r.warnings.Relaxed(integers)
}
