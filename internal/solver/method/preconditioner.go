package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// preconditioner gives each coordinate a step in proportion to how far it moves. For any
// positive vectors u and v, the metrics
//
//	uⱼ / Σᵢ|aᵢⱼ|vᵢ   and   vᵢ / Σⱼ|aᵢⱼ|uⱼ
//
// keep the scaled matrix's norm at most 1, by Schur's test. With the scaling
// factors as u and v this is the scaling of Pock and Chambolle. With the
// distances to the solution it minimises PDHG's error bound over that family, and
// the moves between restarts stand in for those. So a column that rests on its
// bound, or a slack row, stops limiting the steps of its neighbours.
type preconditioner struct {
	*Engine
	// unit is the reciprocal of the scaling factors. Engine.MoveEstimate is relative to
	// those factors, with a mean near 1.
	unit backend.Pair
	// inherited is the weight of the estimates that each member was loaded with, or 0.
	inherited backend.Scalars
	// entries counts the entries of each side.
	entries [2]backend.Scalars
}

// leastEstimate lets a coordinate that has rested start to move again.
const leastEstimate = 0.003

// prepare takes the place of Pock–Chambolle scaling.
func (p *preconditioner) prepare() {
	for _, s := range sides {
		ones := p.MoveEstimate[s]
		p.fill(ones, 1, everyone)
		p.Inner(backend.Inner{A: ones, C: ones}, &p.entries[s])
		p.apply(backend.Divide, p.unit[s], ones, factors[s])
	}
}

// These are the weights of inherited move estimates beside uniform ones. A coordinate that
// rested in a similar problem must soon be able to move. In polishing it should stay, as
// the feasibility problems do not see what a move costs.
const similarShare, polishingShare = 0.7, 0.9999

func (p *preconditioner) load(member int, tuning Tuning) {
	p.inherited[member] = 0
	for s, estimate := range tuning.MoveEstimate {
		if estimate != nil {
			p.Write(p.MoveEstimate[s], member, estimate)
			if p.inherited[member] = similarShare; tuning.Polishing {
				p.inherited[member] = polishingShare
			}
		}
	}
}

// start gives the members a metric: that of the scaling alone, unless they inherit one.
func (p *preconditioner) start(members backend.Mask) {
	var heirs backend.Mask
	var uniform backend.Scalars
	for i := range Each(members) {
		if uniform[i] = 1 - p.inherited[i]; p.inherited[i] > 0 {
			heirs |= 1 << i
		}
	}
	for s, estimate := range p.MoveEstimate {
		p.fill(estimate, 1, members&^heirs)
		if ones := p.scratch[s]; heirs != 0 {
			p.fill(ones, 1, everyone)
			p.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: estimate, A: estimate, B: ones, Skip: ^heirs, Alpha: p.inherited, Beta: uniform})
		}
	}
	p.deriveFromEstimates(members)
	p.charge(2, members)
}

// limitMetric lowers a copy of a metric where it is far above the squared scaling
// factor. That is so in a line that has only dust, and says nothing of the model.
func (p *preconditioner) limitMetric(v backend.Vector) {
	unit := p.unit[v.Side]
	p.apply(backend.Multiply, v, v, unit)
	p.apply(backend.Multiply, v, v, unit)
	p.Elementwise(backend.Elementwise{Kind: backend.Clamp, Dst: v, A: v, Beta: backend.All(outlierRatio * outlierRatio)})
	p.apply(backend.Divide, v, v, unit)
	p.apply(backend.Divide, v, v, unit)
}

// derive sets the members' metrics from their estimates in the model's units.
func (p *preconditioner) derive(members backend.Mask, weights backend.Pair) {
	p.Precondition(backend.Precondition{Members: members, Weights: weights})
	p.charge(2, members)
}

// deriveFromEstimates is derive, but charges nothing: at a change of working set, the
// restart that came with it has paid.
func (p *preconditioner) deriveFromEstimates(members backend.Mask) {
	for _, s := range sides {
		p.apply(backend.Divide, p.scratch[s], p.MoveEstimate[s], p.unit[s])
	}
	p.Precondition(backend.Precondition{Members: members, Weights: p.scratch})
}

// raiseEstimates lifts the estimates of 0, which mark what a working set leaves out.
func (p *preconditioner) raiseEstimates(members backend.Mask) {
	for _, estimate := range p.MoveEstimate {
		p.Elementwise(backend.Elementwise{
			Kind: backend.Clamp, Dst: estimate, A: estimate, Alpha: backend.All(leastEstimate), Beta: backend.All(math.MaxFloat64), Skip: ^members,
		})
	}
}

// mean returns a member's mean on one side, from a sum over its entries.
func (p *preconditioner) mean(sums *[2]backend.Scalars, member int, s backend.Side) float64 {
	return sums[s][member] / p.entries[s][member]
}

// adapt does a restart, in which it blends the moves into the estimates of those members
// that moved on both sides, unless their RayScaling says otherwise.
func (p *preconditioner) adapt(restart backend.Restart, moved *[2]backend.Scalars) {
	smoothing := p.settings.MetricSmoothing
	var plain backend.Mask
	for i := range Each(restart.Members) {
		x, y := p.mean(moved, i, columns), p.mean(moved, i, rows)
		switch stage, entered := p.Members[i].nextStage(); {
		case stage == stageReset && entered:
			plain |= 1 << i
		case stage == stageAdapting && usable(x, y):
			restart.Adapting |= 1 << i
			restart.Share[columns][i], restart.Share[rows][i] = smoothing/x, smoothing/y
		}
	}
	if restart.Adapting|plain == 0 {
		p.Backend.Restart(restart)
		return
	}
	if plain != 0 {
		p.fill(p.MoveEstimate[columns], 1, plain)
		p.fill(p.MoveEstimate[rows], 1, plain)
	}
	restart.Estimate, restart.Unit, restart.Weights = p.MoveEstimate, p.unit, p.scratch
	restart.Keep, restart.Least = 1-smoothing, leastEstimate
	p.Backend.Restart(restart)
	p.derive(restart.Adapting|plain, restart.Weights)
}
