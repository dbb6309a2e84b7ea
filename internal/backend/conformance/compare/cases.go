package compare

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Case is a seeded model, and the operations to run on it.
type Case struct {
	Name       string
	Rows, Cols int
	// Lengths is the numbers of entries that the rows take in turn.
	Lengths []int
	// DenseRow and DenseColumn fill the middle row and the middle column.
	DenseRow, DenseColumn bool
	// Distinct is the number of different values in the matrix, or 0 for any.
	Distinct int
	// ZeroShare is the share of entries that are stored zeros.
	ZeroShare float64

	RowBounds, ColBounds Bounds
	// Members is as in backend.Spec. Zero means 1.
	Members int
	// Poisoned feeds NaN to member 1, whose results are then ignored.
	Poisoned bool
	Depth    Depth
}

// Bounds is the kind of bounds on one side.
type Bounds int

// The kinds. With any but Mixed, all entries have the same bounds.
const (
	Mixed Bounds = iota
	Free
	Lower
	Upper
	Boxed
	Fixed
)

// Depth says how many of the operations a case runs.
type Depth int

// The depths. Each includes those before it.
const (
	Products   Depth = iota // the folds and one block of each kind
	Reductions              // the reductions, the maps that read bounds, and Restrict
	Everything              // every map, aliasing, masks, queues and repeated blocks
)

// Quick returns cases that between them run every operation, alone and in a
// batch, on short and long rows.
func Quick() []Case {
	mixed := []int{3, 0, 1, 7, 2, 40, 5, 4, 9, 2, 130, 3}
	return []Case{
		{Name: "mixed lengths", Rows: 270, Cols: 300, Lengths: mixed, ZeroShare: 0.05, Depth: Everything},
		{Name: "7 members", Rows: 37, Cols: 45, Lengths: mixed, ZeroShare: 0.05, Members: 7, Depth: Everything},
		{Name: "dense row", Rows: 20, Cols: 10_300, Lengths: []int{4, 600}, DenseRow: true, Distinct: 12, Depth: Reductions},
		{Name: "dense column", Rows: 10_300, Cols: 20, Lengths: []int{1, 0, 0, 2}, DenseColumn: true},
	}
}

// All returns Quick's cases and those at the edges of every layout.
func All() []Case {
	short, mixed := []int{2, 5, 1, 3}, []int{3, 0, 33, 1, 8, 0, 0, 70, 2, 17}
	cases := append(Quick(), []Case{
		{Name: "nothing", Depth: Everything},
		{Name: "no rows", Cols: 11, Depth: Everything},
		{Name: "no columns", Rows: 11, Depth: Everything},
		{Name: "no rows, 7 members", Cols: 5, Members: 7, Depth: Reductions},
		{Name: "zero matrix", Rows: 9, Cols: 13, Depth: Reductions},
		{Name: "only stored zeros", Rows: 9, Cols: 13, Lengths: short, ZeroShare: 1, Depth: Reductions},
		{Name: "one entry", Rows: 1, Cols: 1, Lengths: []int{1}, RowBounds: Fixed, ColBounds: Free, Depth: Reductions},
		{Name: "full matrix", Rows: 40, Cols: 70, Lengths: []int{70}},
		{Name: "long rows", Rows: 12, Cols: 2100, Lengths: []int{31, 32, 33, 255, 256, 257, 1023, 1024, 1025, 2047, 2048, 2049}},
		{Name: "64 members", Rows: 19, Cols: 35, Lengths: mixed, Members: 64, Depth: Everything},
		{Name: "2 members, few values", Rows: 260, Cols: 90, Lengths: mixed, Distinct: 5, Members: 2, Depth: Reductions},
		{Name: "2 members, dense row", Rows: 5, Cols: 10_100, Lengths: short, DenseRow: true, Members: 2},
		{Name: "2 members, dense column", Rows: 10_100, Cols: 5, Lengths: []int{1, 0}, DenseColumn: true, Distinct: 1, Members: 2},
		{Name: "NaN in a member", Rows: 21, Cols: 40, Lengths: mixed, Members: 7, Poisoned: true, Depth: Everything},
	}...)
	for _, n := range []int{8, 32, 256, 1024} {
		for _, size := range [][2]int{{n - 1, n + 1}, {n, n}, {n + 1, n - 1}} {
			name := fmt.Sprintf("%d by %d", size[0], size[1])
			cases = append(cases, Case{Name: name, Rows: size[0], Cols: size[1], Lengths: short, Depth: Reductions})
		}
	}
	for _, distinct := range []int{1, 2, 8, 16, 17, 255, 256, 257, 700} {
		name := fmt.Sprintf("%d distinct values", distinct)
		cases = append(cases, Case{Name: name, Rows: 120, Cols: 100, Lengths: mixed, Distinct: distinct})
	}
	for k, name := range []string{"free", "lower", "upper", "boxed", "fixed"} {
		kind := Free + Bounds(k)
		cases = append(cases,
			Case{Name: name + " rows", Rows: 30, Cols: 41, Lengths: short, RowBounds: kind, Depth: Reductions},
			Case{Name: name + " columns", Rows: 30, Cols: 41, Lengths: short, ColBounds: kind, Depth: Reductions})
	}
	return append(cases, Case{
		Name: "standard form", Rows: 30, Cols: 41, Lengths: short, Distinct: 2,
		RowBounds: Fixed, ColBounds: Lower, Depth: Everything,
	})
}

func (c Case) matrix() lp.Matrix {
	random := rand.New(rand.NewPCG(uint64(c.Rows), uint64(c.Cols)))
	a := lp.Matrix{Rows: c.Rows, Cols: c.Cols, RowStart: []int64{0}}
	for i := range c.Rows {
		for _, j := range c.pattern(i, random) {
			value := math.Copysign(0.25+2*random.Float64(), random.Float64()-0.5)
			if c.Distinct > 0 {
				// 1, −1, 1 + 1/256, −1 − 1/256 and so on.
				k := len(a.Values) % c.Distinct
				value = (1 + float64(k/2)/256) * float64(1-k%2*2)
			}
			if random.Float64() < c.ZeroShare {
				value = 0
			}
			a.ColIndex, a.Values = append(a.ColIndex, int32(j)), append(a.Values, value)
		}
		a.RowStart = append(a.RowStart, int64(len(a.Values)))
	}
	return a
}

// pattern returns the sorted columns of row i.
func (c Case) pattern(i int, random *rand.Rand) []int {
	var cols []int
	switch {
	case c.DenseRow && i == c.Rows/2:
		cols = random.Perm(c.Cols)
	case len(c.Lengths) > 0:
		cols = random.Perm(c.Cols)[:min(c.Lengths[i%len(c.Lengths)], c.Cols)]
	}
	if c.DenseColumn {
		cols = append(cols, c.Cols/2)
	}
	slices.Sort(cols)
	return slices.Compact(cols)
}

// draw returns the bounds of one entry.
func (b Bounds) draw(random *rand.Rand) (lower, upper float64) {
	lower, upper = 0, 0.75
	if b == Mixed {
		b = Free + Bounds(random.IntN(5))
		lower = float64(random.IntN(3)) * (random.Float64() - 0.6)
		upper = lower + 0.1 + random.Float64()
	}
	switch b {
	case Free:
		return math.Inf(-1), math.Inf(1)
	case Lower:
		return lower, math.Inf(1)
	case Upper:
		return math.Inf(-1), upper
	case Fixed:
		return upper, upper
	default:
		return lower, upper
	}
}
