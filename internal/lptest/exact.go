package lptest

import (
	"math"
	"math/big"

	"github.com/pdlp/pdlp/lp"
)

// Exact solves a small model in rational arithmetic, by the textbook's dense
// simplex method with Bland's rule. The objective means nothing unless the status
// is optimal.
func Exact(p *lp.Problem) (lp.Status, float64) {
	// Each column is split into x⁺ − x⁻, and each finite bound becomes a·x ≤ b.
	n := p.A.Cols
	split := func(constant, sign float64, cols []int32, values []float64) []big.Rat {
		row := make([]big.Rat, 2*n+2)
		row[0].SetFloat64(constant)
		for k, j := range cols {
			row[2+2*j].SetFloat64(sign * values[k])
			row[3+2*j].SetFloat64(-sign * values[k])
		}
		return row
	}
	d := dictionary{basic: []int{-1, -1}}
	all := make([]int32, n)
	for j := range all {
		all[j] = int32(j)
	}
	d.rows = [][]big.Rat{split(0, 0, nil, nil), split(0, -p.Sense.Sign(), all, p.Cost)}
	constrain := func(lower, upper float64, cols []int32, values []float64) {
		for k, bound := range [2]float64{-lower, upper} {
			if bound < lp.Infinity {
				row := split(bound, float64(1-2*k), cols, values)
				row[1].SetInt64(1)
				d.rows, d.basic = append(d.rows, row), append(d.basic, 2*n+len(d.rows))
			}
		}
	}
	for j := range n {
		constrain(p.ColLower[j], p.ColUpper[j], all[j:j+1], []float64{1})
	}
	for i := range p.A.Rows {
		cols, values := p.A.Row(i)
		constrain(p.RowLower[i], p.RowUpper[i], cols, values)
	}
	for variable := range 2*n + 2 {
		d.nonbasic = append(d.nonbasic, variable)
	}
	if !d.findFeasible() {
		return lp.Infeasible, math.NaN()
	}
	if !d.maximise(1) {
		return lp.Unbounded, math.NaN()
	}
	value, _ := d.rows[1][0].Float64()
	return lp.Optimal, p.Constant - p.Sense.Sign()*value
}

// dictionary gives each basic variable as a constant, in column 0, plus multiples
// of the nonbasic ones. Rows 0 and 1 are the objectives of the two phases.
type dictionary struct {
	rows            [][]big.Rat
	basic, nonbasic []int
}

// artificial is the variable that loosens every row in the first phase.
const artificial = 1

func (d *dictionary) findFeasible() bool {
	worst := 0
	for i := 2; i < len(d.rows); i++ {
		if d.rows[i][0].Cmp(&d.rows[worst][0]) < 0 {
			worst = i
		}
	}
	if worst > 0 {
		d.rows[0][artificial].SetInt64(-1)
		d.pivot(worst, artificial)
		d.maximise(0)
	}
	feasible := d.rows[0][0].Sign() == 0
	// Having the least index, the artificial variable has left the basis if it is 0.
	for k, variable := range d.nonbasic {
		for i := 0; variable == artificial && i < len(d.rows); i++ {
			d.rows[i][k].SetInt64(0)
		}
	}
	return feasible
}

// maximise reports whether an objective is bounded.
func (d *dictionary) maximise(objective int) bool {
	for {
		column, row := 0, 0
		for k := 1; k < len(d.nonbasic); k++ {
			if d.rows[objective][k].Sign() > 0 && (column == 0 || d.nonbasic[k] < d.nonbasic[column]) {
				column = k
			}
		}
		if column == 0 {
			return true
		}
		var best *big.Rat
		for i := 2; i < len(d.rows); i++ {
			if d.rows[i][column].Sign() >= 0 {
				continue
			}
			// The ratios are negative, so the largest blocks first.
			ratio := new(big.Rat).Quo(&d.rows[i][0], &d.rows[i][column])
			if row == 0 || ratio.Cmp(best) > 0 || ratio.Cmp(best) == 0 && d.basic[i] < d.basic[row] {
				row, best = i, ratio
			}
		}
		if row == 0 {
			return false
		}
		d.pivot(row, column)
	}
}

func (d *dictionary) pivot(row, column int) {
	solved := d.rows[row]
	divisor := new(big.Rat).Neg(&solved[column])
	solved[column].SetInt64(-1)
	for k := range solved {
		solved[k].Quo(&solved[k], divisor)
	}
	var factor, term big.Rat
	for i, other := range d.rows {
		if factor.Set(&other[column]); i == row || factor.Sign() == 0 {
			continue
		}
		other[column].SetInt64(0)
		for k := range other {
			if solved[k].Sign() != 0 {
				other[k].Add(&other[k], term.Mul(&factor, &solved[k]))
			}
		}
	}
	d.basic[row], d.nonbasic[column] = d.nonbasic[column], d.basic[row]
}
