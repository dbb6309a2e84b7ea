package presolve

import "math"

// Tolerances are relative to the terms involved, so no rule depends on units.
const (
	// rounding is the share of its terms below which a sum counts as zero.
	rounding = 1e-12
	// doubt is the share below which a sum may be the result of accumulated
	// rounding. Nothing is concluded from the sign of such a sum.
	doubt = 1e-9
)

var infinity = math.Inf(1)

func finite(v float64) bool { return math.Abs(v) < infinity }

// plus returns a + b, or 0 if they cancel but for rounding.
func plus(a, b float64) float64 {
	sum := a + b
	if math.Abs(sum) < rounding*math.Abs(a) {
		return 0
	}
	return sum
}

// sum adds terms, and keeps the sum of their magnitudes to judge the result by.
type sum struct{ value, magnitude float64 }

func (s *sum) add(term float64) {
	s.value += term
	s.magnitude += math.Abs(term)
}

// above reports whether the sum exceeds a bound by more than a share of the
// terms. It is false if the sum is −Inf or the bound +Inf.
func (s sum) above(bound, share float64) bool {
	if !finite(s.value) || !finite(bound) {
		return s.value > bound
	}
	return s.value-bound > share*(s.magnitude+math.Abs(bound))
}

func (s sum) below(bound, share float64) bool {
	return sum{-s.value, s.magnitude}.above(-bound, share)
}

// interval is a pair of bounds.
type interval struct{ lower, upper float64 }

var unbounded = interval{-infinity, infinity}

func (b interval) single() bool { return b.lower == b.upper }

func (b interval) clamp(v float64) float64 { return min(max(v, b.lower), b.upper) }

// end returns the upper bound for a positive direction, and else the lower.
func (b interval) end(direction float64) float64 {
	if direction > 0 {
		return b.upper
	}
	return b.lower
}

// open returns b without its end in a direction.
func (b interval) open(direction float64) interval {
	if direction > 0 {
		return interval{b.lower, infinity}
	}
	return interval{-infinity, b.upper}
}

// times and over scale the interval by a factor other than zero.
func (b interval) times(factor float64) interval {
	return interval{b.end(-factor) * factor, b.end(factor) * factor}
}

func (b interval) over(factor float64) interval {
	return interval{b.end(-factor) / factor, b.end(factor) / factor}
}

// add returns the range of the sum of a number from each interval.
func (b interval) add(other interval) interval {
	return interval{plus(b.lower, other.lower), plus(b.upper, other.upper)}
}

// cone returns the directions in which the interval has no end.
func (b interval) cone() (c interval) {
	if !finite(b.lower) {
		c.lower = -infinity
	}
	if !finite(b.upper) {
		c.upper = infinity
	}
	return c
}

// multipliers returns the range of a multiplier of these bounds: a positive one
// needs a lower bound, and a negative one an upper bound.
func (b interval) multipliers() (c interval) {
	if finite(b.lower) {
		c.upper = infinity
	}
	if finite(b.upper) {
		c.lower = -infinity
	}
	return c
}

// tightened records which bounds of an interval came from another constraint.
type tightened struct{ lower, upper bool }

// meet returns the intersection with an interval that b at least nearly meets.
func (b interval) meet(other interval) (interval, tightened) {
	both := interval{b.clamp(other.lower), b.clamp(other.upper)}
	if plus(both.upper, -both.lower) == 0 {
		both.upper = both.lower
	}
	return both, tightened{other.lower > b.lower, other.upper < b.upper}
}

// owns reports whether a multiplier belongs to the other constraint.
func (t tightened) owns(multiplier float64) bool {
	return multiplier > 0 && t.lower || multiplier < 0 && t.upper
}
