package lp

import "fmt"

// BasisStatus says where a basis puts a column's value or a row's activity.
type BasisStatus uint8

// The places in a basis.
const (
	Basic BasisStatus = iota
	AtLower
	AtUpper
	// Free is nonbasic at zero, for want of a finite bound.
	Free
)

var basisStatusNames = [...]string{Basic: "basic", AtLower: "lower", AtUpper: "upper", Free: "free"}

// String returns the status as JSON solutions spell it.
func (s BasisStatus) String() string {
	if int(s) >= len(basisStatusNames) {
		return fmt.Sprintf("BasisStatus(%d)", uint8(s))
	}
	return basisStatusNames[s]
}

// MarshalText returns the status as String does.
func (s BasisStatus) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (s *BasisStatus) UnmarshalText(text []byte) error {
	for status, name := range basisStatusNames {
		if string(text) == name {
			*s = BasisStatus(status)
			return nil
		}
	}
	return fmt.Errorf("%q is not basic, lower, upper or free", text)
}

// Within returns the status that s comes to between these bounds. A nonbasic one
// keeps its bound if that is finite, and otherwise takes the other, or is Free.
func (s BasisStatus) Within(lower, upper float64) BasisStatus {
	switch hasLower := lower > -Infinity; {
	case s == Basic:
		return Basic
	case upper < Infinity && (s == AtUpper || !hasLower):
		return AtUpper
	case hasLower:
		return AtLower
	}
	return Free
}

// Basis names a vertex. As many of its entries are Basic as the model has rows.
type Basis struct{ Columns, Rows []BasisStatus }

// Validate returns an error unless b has the shape of a basis of p. It does not
// look for dependent columns, which the solver replaces.
func (b *Basis) Validate(p *Problem) error {
	if len(b.Columns) != p.A.Cols || len(b.Rows) != p.A.Rows {
		return fmt.Errorf("basis has %d columns and %d rows, want %d and %d", len(b.Columns), len(b.Rows), p.A.Cols, p.A.Rows)
	}
	basic := 0
	for _, statuses := range [][]BasisStatus{b.Columns, b.Rows} {
		for _, status := range statuses {
			if status > Free {
				return fmt.Errorf("basis holds %v", status)
			}
			if status == Basic {
				basic++
			}
		}
	}
	if basic != p.A.Rows {
		return fmt.Errorf("basis has %d basic entries, want %d: one for each row", basic, p.A.Rows)
	}
	return nil
}

// Range is the interval over which one number of a model may move, with all
// others held, while a basis stays optimal. An end that does not exist is ±Inf.
type Range struct{ From, To float64 }

// Ranging holds the range of each cost, by column, and of each row's bounds. The
// two bounds of an equality move together, and so have the same range.
type Ranging struct{ Cost, RowLower, RowUpper []Range }
