package comm_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/comm/commtest"
)

func onRanks(t *testing.T, size int, body func(g *comm.Group)) {
	t.Helper()
	if err := commtest.Run(size, func(g *comm.Group) error { body(g); return g.Agree(nil) }); err != nil {
		t.Fatal(err)
	}
}

// Only the order of the ranks gives 1 for this sum.
func TestReduceGivesAllTheSameBits(t *testing.T) {
	onRanks(t, 4, func(g *comm.Group) {
		sums := []float64{[]float64{1, 1e17, -1e17, 1}[g.Rank]}
		maxima := []float64{-float64(g.Rank + 1), []float64{0, 0, math.NaN(), 0}[g.Rank]}
		if err := g.Reduce(sums, maxima); err != nil || sums[0] != 1 || maxima[0] != -1 || !math.IsNaN(maxima[1]) {
			t.Errorf("rank %d has %v and %v: %v", g.Rank, sums, maxima, err)
		}
		if norm := g.Norm(1e200); math.Abs(norm/2e200-1) > 1e-15 {
			t.Errorf("the norm is %v", norm)
		}
	})
}

func TestRouteKeepsOrderOverUnequalRounds(t *testing.T) {
	counts := []int{200_000, 0, 1 << 16}
	onRanks(t, len(counts), func(g *comm.Group) {
		got := make([][]int, g.Size)
		comm.Route(g, func(put func(int, int)) {
			for k := range counts[g.Rank] {
				put(k%g.Size, k)
			}
		}, func(from int, items []int) { got[from] = append(got[from], items...) })
		for from, count := range counts {
			var want []int
			for k := g.Rank; k < count; k += g.Size {
				want = append(want, k)
			}
			if !slices.Equal(got[from], want) {
				t.Errorf("rank %d got %d items from rank %d, want %d in order", g.Rank, len(got[from]), from, len(want))
			}
		}
	})
}

func TestMove(t *testing.T) {
	whole, old, next := []int32{3, 1, 4, 1, 5, 9, 2}, comm.Cuts{0, 0, 5, 5, 7}, comm.Cuts{0, 2, 3, 7, 7}
	onRanks(t, 4, func(g *comm.Group) {
		got := make([]int32, next.Count(g.Rank))
		comm.Move(g, got, next, whole[old[g.Rank]:old[g.Rank+1]], old)
		if !slices.Equal(got, whole[next[g.Rank]:next[g.Rank+1]]) {
			t.Errorf("rank %d has %v", g.Rank, got)
		}
	})
}

func TestAgreeGivesAllTheFirstError(t *testing.T) {
	onRanks(t, 4, func(g *comm.Group) {
		err := g.Agree([]error{nil, nil, errors.New("first"), errors.New("second")}[g.Rank])
		if err == nil || err.Error() != "rank 2: first" || g.Err() != nil {
			t.Errorf("rank %d has %v, and its group %v", g.Rank, err, g.Err())
		}
	})
}
