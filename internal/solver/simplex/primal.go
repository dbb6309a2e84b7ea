package simplex

import "math"

// A Devex weight that proves this many times too large is bad, and maxBadWeights
// of them start a new reference framework.
const badWeight, maxBadWeights = 9, 3

// primalState is what the primal method keeps, by variable.
type primalState struct {
	*solver
	// weights estimates the squared length of each edge, counting only the
	// variables of the reference framework.
	weights    []float64
	reference  []bool
	badWeights int
	attracting shortlist
	// widened says whose bounds have been perturbed.
	widened []bool
}

// primal runs the primal simplex method, with Devex pricing (Harris, 1973), until
// the basis is optimal. It returns a ray if there is no optimum.
func (s *solver) primal() (ray []float64, err error) {
	n := s.Variables()
	p := &primalState{
		solver: s, weights: make([]float64, n), reference: make([]bool, n),
		attracting: shortlist{listed: make([]bool, n)}, widened: make([]bool, n),
	}
	p.resetWeights()
	p.start()
	for range s.patience() {
		entering := p.chooseEntering()
		if entering < 0 {
			return nil, nil
		}
		if ray, err := p.iteration(entering); ray != nil || err != nil {
			return ray, err
		}
		if s.stale() {
			s.compute()
			p.start()
		}
	}
	return nil, ErrStalled
}

// start shifts bounds so that the basis is feasible, and lists the variables to price.
func (p *primalState) start() {
	for _, j := range p.Basic {
		if violation := p.violation(j); violation < 0 {
			p.lower[j], p.widened[j] = p.x[j], false
		} else if violation > 0 {
			p.upper[j], p.widened[j] = p.x[j], false
		}
		p.widen(j)
	}
	for j := range p.Variables() {
		if p.attractive(j) {
			p.attracting.add(j)
		}
	}
	p.Meter.Add(4 * len(p.x))
}

// widen moves a bound away from a basic variable that is on it, so that steps are not zero.
func (p *primalState) widen(j int32) {
	if p.widened[j] || p.accurate || p.Fixed(j) {
		return
	}
	tolerance := p.primalTolerance[j]
	if p.x[j]-p.lower[j] < tolerance {
		p.lower[j], p.widened[j] = p.lower[j]-p.perturbation(tolerance), true
	}
	if p.upper[j]-p.x[j] < tolerance {
		p.upper[j], p.widened[j] = p.upper[j]+p.perturbation(tolerance), true
	}
}

func (p *primalState) resetWeights() {
	for j, position := range p.Position {
		p.weights[j], p.reference[j] = 1, position < 0
	}
	p.badWeights = 0
	p.Meter.Add(len(p.weights))
}

// chooseEntering returns the variable with the steepest edge, or -1 if the basis is optimal.
func (p *primalState) chooseEntering() int32 {
	best, bestMerit, kept := int32(-1), -1.0, p.attracting.members[:0]
	for _, j := range p.attracting.members {
		if !p.attractive(j) {
			p.attracting.listed[j] = false
			continue
		}
		if kept = append(kept, j); p.d[j]*p.d[j] > bestMerit*p.weights[j] {
			best, bestMerit = j, p.d[j]*p.d[j]/p.weights[j]
		}
	}
	p.Meter.Add(4 * len(p.attracting.members))
	p.attracting.members = kept
	return best
}

// iteration moves a variable as far as it can go.
func (p *primalState) iteration(entering int32) (ray []float64, err error) {
	p.FindColumn(entering)
	if !p.accurate {
		position, step := p.ratioTest(entering, p.smallestPivot())
		if position < 0 && step < hugeValue {
			return nil, p.flip(entering, step)
		}
		if position >= 0 {
			p.FindInverseRow(position)
			if p.FindRow(); pivotsAgree(p.rowEntry(entering), p.Column.Values[position]) {
				return nil, p.pivot(position, entering, step)
			}
		}
		if p.Updates() > 0 {
			return nil, p.Factorize()
		}
	}
	p.computedAt = -1
	p.RefineColumn(entering)
	position, step := p.ratioTest(entering, 0)
	if position >= 0 {
		p.FindInverseRow(position)
		p.FindRow()
		return nil, p.pivot(position, entering, step)
	}
	if !math.IsInf(step, 1) {
		return nil, p.flip(entering, step)
	}
	ray = p.AccurateColumn(entering)
	for j := range ray {
		ray[j] *= p.move[entering]
	}
	return ray, nil
}

