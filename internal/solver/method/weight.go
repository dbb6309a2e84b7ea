package method

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// negligible is the norm or distance that is too small to set a weight by.
const negligible = 0x1p-52

// usable reports whether two norms or distances have a meaningful ratio.
func usable(a, b float64) bool { return min(a, b) > negligible && max(a, b) <= math.MaxFloat64 }

// WeightBound is the weight at which one of the residuals last halved.
type WeightBound struct{ Weight, Residual float64 }

// The weight may stray from a WeightBound by a factor of weightSlackGrowth times the
// iterations, and at least by leastWeightSlack.
const (
	weightSlackGrowth = 10
	leastWeightSlack  = 1e4
)

// oneSidedRatio stands in for the ratio when one side moves alone, as y does until it
// has matched a penalty cost. The paper leaves the weight as it is then. With the
// usual smoothing the weight moves fourfold a restart: quickly, yet undone by one more.
const oneSidedRatio = 16

// updateWeight moves the weight towards the ratio of the distances that y and x
// moved between restarts (Algorithm 3 of Applegate et al.).
//
// A larger weight should lower the primal residual, and a smaller one the dual.
// Where it cannot, because the problem is infeasible or unbounded, that rule
// alone lets the weight run away, and the iterates never converge to a ray. So the
// weight is clamped.
func (s *Settings) updateWeight(m *Member, errors lp.Errors, movedX, movedY float64) {
	old := m.Stepper.PrimalWeight
	for i, residual := range [2]float64{errors.PrimalResidual, errors.DualResidual} {
		if t := &m.WeightBounds[i]; t.Weight == 0 || residual < t.Residual/2 {
			*t = WeightBound{old, residual}
		}
	}
	var change float64
	switch {
	case usable(movedX, movedY):
		change = movedY / (movedX * old)
	case s.Kind == Halpern && usable(movedY, movedY):
		change = oneSidedRatio
	case s.Kind == Halpern && usable(movedX, movedX):
		change = 1.0 / oneSidedRatio
	default:
		return
	}
	wanted := old * math.Pow(change, s.WeightSmoothing)
	slack := max(weightSlackGrowth*float64(m.Iterations), leastWeightSlack)
	least, most := min(old, m.WeightBounds[1].Weight/slack), max(old, m.WeightBounds[0].Weight*slack)
	m.Stepper.PrimalWeight = min(max(wanted, least), most)
	m.WeightClamped = m.Stepper.PrimalWeight != wanted
}
