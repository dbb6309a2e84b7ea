package crossover

import "github.com/pdlp/pdlp/internal/solver/work"

// priced counts the variables that have a reduced cost, and so ought to be nonbasic.
func (p *pair) priced() (count int) {
	for _, z := range p.z {
		if z != 0 {
			count++
		}
	}
	return count
}

// pushes counts the variables that are on the wrong side of the basis.
func (p *pair) pushes() (count int) {
	for j, position := range p.Position {
		if position >= 0 && p.z[j] != 0 || position < 0 && p.between(int32(j)) {
			count++
		}
	}
	return count
}

// afford gives up if even the cheapest pushes would exceed the budget.
func (p *pair) afford(pushes int) error {
	if int64(pushes)*int64(1000+p.Rows/8) > p.Meter.Left() {
		return work.ErrBudget
	}
	return nil
}

// pace follows the cost of the pushes, so as to give up early on too many.
type pace struct {
	began      int64
	done, left int
}

// The pace is trusted once the pushes have had trustedShare of their budget. They may
// then seem to need paceSlack times what is left, as one push often saves others.
const trustedShare, paceSlack = 0.05, 1.5

// next counts a push that is about to be made.
func (p *pace) next(m *work.Meter) error {
	spent := float64(m.Done - p.began)
	if spent > trustedShare*float64(m.Limit-p.began) && spent*float64(p.left) > paceSlack*float64(p.done)*float64(m.Left()) {
		return work.ErrBudget
	}
	p.done, p.left = p.done+1, p.left-1
	return nil
}
