package partition

import (
	"cmp"
	"iter"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/lp"
)

// builder fills a half.
type builder struct {
	*comm.Group
	*half
	lines   *partition
	operand comm.Cuts
}

func (b *builder) build(entries iter.Seq[entry], lengths []int32) {
	dense := b.routeDense(entries)
	from, to := b.lines.denseOf(b.Rank)
	first := int32(b.lines.cuts[b.Rank])
	for k := from; k < to; k++ {
		lengths[b.lines.dense[k]-first] = int32(len(dense[k]) + b.Size - 1)
	}
	b.routeSparse(entries, lengths, dense[from:to])
	if b.Err() != nil {
		return
	}
	b.request(b.number(from, to))
	b.keepShares(dense)
}

// routeDense returns, for each dense line, its nonzeros at this rank's entries of
// the operand.
func (b *builder) routeDense(entries iter.Seq[entry]) [][]entry {
	dense := make([][]entry, len(b.lines.dense))
	if len(dense) == 0 {
		return nil
	}
	comm.Route(b.Group, func(put func(int, entry)) {
		for e := range entries {
			if _, isDense := b.lines.findDense(e.line); isDense {
				put(b.operand.Owner(int(e.index)), e)
			}
		}
	}, func(_ int, arrived []entry) {
		for _, e := range arrived {
			k, _ := b.lines.findDense(e.line)
			dense[k] = append(dense[k], e)
		}
	})
	return dense
}

// share marks the place in a dense line for another rank's share.
const share = -1

// routeSparse fills own, with the operand's indices as its columns.
func (b *builder) routeSparse(entries iter.Seq[entry], lengths []int32, dense [][]entry) {
	// next[i+1] is the cursor of row i, so it ends as the start of row i+1.
	next := aligned.Allocate[int64](len(lengths) + 2)
	for i, length := range lengths {
		next[i+2] = next[i+1] + int64(length)
	}
	a, first, nonzeros := &b.own, int32(b.lines.cuts[b.Rank]), int(next[len(lengths)+1])
	*a = lp.Matrix{
		Rows: len(lengths), RowStart: next[:len(lengths)+1],
		ColIndex: aligned.Allocate[int32](nonzeros), Values: aligned.Allocate[float64](nonzeros),
	}
	place := func(_ int, arrived []entry) {
		for _, e := range arrived {
			at := &next[e.line-first+1]
			a.ColIndex[*at], a.Values[*at] = e.index, e.value
			*at++
		}
	}
	from, _ := b.lines.denseOf(b.Rank)
	for k, kept := range dense {
		place(b.Rank, slices.Repeat([]entry{{b.lines.dense[from+k], share, 1}}, b.Size-1))
		place(b.Rank, kept)
	}
	comm.Route(b.Group, func(put func(int, entry)) {
		for e := range entries {
			if _, isDense := b.lines.findDense(e.line); !isDense {
				put(b.lines.cuts.Owner(int(e.line)), e)
			}
		}
	}, place)
}

// number gives own its columns, and returns the set of the entries that it needs
// from other ranks. The rank's dense lines have the places from firstDense up to endDense.
func (b *builder) number(firstDense, endDense int) *indexSet {
	a, needed := &b.own, newIndexSet(b.operand.Total())
	from, to := b.operand.Range(b.Rank)
	for _, j := range a.ColIndex {
		if j != share && (int(j) < from || int(j) >= to) {
			needed.add(j)
		}
	}
	b.firstShare = to - from + needed.count()
	for k, j := range a.ColIndex {
		switch {
		case j == share:
		case int(j) < from || int(j) >= to:
			a.ColIndex[k] = int32(to - from + needed.place(j))
		default:
			a.ColIndex[k] = j - int32(from)
		}
	}
	// Shares arrive rank by rank, with one for each dense line.
	dense := b.lines.dense[firstDense:endDense]
	for k, line := range dense {
		cols, _ := a.Row(int(line) - b.lines.cuts[b.Rank])
		for other := range b.Size - 1 {
			cols[other] = int32(b.firstShare + other*len(dense) + k)
		}
	}
	a.Cols = b.firstShare + (b.Size-1)*len(dense)
	sortRows(a)
	return needed
}

// request tells each rank which of its entries this one needs.
func (b *builder) request(needed *indexSet) {
	wanted, counts := make([][]int32, b.Size), make([]int, b.Size)
	comm.Route(b.Group, func(put func(int, int32)) {
		for j := range needed.all() {
			owner := b.operand.Owner(j)
			counts[owner]++
			put(owner, int32(j-b.operand[owner]))
		}
	}, func(peer int, entries []int32) { wanted[peer] = append(wanted[peer], entries...) })
	b.copies = slices.Concat(wanted...)
	for peer, entries := range wanted {
		b.addSpans(peer, len(entries), counts[peer])
	}
}

func (b *builder) addSpans(peer, sent, received int) {
	if sent > 0 {
		b.sent = append(b.sent, span{peer, sent})
	}
	if received > 0 {
		b.received = append(b.received, span{peer, received})
	}
}

// keepShares stores this rank's parts of the other ranks' dense lines.
func (b *builder) keepShares(dense [][]entry) {
	s := &b.shares
	*s = lp.Matrix{Cols: b.operand.Count(b.Rank), RowStart: []int64{0}}
	firstOwn, endOwn := b.lines.denseOf(b.Rank)
	for peer := range b.Size {
		if peer == b.Rank {
			continue
		}
		from, to := b.lines.denseOf(peer)
		b.addSpans(peer, to-from, endOwn-firstOwn)
		for _, line := range dense[from:to] {
			for _, e := range line {
				s.ColIndex, s.Values = append(s.ColIndex, e.index-int32(b.operand[b.Rank])), append(s.Values, e.value)
			}
			s.Rows, s.RowStart = s.Rows+1, append(s.RowStart, int64(len(s.Values)))
		}
	}
	sortRows(s)
}

// shortRow is the length up to which a row is sorted where it lies.
const shortRow = 64

func sortByInsertion(cols []int32, values []float64) {
	for next, j := range cols {
		k, value := next, values[next]
		for ; k > 0 && cols[k-1] > j; k-- {
			cols[k], values[k] = cols[k-1], values[k-1]
		}
		cols[k], values[k] = j, value
	}
}

func sortRows(a *lp.Matrix) {
	var row []entry
	for i := range a.Rows {
		cols, values := a.Row(i)
		if len(cols) <= shortRow {
			sortByInsertion(cols, values)
			continue
		}
		row = row[:0]
		for k, j := range cols {
			row = append(row, entry{index: j, value: values[k]})
		}
		slices.SortFunc(row, func(e, f entry) int { return cmp.Compare(e.index, f.index) })
		for k, e := range row {
			cols[k], values[k] = e.index, e.value
		}
	}
}
