// Package memory refuses work that cannot fit, before Go's runtime or the system
// ends the program for it. Needs are understated and limits overstated, so that
// nothing which would fit is refused.
package memory

import (
	"fmt"
	"runtime/metrics"
	"sync"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/options"
)

// The least bytes that a solve adds to its model. On the host that is iterates and
// two layouts of the matrix, or else presolve's copies. With the state elsewhere it
// is the starting point, the answer and their check.
const (
	hostPerIndex, hostPerNonzero = 80, 4
	answerPerIndex               = 24
)

// small is a need that is not worth reading the limits for.
const small = 32 << 20

// Model returns the bytes of a model without its names.
func Model(s pdlp.Size) int64 { return 24*int64(s.Rows+s.Columns) + 12*int64(s.Nonzeros) }

// Solve returns the least bytes that a model and its solve take. elsewhere says that
// a GPU or other ranks hold the state.
func Solve(s pdlp.Size, elsewhere bool) int64 {
	indices := int64(s.Rows + s.Columns)
	if elsewhere {
		return Model(s) + answerPerIndex*indices
	}
	return Model(s) + hostPerIndex*indices + hostPerNonzero*int64(s.Nonzeros)
}

// CheckSolve fails if a model cannot be solved in this process's memory.
func CheckSolve(s pdlp.Size, hardware options.Hardware) error {
	err := Check(Solve(s, false))
	if err != nil && hardware.Kind != "cpu" {
		if count, _ := gpu.Count(); count > 0 {
			return Check(Solve(s, true))
		}
	}
	return err
}

// Check fails if this process cannot hold so many bytes, what it has now included.
func Check(need int64) error {
	if need < small {
		return nil
	}
	return Tightest().Check(need)
}

// Limit is a bound on the process's memory.
type Limit struct {
	// Name is for people. It is empty if no limit is known.
	Name string
	// Bytes is the limit itself, and Room what it leaves for Go's heap.
	Bytes, Room int64
}

// Check fails if need exceeds the room.
func (l Limit) Check(need int64) error {
	if l.Name == "" || need <= l.Room {
		return nil
	}
	return fmt.Errorf("not enough memory: the model needs at least %s, and %s", Text(need), l)
}

func (l Limit) String() string {
	if l.Room < l.Bytes {
		return fmt.Sprintf("%s of %s leaves %s", l.Name, Text(l.Bytes), Text(l.Room))
	}
	return fmt.Sprintf("%s is %s", l.Name, Text(l.Bytes))
}

// Text writes bytes for people.
func Text(bytes int64) string { return human.Grouped(int(max(bytes, 0)/1e6)) + " MB" }

// WatchReading returns a function for the progress of reading a file whose model's
// size is not known. It fails once the part read shows that the whole cannot fit.
func WatchReading() func(read, total int64) error {
	limit, before := sync.OnceValue(Tightest), liveHeap()
	return func(read, total int64) error {
		live := liveHeap()
		if live < small || live < limit().Room/2 {
			return nil
		}
		// Sections differ in the memory that a byte takes, so the rest counts at half.
		rest := float64(max(total-read, 0)) / float64(max(read, 1)) * float64(max(live-before, 0)) / 2
		return limit().Check(live + int64(rest))
	}
}

func liveHeap() int64 { return metric("/gc/heap/live:bytes") }

func metric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
