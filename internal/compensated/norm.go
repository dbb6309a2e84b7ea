package compensated

import "math"

// Norm accumulates a Euclidean norm. Huge entries are summed apart, so that an
// overflow in a denominator cannot make an error look like zero.
type Norm struct{ ordinary, huge float64 }

const hugeEntry = 0x1p480

// Add takes one more entry.
func (n *Norm) Add(v float64) {
	if math.Abs(v) > hugeEntry {
		n.huge = math.Hypot(n.huge, v)
	} else {
		n.ordinary += v * v
	}
}

// Value returns the norm.
func (n *Norm) Value() float64 { return math.Hypot(n.huge, math.Sqrt(n.ordinary)) }
