package mps

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/pdlp/pdlp/lp"
)

// Each worker scans every entry to pick those of its own rows, so more than a
// few gain nothing.
const (
	maxAssemblers       = 8
	entriesPerAssembler = 1 << 16
)

func (p *piece) clone() *piece {
	return &piece{slices.Clone(p.runs), slices.Clone(p.rows), slices.Clone(p.values)}
}

// joinPieces gathers the pieces by row. Each row keeps the order of the file.
func joinPieces(ctx context.Context, rows, cols int, pieces []*piece) (lp.Matrix, error) {
	// next[i+1] is the cursor of row i, so it ends as the start of row i+1.
	next := make([]int64, rows+2)
	for _, p := range pieces {
		if err := ctx.Err(); err != nil {
			return lp.Matrix{}, err
		}
		for _, i := range p.rows {
			next[i+2]++
		}
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	total := next[rows+1]
	a := lp.Matrix{
		Rows: rows, Cols: cols, RowStart: next[:rows+1],
		ColIndex: make([]int32, total), Values: make([]float64, total),
	}
	workers := min(int64(runtime.GOMAXPROCS(0)), maxAssemblers, 1+total/entriesPerAssembler)
	firstRow := make([]int, workers+1)
	for w := range workers {
		firstRow[w], _ = slices.BinarySearch(next[1:], total*w/workers)
	}
	firstRow[workers] = rows
	var wg sync.WaitGroup
	for w := range workers {
		wg.Go(func() {
			for _, p := range pieces {
				if ctx.Err() == nil {
					p.scatter(&a, int32(firstRow[w]), int32(firstRow[w+1]))
				}
			}
		})
	}
	wg.Wait()
	return a, ctx.Err()
}

// scatter places the entries of the rows from first up to end.
func (p *piece) scatter(a *lp.Matrix, first, end int32) {
	cursor := a.RowStart[1:]
	k := int32(0)
	for _, run := range p.runs {
		for ; k < run.end; k++ {
			if i := p.rows[k]; i >= first && i < end {
				at := cursor[i]
				cursor[i]++
				a.ColIndex[at], a.Values[at] = run.col, p.values[k]
			}
		}
	}
}
