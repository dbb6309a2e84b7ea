package presolve

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

const (
	// longestLink is the most entries in a row of a chain.
	longestLink = 16
	// leastCarried is the least share of a stock that a period passes on. With
	// less, a chain soon forgets its past.
	leastCarried = 0.9
)

// link is a row of a chain. In the sum of the row before and ratio times this
// one, the column that joins them cancels.
type link struct {
	row, joint int32
	ratio      float64
}

// joint is a column in exactly two short equalities, which are alike.
type joint struct {
	col    int32
	rows   [2]int32
	values [2]float64
}

// findChains returns the paths of at least shortestChain equalities, each of which passes
// a stock to the next, as level(t) − level(t−1) = charge(t) − release(t) does.
// It leaves out the rows that skip marks.
func findChains(p *lp.Problem, skip func(row int) bool) (chains [][]link) {
	var short []int32
	for i := range p.A.Rows {
		if cols, _ := p.A.Row(i); p.RowLower[i] == p.RowUpper[i] && len(cols) <= longestLink && !skip(i) {
			short = append(short, int32(i))
		}
	}
	if len(short) < shortestChain {
		return nil
	}
	joints := findJoints(&p.A, short)
	if len(joints) < shortestChain-1 {
		return nil
	}
	at := chooseJoints(&p.A, joints)
	// Paths are taken from an end. What is then left is cycles, as of a store that
	// must end the year as it began.
	for _, fromEnds := range []bool{true, false} {
		for _, i := range short {
			if at[i][0] != nil && (at[i][1] == nil || !fromEnds) {
				if chain := walk(i, at); len(chain) >= shortestChain {
					chains = append(chains, chain)
				}
			}
		}
	}
	return chains
}

func findJoints(a *lp.Matrix, short []int32) (joints []joint) {
	counts, first := make([]uint8, a.Cols), make([]int32, a.Cols)
	for _, i := range short {
		cols, _ := a.Row(int(i))
		for _, j := range cols {
			if counts[j] = min(counts[j]+1, 3); counts[j] == 1 {
				first[j] = i
			}
		}
	}
	for _, i := range short {
		cols, values := a.Row(int(i))
		for k, j := range cols {
			if counts[j] != 2 || first[j] == i {
				continue
			}
			otherCols, otherValues := a.Row(int(first[j]))
			if len(otherCols) != len(cols) {
				continue
			}
			other := otherValues[slices.Index(otherCols, j)]
			if ratio := -other / values[k]; ratio >= leastCarried && ratio <= 1/leastCarried {
				joints = append(joints, joint{j, [2]int32{first[j], i}, [2]float64{other, values[k]}})
			}
		}
	}
	return joints
}

// chooseJoints returns, by row, its joints if it has at most two. Where a row has more,
// only those count that lead to a row with the same coefficients.
func chooseJoints(a *lp.Matrix, joints []joint) [][2]*joint {
	degrees := func() []uint8 {
		degree := make([]uint8, a.Rows)
		for _, j := range joints {
			for _, i := range j.rows {
				degree[i] = min(degree[i]+1, 3)
			}
		}
		return degree
	}
	degree := degrees()
	branches := func(j joint) bool { return max(degree[j.rows[0]], degree[j.rows[1]]) > 2 }
	joints = slices.DeleteFunc(joints, func(j joint) bool {
		return branches(j) && coefficientsHash(a, j.rows[0]) != coefficientsHash(a, j.rows[1])
	})
	degree = degrees()
	joints = slices.DeleteFunc(joints, branches)
	at := make([][2]*joint, a.Rows)
	for k := range joints {
		for _, i := range joints[k].rows {
			at[i] = [2]*joint{&joints[k], at[i][0]}
		}
	}
	return at
}

func coefficientsHash(a *lp.Matrix, i int32) (hash uint64) {
	_, values := a.Row(int(i))
	for _, value := range values {
		hash += mix(math.Float64bits(value))
	}
	return hash
}

// walk follows the joints from a row, and clears those of each row that it passes.
func walk(i int32, at [][2]*joint) []link {
	chain := []link{{row: i, joint: none, ratio: 1}}
	for next := at[i][0]; ; {
		at[i] = [2]*joint{}
		if next == nil {
			return chain
		}
		from := slices.Index(next.rows[:], i)
		if i = next.rows[1-from]; at[i][0] == nil {
			return chain
		}
		chain = append(chain, link{i, next.col, -next.values[from] / next.values[1-from]})
		next = at[i][1-slices.Index(at[i][:], next)]
	}
}
