//go:build cuda

package cuda

import (
	"cmp"
	"math"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

const (
	// tableRows is the length of a table of scalars, in rows of one for each
	// member. No operation needs more than rowsOfOperation.
	tableRows       = 512
	rowsOfOperation = 2 * blockAlignment
	// A block's scalars start at a multiple of blockAlignment rows. So its graph,
	// and that of the check after it, serve whatever little was queued before.
	blockAlignment = 16
	// queuedNodes is the length at which a queue runs without waiting for Sync.
	queuedNodes = 4096
)

// stream queues and runs the work of a backend, and of those restricted from it.
type stream struct {
	context *driver.Context
	kernels *kernelSet
	// leave lets go of the session.
	leave func() error
	// shift is the binary logarithm of the width.
	shift int
	// exchange is nil unless the backend is one of several ranks.
	exchange backend.Exchange

	// inputs go to the device before each queue, and results come back after it.
	inputs, results table
	// A reduction publishes each block's totals in partials, and counts the
	// blocks with ticket. moves is partials for the columns of a PDHG attempt.
	partials, moves, ticket driver.Ptr
	// staging passes one member of part of a vector between host and device.
	staging driver.Ptr
	// patience is the memory traffic, in bytes, after which a block asks Hurry.
	patience int64

	queue      queue
	deliveries []func() error
	graphs     graphCache
	err        error
}

// mirrored is an array in pinned memory and its twin on the device.
type mirrored struct {
	host   []float64
	device driver.Ptr
}

// table holds the scalars of one queue.
type table struct {
	mirrored
	used int
}

func (t *table) take(n int) mirrored {
	t.used += n
	return mirrored{t.host[t.used-n : t.used], t.device + driver.Ptr(8*(t.used-n))}
}

func (s *stream) width() int { return 1 << s.shift }

// scalars puts rows of scalars among the inputs, and returns their address.
func (s *stream) scalars(rows ...*backend.Scalars) driver.Ptr {
	t := s.inputs.take(len(rows) << s.shift)
	for i, row := range rows {
		copy(t.host[i<<s.shift:], row[:s.width()])
	}
	return t.device
}

// alignForBlock moves on to where the scalars and results of a block may start.
func (s *stream) alignForBlock() {
	for _, t := range []*table{&s.inputs, &s.results} {
		t.used = roundUp(max(t.used, 1), blockAlignment<<s.shift)
	}
}

// mask puts a set of members among the inputs, and returns its address.
func (s *stream) mask(members backend.Mask) driver.Ptr {
	t := s.inputs.take(1)
	t.host[0] = math.Float64frombits(uint64(members))
	return t.device
}

// ready makes room for an operation, and reports whether it should be queued.
func (s *stream) ready() bool {
	if max(s.inputs.used, s.results.used) > (tableRows-rowsOfOperation)<<s.shift || s.queue.nodes >= queuedNodes {
		s.flush()
	}
	return s.err == nil
}

// flush runs the queue, and reports whether all is well.
func (s *stream) flush() bool {
	var q queue
	if s.inputs.used > 0 {
		q.add(upload(s.inputs.device, s.inputs.host[:s.inputs.used]))
	}
	q.loops, q.nodes = append(q.loops, s.queue.loops...), q.nodes+s.queue.nodes
	if s.results.used > 0 {
		q.add(download(s.results.host[:s.results.used], s.results.device))
	}
	if s.queue.nodes > 0 {
		s.do(func() error {
			for part := range q.parts() {
				if err := s.graphs.launch(s.context, part); err != nil {
					return err
				}
			}
			return s.context.Sync()
		})
	}
	for _, deliver := range s.deliveries {
		if s.err == nil {
			s.err = deliver()
		}
	}
	s.queue, s.deliveries = queue{loops: s.queue.loops[:0]}, s.deliveries[:0]
	s.inputs.used, s.results.used = 0, 0
	return s.err == nil
}

// do calls the driver, unless something has failed.
func (s *stream) do(calls func() error) {
	if s.err == nil {
		s.err = s.context.Do(calls)
	}
}

func (s *stream) Sync() error {
	s.flush()
	return s.err
}

func (s *stream) Close() error {
	// The tables are freed, so no operation may touch them again.
	s.err = cmp.Or(s.err, driver.ErrClosed)
	return cmp.Or(s.context.Close(), s.leave())
}
