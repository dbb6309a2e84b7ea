package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// malitskyPock makes one attempt of the line search of Malitsky and Pock (2018).
// The primal step has the last accepted size η, and the dual one the size on
// trial, θη. Member.Growth holds θ, and Stepper.Size holds η.
func (a *averaged) malitskyPock(members backend.Mask) error {
	z, trial, extrapolated := a.current, a.Point, a.scratch[rows]
	var tau, sigma, sizes, ahead, behind backend.Scalars
	for i := range Each(members) {
		s, growth := &a.steppers[i], a.Members[i].Growth
		sizes[i] = growth * s.StepSize
		tau[i], sigma[i] = s.StepSize/s.PrimalWeight, sizes[i]*s.PrimalWeight
		ahead[i], behind[i] = 1+growth, -growth
	}
	a.step(trial.Z[columns], z.Z[columns], z.Product[columns], tau)
	a.multiply(trial.Product[rows], trial.Z[columns], members)
	a.combine(extrapolated, ahead, trial.Product[rows], behind, z.Product[rows])
	a.step(trial.Z[rows], z.Z[rows], extrapolated, sigma)
	a.multiply(trial.Product[columns], trial.Z[rows], members)

	move, response := &a.moves[0][rows], &a.interactions[columns]
	a.distance(trial.Z[rows], z.Z[rows], move)
	aty, trialATY := z.Product[columns], trial.Product[columns]
	a.Inner(backend.Inner{A: trialATY, B: aty, C: trialATY, D: aty, Weight: backend.ByMetric}, response)
	if err := a.Sync(); err != nil {
		return err
	}
	var accepted backend.Mask
	for i := range Each(members) {
		s, m := &a.steppers[i], &a.Members[i]
		s.Attempts++
		if move[i] > 0 && sizes[i]*math.Sqrt(response[i]) > a.settings.Breaking*math.Sqrt(move[i]) {
			m.Growth *= a.settings.Downscaling
			continue
		}
		accepted |= 1 << i
		s.Accepted++
		s.StepSize = sizes[i]
		s.StepSizeSum += s.StepSize
		// While y stands still nothing limits the size, and growth would overflow.
		if m.Growth = 1 + a.settings.Interpolation*(math.Sqrt(1+m.Growth)-1); response[i] == 0 || m.WeightClamped {
			m.Growth = 1
		}
	}
	if accepted != 0 {
		a.addToSum(trial.Z, sizes, accepted)
		a.copyPair(z.Z, trial.Z, accepted)
		a.copyPair(z.Product, trial.Product, accepted)
	}
	return nil
}
