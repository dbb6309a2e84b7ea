package partition

import (
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
)

const (
	// lineWork is what a line's own entries in the vectors cost, in nonzeros.
	lineWork = 4
	// A line is dense if it alone would be more than 1/denseShare of a rank's
	// nonzeros, and is longer than leastDense.
	denseShare, leastDense = 32, 32
)

// partition says who owns each line of one side: each row, or each column.
type partition struct {
	cuts comm.Cuts
	// dense lists, in order, the lines whose nonzeros stay with the owners of the
	// other side's entries.
	dense []int32
}

func (p *partition) findDense(line int32) (place int, dense bool) {
	return slices.BinarySearch(p.dense, line)
}

// denseOf returns the places in dense of a rank's lines.
func (p *partition) denseOf(rank int) (from, to int) {
	from, _ = p.findDense(int32(p.cuts[rank]))
	to, _ = p.findDense(int32(p.cuts[rank+1]))
	return from, to
}

// divide balances one side by nonzeros. It also returns the lengths of the lines
// that this rank comes to own.
func divide(g *comm.Group, piece *Piece, side backend.Side) (partition, []int32) {
	even := g.Even(piece.size(side))
	lengths := countLines(g, piece, side, even)
	longest := max(int(g.Sum(float64(piece.A.Nonzeros())))/(denseShare*g.Size), leastDense)
	work := func(length int32) int {
		if int(length) > longest {
			return lineWork + g.Size
		}
		return lineWork + int(length)
	}

	var dense []int32
	own := 0
	for k, length := range lengths {
		if own += work(length); int(length) > longest && g.Size > 1 {
			dense = append(dense, int32(even[g.Rank]+k))
		}
	}
	works := g.CutsOf(own)
	if g.Err() != nil {
		return partition{}, nil
	}
	// A line goes to the rank in whose equal share of the work its middle lies.
	shares, before := g.Even(works.Total()), works[g.Rank]
	counts := make([]float64, g.Size)
	for _, length := range lengths {
		counts[shares.Owner(before+work(length)/2)]++
		before += work(length)
	}
	_ = g.Reduce(counts, nil)
	p := partition{cuts: comm.Cuts{0}, dense: comm.Broadcast(g, slices.Concat(comm.Gather(g, dense)...))}
	for rank, count := range counts {
		p.cuts = append(p.cuts, p.cuts[rank]+int(count))
	}
	if g.Err() != nil {
		return partition{}, nil
	}
	owned := make([]int32, p.cuts.Count(g.Rank))
	comm.Move(g, owned, p.cuts, lengths, even)
	return p, owned
}

// countLines returns the lengths of this rank's lines under cuts.
func countLines(g *comm.Group, piece *Piece, side backend.Side, cuts comm.Cuts) []int32 {
	type run struct{ line, length int32 }
	lengths, first := make([]int32, cuts.Count(g.Rank)), int32(cuts[g.Rank])
	comm.Route(g, func(put func(int, run)) {
		var r run
		for e := range piece.entries(side) {
			if e.line != r.line && r.length > 0 {
				put(cuts.Owner(int(r.line)), r)
				r.length = 0
			}
			r = run{e.line, r.length + 1}
		}
		if r.length > 0 {
			put(cuts.Owner(int(r.line)), r)
		}
	}, func(_ int, runs []run) {
		for _, r := range runs {
			lengths[r.line-first] += r.length
		}
	})
	return lengths
}
