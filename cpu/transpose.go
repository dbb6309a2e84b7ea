package cpu

import (
	"context"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/lp"
)

// rowsPerPoll is how many rows set-up handles between looks at its context.
const rowsPerPoll = 1 << 14

// transpose gives each worker a range of columns, so none writes where another
// does and the result does not depend on their number.
func (b *state) transpose(ctx context.Context, a *lp.Matrix) (*lp.Matrix, error) {
	// start[j+1] is the cursor of column j, so it ends as the start of j+1.
	start := aligned.Allocate[int64](a.Cols + 2)
	for _, j := range a.ColIndex {
		start[int(j)+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	t := &lp.Matrix{
		Rows: a.Cols, Cols: a.Rows, RowStart: start[:a.Cols+1],
		ColIndex: aligned.Allocate[int32](a.Nonzeros()), Values: aligned.Allocate[float64](a.Nonzeros()),
	}
	parts := min(b.pool.Workers(), 8)
	first := make([]int32, parts+1)
	for part := range parts {
		j, _ := slices.BinarySearch(start[1:], int64(part*(a.Nonzeros()/parts)))
		first[part] = int32(j)
	}
	first[parts] = int32(a.Cols)
	b.pool.Each(parts, func(part int) {
		from, to := first[part], first[part+1]
		for i := range a.Rows {
			if i%rowsPerPoll == 0 && ctx.Err() != nil {
				return
			}
			cols, values := a.Row(i)
			for k, j := range cols {
				if from <= j && j < to {
					at := start[j+1]
					start[j+1]++
					t.ColIndex[at], t.Values[at] = int32(i), values[k]
				}
			}
		}
	})
	return t, ctx.Err()
}
