package parallel

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

type entry struct {
	row, col int32
	value    float64
}

func entries(a *Matrix) (all []entry) {
	for i := range a.Rows {
		for k := a.RowStart[i]; k < a.RowStart[i+1]; k++ {
			all = append(all, entry{int32(i), a.ColIndex[k], a.Values[k]})
		}
	}
	return all
}

// randomMatrix has some empty rows, and a first column that is dense.
func randomMatrix(rows, cols, longest int) *Matrix {
	random, a := rand.New(rand.NewPCG(1, 2)), &Matrix{Rows: rows, Cols: cols, RowStart: []int64{0}}
	for range rows {
		for k := range random.IntN(longest + 1) {
			a.ColIndex, a.Values = append(a.ColIndex, int32(min(k, 1)*random.IntN(cols))), append(a.Values, random.Float64())
		}
		a.RowStart = append(a.RowStart, int64(len(a.Values)))
	}
	return a
}

func TestTransposeIsAStableSortByColumn(t *testing.T) {
	for _, a := range []*Matrix{{}, randomMatrix(9, 7, 4), randomMatrix(60_000, 3, 10), randomMatrix(60_000, 1<<20+5, 10), randomMatrix(7, 5000, 120_000)} {
		want := entries(a)
		for k, e := range want {
			want[k].row, want[k].col = e.col, e.row
		}
		slices.SortStableFunc(want, func(a, b entry) int { return cmp.Compare(a.row, b.row) })
		for _, threads := range []int{1, 3} {
			got, err := Transpose(t.Context(), threads, a)
			if err != nil || got.Rows != a.Cols || got.Cols != a.Rows || !slices.Equal(entries(&got), want) {
				t.Errorf("%d×%d with %d nonzeros on %d threads is wrong: %v", a.Rows, a.Cols, len(want), threads, err)
			}
		}
	}
}

func TestTransposeHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Transpose(ctx, 2, randomMatrix(60_000, 1000, 10)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRunsCoverEverythingInOrder(t *testing.T) {
	span := func(from, to int) [2]int { return [2]int{from, to} }
	for size, runs := range map[int][][2]int{
		0: Rows(nil, span), 5: Rows(randomMatrix(5, 9, 90_000).RowStart, span), 50_000: Rows(randomMatrix(50_000, 9, 5).RowStart, span),
		1: Ranges(1, span), 2 * Grain: Ranges(2*Grain, span),
	} {
		at := 0
		for _, run := range runs {
			if run[0] != at || run[1] < at {
				t.Errorf("the runs of %d are %v", size, runs)
			}
			at = run[1]
		}
		if at != size {
			t.Errorf("the runs of %d end at %d", size, at)
		}
	}
}
