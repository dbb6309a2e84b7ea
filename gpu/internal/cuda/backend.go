//go:build cuda

package cuda

import (
	"cmp"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
)

const (
	// tableRows is the length of a table of scalars, in rows of one for each
	// member. No operation needs more than rowsOfOperation.
	tableRows       = 512
	rowsOfOperation = 8
	// queuedNodes is the length at which a queue runs without waiting for Sync.
	queuedNodes = 4096
)

// gpu is an open backend.
type gpu struct {
	context *driver.Context
	kernels kernelSet
	// shift is the binary logarithm of the width.
	shift int
	sides [2]side
	// exchange is nil unless the backend is one of several ranks.
	exchange backend.Exchange

	// inputs go to the device before each queue, and results come back after it.
	inputs, results table
	// A reduction publishes each block's totals in partials, and counts the
	// blocks with ticket. moves is partials for the columns of a PDHG attempt.
	partials, moves, ticket driver.Ptr
	// staging passes one member of part of a vector between host and device.
	staging mirrored
	// patience is the memory traffic, in bytes, after which a block asks Hurry.
	patience int64

	queue      queue
	deliveries []func() error
	graphs     graphCache
	err        error
}

// side is the vectors of the columns or of the rows.
type side struct {
	order layout.Order
	// elements is the length of a vector times the width.
	elements int
	// vectors is indexed as backend.Vector is. The model's share one allocation.
	vectors []driver.Ptr
	// matrix has a row for each entry of this side.
	matrix matrix
	// summaries describes the model on each tile, if summarised is true.
	summaries  driver.Ptr
	summarised bool
	ghosts     ghosts
}

type matrix struct {
	layout.Shape
	at driver.Ptr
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

func (g *gpu) width() int { return 1 << g.shift }

func (g *gpu) Info() backend.Info {
	d := g.context.Device
	detail := fmt.Sprintf("%s, compute capability %d.%d", d.Name, d.Major, d.Minor)
	return backend.Info{Name: "gpu", Detail: detail, Width: g.width()}
}

// source returns the address of a vector, or null for None.
func (g *gpu) source(v backend.Vector) driver.Ptr { return g.sides[v.Side].vectors[v.Index] }

// target is source for a vector that is about to change.
func (g *gpu) target(v backend.Vector) driver.Ptr {
	if v.Index <= modelVectors(v.Side) {
		g.sides[v.Side].summarised = false
	}
	return g.source(v)
}

// modelVectors is the number of vectors that describe the model on a side.
func modelVectors(s backend.Side) int { return new(backend.Vectors).Count(s) }

// model returns the address of a side's model vectors.
func (g *gpu) model(s backend.Side) driver.Ptr { return g.source(s.Lower()) }

// scalars puts rows of scalars among the inputs, and returns their address.
func (g *gpu) scalars(rows ...*backend.Scalars) driver.Ptr {
	t := g.inputs.take(len(rows) << g.shift)
	for i, row := range rows {
		copy(t.host[i<<g.shift:], row[:g.width()])
	}
	return t.device
}

// mask puts a set of members among the inputs, and returns its address.
func (g *gpu) mask(members backend.Mask) driver.Ptr {
	t := g.inputs.take(1)
	t.host[0] = math.Float64frombits(uint64(members))
	return t.device
}

// ready makes room for an operation, and reports whether it should be queued.
func (g *gpu) ready() bool {
	if max(g.inputs.used, g.results.used) > (tableRows-rowsOfOperation)<<g.shift || g.queue.nodes >= queuedNodes {
		g.flush()
	}
	return g.err == nil
}

// flush runs the queue, and reports whether all is well.
func (g *gpu) flush() bool {
	var q queue
	if g.inputs.used > 0 {
		q.add(upload(g.inputs.device, g.inputs.host[:g.inputs.used]))
	}
	q.loops, q.nodes = append(q.loops, g.queue.loops...), q.nodes+g.queue.nodes
	if g.results.used > 0 {
		q.add(download(g.results.host[:g.results.used], g.results.device))
	}
	if g.queue.nodes > 0 {
		g.do(func() error {
			if err := g.graphs.launch(g.context, &q); err != nil {
				return err
			}
			return g.context.Sync()
		})
	}
	for _, deliver := range g.deliveries {
		if g.err == nil {
			g.err = deliver()
		}
	}
	g.queue, g.deliveries = queue{loops: g.queue.loops[:0]}, g.deliveries[:0]
	g.inputs.used, g.results.used = 0, 0
	return g.err == nil
}

// do calls the driver, unless something has failed.
func (g *gpu) do(calls func() error) {
	if g.err == nil {
		g.err = g.context.Do(calls)
	}
}

func (g *gpu) Sync() error {
	g.flush()
	return g.err
}

func (g *gpu) Close() error {
	// The tables are freed, so no operation may touch them again.
	g.err = cmp.Or(g.err, driver.ErrClosed)
	return g.context.Close()
}
