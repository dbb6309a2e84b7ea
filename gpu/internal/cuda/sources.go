//go:build cuda

package cuda

import (
	"unsafe"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/lp"
)

func (b *builder) dictionary(values []float64) dictionary {
	d, size := layout.NewDictionary(values)
	bytes := driver.Bytes(unsafe.Slice(d, 1))
	at := b.keep(len(bytes), 1)
	b.call(func() error { return b.context.Upload(at, bytes) })
	return dictionary{at, size}
}

// fromHost returns a source whose entries are uploaded when they are needed.
func (b *builder) fromHost(a *lp.Matrix, d dictionary) source {
	starts := uploaded(b, a.RowStart)
	return source{
		rows: a.Rows, nonzeros: a.Nonzeros(), begin: starts, end: starts + 8, dictionary: d,
		load: func(int) entries { return entries{columns: uploaded(b, a.ColIndex), values: uploaded(b, a.Values)} },
	}
}

// mergedRuns is kMergedRuns of kernels/transpose.cuh.
const mergedRuns = 8

// transposing returns the sources of Aᵀ and A, from one upload of A. It numbers
// the entries in 32 bits.
func (b *builder) transposing(a *lp.Matrix, d dictionary) [2]source {
	rows := b.fromHost(a, d)
	e, n := rows.load(0), rows.nonzeros
	rows.load = func(int) entries { return e }

	starts := b.counts(a.Cols)
	b.launch(b.kernels.transposeDeal.over(n, e.columns, n, starts, driver.Ptr(0)))
	b.scan(starts, a.Cols)
	load := func(longest int) entries {
		cursors, sources, spare := b.borrow(a.Cols, 8), b.borrow(n, 4), b.borrow(n, 4)
		b.call(func() error { return b.context.Copy(cursors, starts, 8*int64(a.Cols)) })
		b.launch(b.kernels.transposeDeal.over(n, e.columns, n, cursors, sources))
		for run := 1; run < longest; run *= mergedRuns {
			b.launch(b.kernels.transposeMerge.over(n, e.columns, n, starts, run, sources, spare))
			sources, spare = spare, sources
		}
		b.launch(b.kernels.transposeIndex.over(n, sources, n, rows.end, a.Rows, spare))
		return entries{columns: spare, values: e.values, sources: sources}
	}
	return [2]source{{rows: a.Cols, nonzeros: n, begin: starts, end: starts + 8, dictionary: d, load: load}, rows}
}
