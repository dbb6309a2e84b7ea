package method

import "github.com/pdlp/pdlp/internal/backend"

// extragradient makes one attempt at z½ = prox(z, ηF(z)), z⁺ = prox(z, ηF(z½)),
// under the adaptive rule of PDHG. The midpoint z½ enters the average.
func (a *averaged) extragradient(members backend.Mask) error {
	z, half, next := a.current, a.Point, a.spare
	var sizes backend.Scalars
	var lengths [2]backend.Scalars
	for i := range Each(members) {
		s := &a.steppers[i]
		sizes[i], lengths[columns][i], lengths[rows][i] = s.StepSize, s.StepSize/s.PrimalWeight, s.StepSize*s.PrimalWeight
	}
	for _, s := range sides {
		a.step(half.Z[s], z.Z[s], z.Product[s], lengths[s])
	}
	a.complete(half, members)
	for _, s := range sides {
		a.step(next[s], z.Z[s], half.Product[s], lengths[s])
		a.Inner(backend.Inner{A: half.Product[s], B: z.Product[s], C: half.Z[s], D: next[s]}, &a.interactions[s])
	}
	a.distances(half.Z, z.Z, &a.moves[0])
	a.distances(next, half.Z, &a.moves[1])
	if err := a.Sync(); err != nil {
		return err
	}
	var accepted backend.Mask
	for i := range Each(members) {
		moveX, moveY := a.moves[0][columns][i]+a.moves[1][columns][i], a.moves[0][rows][i]+a.moves[1][rows][i]
		interaction := a.interactions[rows][i] - a.interactions[columns][i]
		if a.steppers[i].Decide(moveX, moveY, interaction, a.settings.Steps == ConstantSteps) {
			accepted |= 1 << i
		}
	}
	if accepted != 0 {
		a.addToSum(half.Z, sizes, accepted)
		a.copyPair(z.Z, next, accepted)
		a.complete(z, accepted)
	}
	return nil
}

func (a *averaged) addToSum(z backend.Pair, sizes backend.Scalars, members backend.Mask) {
	for s, sum := range a.sum {
		a.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: sum, A: sum, B: z[s], Alpha: backend.All(1), Beta: sizes, Skip: ^members})
	}
}
