package cpu

import (
	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/lp"
)

const (
	// longRow is the length above which a row is split across the lanes, and so
	// cannot pad its neighbours to its own length.
	longRow = 96
	// sortWindow is how many rows are sorted together. A wider window means
	// less padding, and a narrower one keeps more of the model's locality.
	sortWindow = 4096
)

// order is the order in which one side's entries are stored: those with long
// rows first, and then the rest, sorted by length within windows.
type order struct {
	entry    []int32 // by position, until the matrices are laid out
	position []int32 // by entry
	// long is the number of positions whose rows are split across the lanes: a
	// multiple of 8, which some short rows make up.
	long int
	// zero is the number of entries rounded up to a multiple of 8. That position
	// is never written, and the padding of a matrix points to it.
	zero int
	// ghosts is the number of values that other ranks add, after the group of zero.
	ghosts int
}

func (o *order) firstGhost() int { return o.zero + kernel.Width }

// span returns the number of positions, with those of the ghosts.
func (o *order) span() int { return o.firstGhost() + roundUp(o.ghosts) }

func (o *order) size() int { return len(o.position) }

// paddingEntry is an entry whose position is zero.
const paddingEntry = -1

// locate replaces entries, and ghosts beyond them, by their positions. It does
// nothing else, so that many of its scattered reads are under way at once.
func (o *order) locate(steps [][kernel.Width]int32) {
	position, shift := o.position, int32(o.firstGhost()-o.size())
	for k := range steps {
		for lane, entry := range &steps[k] {
			switch {
			case entry == paddingEntry:
				steps[k][lane] = int32(o.zero)
			case int(entry) < len(position):
				steps[k][lane] = position[entry]
			default:
				steps[k][lane] = entry + shift
			}
		}
	}
}

func roundUp(n int) int { return (n + kernel.Width - 1) &^ (kernel.Width - 1) }

func rowLength(a *lp.Matrix, i int) int { return int(a.RowStart[i+1] - a.RowStart[i]) }

func (b *state) newOrder(a *lp.Matrix, ghosts int) order {
	o := order{entry: aligned.Allocate[int32](a.Rows), position: aligned.Allocate[int32](a.Rows), zero: roundUp(a.Rows), ghosts: ghosts}
	windows := (a.Rows + sortWindow - 1) / sortWindow
	longBefore := make([]int, windows+1)
	b.pool.Each(windows, func(_, w int) {
		long := 0
		for i := w * sortWindow; i < min((w+1)*sortWindow, a.Rows); i++ {
			if rowLength(a, i) > longRow {
				long++
			}
		}
		longBefore[w+1] = long
	})
	for w := range windows {
		longBefore[w+1] += longBefore[w]
	}
	long := longBefore[windows]
	o.long = roundUp(long)
	b.pool.Each(windows, func(_, w int) {
		from := w * sortWindow
		o.sort(a, from, min(from+sortWindow, a.Rows), longBefore[w], long+from-longBefore[w])
	})
	return o
}

// sort places a window's long rows from one position on, and its short ones from
// another by a stable counting sort, longest first.
func (o *order) sort(a *lp.Matrix, from, to, long, short int) {
	var next [longRow + 2]int
	for i := from; i < to; i++ {
		next[min(rowLength(a, i), longRow+1)]++
	}
	next[longRow+1] = long
	for n := longRow; n >= 0; n-- {
		next[n], short = short, short+next[n]
	}
	for i := from; i < to; i++ {
		at := &next[min(rowLength(a, i), longRow+1)]
		o.entry[*at], o.position[i] = int32(i), int32(*at)
		*at++
	}
}
