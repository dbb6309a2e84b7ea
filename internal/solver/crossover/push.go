package crossover

import "math"

const (
	// smallestPivot is the size up to which an entry never blocks a push. What
	// that breaks is the simplex method's to mend.
	smallestPivot = 1e-5
	// tolerance is how far a push may take a variable past its limit, for the
	// sake of a larger pivot.
	tolerance = 1e-7
	// farAway is a distance to a bound that would swamp the other values.
	farAway = 1e6
)

// blocker is something that a push wears down: it has room, which falls at rate.
type blocker struct {
	index      int32
	room, rate float64
}

// ratioTest finds what stops a push, in the two passes of Harris (1973).
type ratioTest struct {
	blockers []blocker
	// length is the whole push, and reach the longest that the tolerance allows.
	length, reach float64
}

func (t *ratioTest) start(length float64) {
	t.blockers, t.length, t.reach = t.blockers[:0], length, length
}

func (t *ratioTest) offer(index int32, room, rate float64) {
	if rate > smallestPivot && room < t.reach*rate {
		t.blockers = append(t.blockers, blocker{index, room, rate})
		t.reach = min(t.reach, (room+tolerance)/rate*(1+1e-15))
	}
}

// result returns the blocker with the largest pivot and the step to it, or -1
// and the whole length.
func (t *ratioTest) result() (index int32, step float64) {
	if t.reach == t.length {
		return -1, t.length
	}
	var best blocker
	for _, b := range t.blockers {
		if b.room <= t.reach*b.rate && b.rate > best.rate {
			best = b
		}
	}
	return best.index, best.room / best.rate
}

// pushDuals leaves no basic variable with a reduced cost. It moves the duals
// until that cost is zero, or until a nonbasic variable's is, which then takes
// its place.
func (p *pair) pushDuals() error {
	var test ratioTest
	for position := range int32(p.Rows) {
		j := p.Basic[position]
		if p.z[j] == 0 {
			continue
		}
		if err := p.pace.next(p.Meter); err != nil {
			return err
		}
		p.FindInverseRow(position)
		p.FindRow()
		sign := math.Copysign(1, p.z[j])
		test.start(math.Abs(p.z[j]))
		for _, e := range p.Row {
			if k, rate := e.Index, sign*e.Value; rate > 0 && p.x[k] != p.Upper[k] {
				test.offer(k, p.z[k], rate)
			} else if rate < 0 && p.x[k] != p.Lower[k] {
				test.offer(k, -p.z[k], -rate)
			}
		}
		entering, step := test.result()
		if step > 0 {
			for _, e := range p.Row {
				k := e.Index
				if z := p.z[k] - sign*step*e.Value; z > 0 && p.x[k] == p.Lower[k] || z < 0 && p.x[k] == p.Upper[k] {
					p.z[k] = z
				} else {
					p.z[k] = 0
				}
			}
		}
		p.z[j] = sign * max(test.length-step, 0)
		p.Meter.Add(8 * len(p.Row))
		err := p.Meter.Check()
		if entering >= 0 && err == nil {
			p.z[entering] = 0
			p.FindColumn(entering)
			err = p.Exchange(position, entering)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// pushPrimals leaves no nonbasic variable between its bounds. It moves each until
// it meets a bound, or until a basic variable does, whose place it then takes.
func (p *pair) pushPrimals() error {
	var test ratioTest
	for j := range p.Variables() {
		if p.Position[j] >= 0 || !p.between(j) {
			continue
		}
		if err := p.pace.next(p.Meter); err != nil {
			return err
		}
		p.FindColumn(j)
		target := p.Lower[j]
		if p.Upper[j]-p.x[j] < p.x[j]-target {
			target = p.Upper[j]
		}
		position, step := p.primalRatioTest(&test, j, target)
		if math.Abs(step) > farAway {
			other := p.Upper[j]
			if target == other {
				other = p.Lower[j]
			}
			if otherPosition, otherStep := p.primalRatioTest(&test, j, other); math.Abs(otherStep) < math.Abs(step) {
				target, position, step = other, otherPosition, otherStep
			}
		}
		if math.IsInf(step, 0) {
			// The model contains a whole line, and so has no vertex. Zero stands in for a bound.
			target, step = 0, -p.x[j]
		}
		if err := p.pushPrimal(j, position, step, target); err != nil {
			return err
		}
	}
	return nil
}

// primalRatioTest returns the position that blocks j on its way to a target, or
// -1, and the change in j up to there.
func (p *pair) primalRatioTest(test *ratioTest, j int32, target float64) (position int32, step float64) {
	sign := math.Copysign(1, target-p.x[j])
	test.start(math.Abs(target - p.x[j]))
	for _, position := range p.Column.Index {
		if k, rate := p.Basic[position], sign*p.Column.Values[position]; rate > 0 {
			test.offer(position, p.x[k]-p.Lower[k], rate)
		} else {
			test.offer(position, p.Upper[k]-p.x[k], -rate)
		}
	}
	p.Meter.Add(10 * len(p.Column.Index))
	position, step = test.result()
	return position, sign * step
}

func (p *pair) pushPrimal(j, position int32, step, target float64) error {
	for _, i := range p.Column.Index {
		k := p.Basic[i]
		if p.x[k] -= step * p.Column.Values[i]; p.x[k] < p.Lower[k] {
			p.x[k] = p.Lower[k]
		} else if p.x[k] > p.Upper[k] {
			p.x[k] = p.Upper[k]
		}
	}
	if position < 0 {
		p.x[j] = target
		return p.Meter.Check()
	}
	leaving := p.Basic[position]
	_, p.x[leaving] = p.Place(leaving, (target-p.x[j])*p.Column.Values[position] < 0)
	p.x[j] = min(max(p.x[j]+step, p.Lower[j]), p.Upper[j])
	return p.Exchange(position, j)
}
