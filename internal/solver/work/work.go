// Package work counts operations, so that a budget gives the same result on
// every machine and in every run.
package work

import (
	"errors"
	"math"
)

// ErrBudget is for work that was given up as too costly.
var ErrBudget = errors.New("its budget of work ran out")

// Unlimited is a budget that never runs out, and to which counts can be added.
const Unlimited = math.MaxInt64 / 4

// pollEvery is a few milliseconds of work.
const pollEvery = 1 << 21

// Meter counts work. Its unit is one sparse multiply-add, about a nanosecond.
type Meter struct {
	// Done is the work so far, and Limit the most that is allowed.
	Done, Limit int64
	// Pivots counts changes of basis.
	Pivots int
	// Poll, if not nil, is called now and then. Its error stops the work.
	Poll func() error

	nextPoll int64
}

// Add counts n operations.
func (m *Meter) Add(n int) { m.Done += int64(n) }

// Left returns the work that is still allowed.
func (m *Meter) Left() int64 { return m.Limit - m.Done }

// Check returns ErrBudget or the error of Poll if the work must stop.
func (m *Meter) Check() error {
	if m.Done > m.Limit {
		return ErrBudget
	}
	if m.Done < m.nextPoll || m.Poll == nil {
		return nil
	}
	m.nextPoll = m.Done + pollEvery
	return m.Poll()
}