func (p *primalState) rowEntry(j int32) float64 {
	for _, e := range p.Row {
		if e.Index == j {
			return e.Value
		}
	}
	return 0
}

// ratioTest returns the position that blocks the entering variable, and the step
// to there. The position is -1 if the variable's own bound, or nothing, comes
// first. Of those that block within the tolerance, it takes the largest pivot.
func (p *primalState) ratioTest(entering int32, smallest float64) (position int32, step float64) {
	move, reach := p.move[entering], math.Inf(1)
	blocking := p.breakpoints[:0]
	for _, position := range p.Column.Index {
		j, rate := p.Basic[position], move*p.Column.Values[position]
		room := p.x[j] - p.lower[j]
		if rate < 0 {
			room, rate = p.upper[j]-p.x[j], -rate
		}
		if rate > smallest && room < reach*rate {
			blocking = append(blocking, breakpoint{position, room, rate})
			reach = min(reach, max(room+p.primalTolerance[j], 0)/rate*(1+1e-15))
		}
	}
	p.Meter.Add(5 * len(p.Column.Index))
	if width := p.upper[entering] - p.lower[entering]; width <= reach {
		return -1, width
	}
	var best breakpoint
	for _, b := range blocking {
		if b.room <= reach*b.rate && b.rate > best.rate {
			best = b
		}
	}
	return best.variable, max(best.room, 0) / best.rate
}

// advance moves the entering variable by a step, and the basic ones with it.
func (p *primalState) advance(entering int32, step float64) {
	step *= p.move[entering]
	for _, position := range p.Column.Index {
		p.x[p.Basic[position]] -= step * p.Column.Values[position]
	}
	p.x[entering] += step
	p.Meter.Add(2 * len(p.Column.Index))
}

// flip moves a variable to its other bound.
func (p *primalState) flip(j int32, step float64) error {
	p.advance(j, step)
	if p.move[j] = -p.move[j]; p.move[j] > 0 {
		p.x[j] = p.lower[j]
	} else {
		p.x[j] = p.upper[j]
	}
	return p.Meter.Check()
}

func (p *primalState) pivot(position, entering int32, step float64) error {
	leaving, pivot := p.Basic[position], p.Column.Values[position]
	atUpper := p.move[entering]*pivot < 0
	p.advance(entering, step)
	// The leaving variable may be just past its bound, which then moves to it.
	if atUpper {
		p.upper[leaving] = p.x[leaving]
	} else {
		p.lower[leaving] = p.x[leaving]
	}
	p.updateDuals(entering, leaving, p.d[entering]/pivot)
	p.move[entering] = 0
	p.setMove(leaving, atUpper)
	p.widen(entering)
	p.updatePrices(position, entering)
	err := p.Exchange(position, entering)
	if p.badWeights > maxBadWeights {
		p.resetWeights()
	}
	return err
}

// updatePrices updates the weights and the shortlist for a pivot.
func (p *primalState) updatePrices(position, entering int32) {
	weight := 0.0
	if p.reference[entering] {
		weight = 1
	}
	for _, i := range p.Column.Index {
		if p.reference[p.Basic[i]] {
			weight += p.Column.Values[i] * p.Column.Values[i]
		}
	}
	if p.weights[entering] > badWeight*max(weight, 1) {
		p.badWeights++
	}
	weight /= p.Column.Values[position] * p.Column.Values[position]
	for _, e := range p.Row {
		j := e.Index
		if estimate := weight * e.Value * e.Value; estimate > p.weights[j] {
			p.weights[j] = estimate
		}
		if p.nonbasicFree > 0 && j != entering && p.free(j) {
			p.move[j] = -math.Copysign(1, p.d[j])
		}
		if p.attractive(j) {
			p.attracting.add(j)
		}
	}
	p.weights[p.Basic[position]] = max(weight, 1)
	p.Meter.Add(2*len(p.Column.Index) + 4*len(p.Row))
}
