package cplexlp

import "github.com/pdlp/pdlp/internal/format/textfile"

// interval collects the bounds that comparisons put on something.
type interval struct {
	lower, upper       float64
	hasLower, hasUpper bool
}

// compare takes in "something relation v", and fails if that side is bounded already.
func (b *interval) compare(relation tokenKind, v float64) bool {
	setsLower, setsUpper := relation != lessEqual, relation != greaterEqual
	if setsLower && b.hasLower || setsUpper && b.hasUpper {
		return false
	}
	if setsLower {
		b.lower, b.hasLower = v, true
	}
	if setsUpper {
		b.upper, b.hasUpper = v, true
	}
	return true
}

func (t token) isRelation() bool {
	return t.kind == lessEqual || t.kind == greaterEqual || t.kind == equal
}

func (r *reader) relation() (tokenKind, error) {
	if !r.token.isRelation() {
		return 0, r.expected("+, -, <=, >= or =")
	}
	kind := r.token.kind
	r.advance()
	return kind, nil
}

func reversed(relation tokenKind) tokenKind {
	if relation == equal {
		return equal
	}
	return lessEqual + greaterEqual - relation
}

// rightSide reads a relation and a number.
func (r *reader) rightSide(b *interval, minus float64) error {
	relation, err := r.relation()
	if err != nil {
		return err
	}
	v, err := r.value()
	if err == nil && !b.compare(relation, v-minus) {
		return textfile.Errorf(r.previousLine, "the two comparisons must both be <= or both be >=")
	}
	return err
}
