package method

import "math"

// negligible is the norm or distance that is too small to set a weight by.
const negligible = 0x1p-52

// usable reports whether two norms or distances have a meaningful ratio.
func usable(a, b float64) bool { return min(a, b) > negligible && max(a, b) <= math.MaxFloat64 }

// firstWeight returns the primal weight to start with, from the norms of the
// scaled costs and row bounds.
func (s *Settings) firstWeight(costs, bounds float64) float64 {
	switch {
	case s.WeightBias == 0:
		return 1
	case usable(costs, bounds):
		return s.WeightBias * costs / bounds
	}
	return s.WeightBias
}

// Tether is the weight at which one of the residuals last halved.
type Tether struct{ Weight, Residual float64 }

// The weight may stray from a tether by a factor of tetherGrowth times the
// iterations, and at least by shortestTether.
const (
	tetherGrowth   = 10
	shortestTether = 1e4
)

// oneSided stands in for the ratio when one side moves alone, as y does until it
// has matched a penalty cost. The paper leaves the weight as it is then.
const oneSided = 16

// updateWeight moves the weight towards the ratio of the distances that y and x
// moved between restarts (Algorithm 3 of Applegate et al.).
//
// A larger weight should lower the primal residual, and a smaller one the dual.
// Where it cannot, because the problem is infeasible or unbounded, that rule
// alone lets the weight run away, and the iterates never settle on a ray. So the
// weight is tethered.
func (s *Settings) updateWeight(m *Member, errors Errors, movedX, movedY float64) {
	old := m.Stepper.Weight
	for i, residual := range [2]float64{errors.Primal, errors.Dual} {
		if t := &m.Tethers[i]; t.Weight == 0 || residual < t.Residual/2 {
			*t = Tether{old, residual}
		}
	}
	var change float64
	switch {
	case usable(movedX, movedY):
		change = movedY / (movedX * old)
	case s.Kind == Halpern && usable(movedY, movedY):
		change = oneSided
	case s.Kind == Halpern && usable(movedX, movedX):
		change = 1.0 / oneSided
	default:
		return
	}
	wanted := old * math.Pow(change, s.WeightSmoothing)
	slack := max(tetherGrowth*float64(m.Age), shortestTether)
	least, most := min(old, m.Tethers[1].Weight/slack), max(old, m.Tethers[0].Weight*slack)
	m.Stepper.Weight = min(max(wanted, least), most)
	m.Held = m.Stepper.Weight != wanted
}
