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
	// moves holds the magnitudes of the moves from the anchor, from measure until adapt.
	moves backend.Pair
	// inherits is the members that were loaded with a similar problem's estimates.
	inherits backend.Mask
	// entries counts the entries of each side. The sums are of the magnitudes of
	// the moves and of the point, relative to the factors.
	entries, moveSum, sizeSum [2]backend.Scalars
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

// inheritedShare is the weight of a similar problem's move estimates beside uniform
// ones. It is below 1 so that a coordinate that rested there can soon move here.
const inheritedShare = 0.7

func (p *preconditioner) load(member int, estimates [2][]float64) {
	p.inherits &^= 1 << member
	for s, estimate := range estimates {
		if estimate != nil {
			p.Write(p.MoveEstimate[s], member, estimate)
			p.inherits |= 1 << member
		}
	}
}

// start gives the members a metric: that of the scaling alone, unless they inherit one.
func (p *preconditioner) start(members backend.Mask) {
	for s, estimate := range p.MoveEstimate {
		p.fill(estimate, 1, members&^p.inherits)
		if ones := p.scratch[s]; members&p.inherits != 0 {
			p.fill(ones, 1, everyone)
			p.Elementwise(backend.Elementwise{
				Kind: backend.Combine, Dst: estimate, A: estimate, B: ones, Skip: ^(members & p.inherits),
				Alpha: backend.All(inheritedShare), Beta: backend.All(1 - inheritedShare),
			})
		}
	}
	p.derive(members)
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

// derive sets the members' metrics from their estimates.
func (p *preconditioner) derive(members backend.Mask) {
	estimates := p.spare
	for _, s := range sides {
		p.apply(backend.Divide, estimates[s], p.MoveEstimate[s], p.unit[s])
	}
	for _, s := range sides {
		p.MatVec(backend.MatVec{Kind: backend.PowerSum, Dst: p.scratch[s], Src: estimates[s.Other()], Exponent: 1})
		p.Elementwise(backend.Elementwise{Kind: backend.Divide, Dst: s.Metric(), A: estimates[s], B: p.scratch[s], Skip: ^members})
	}
	p.charge(2, members)
}

// measure queues the sums of the moves from the anchor.
func (p *preconditioner) measure() {
	for _, s := range sides {
		move := p.moves[s]
		p.power(move, p.Point.Z[s], 1)
		p.Inner(backend.Inner{A: move, C: p.unit[s]}, &p.sizeSum[s])
		p.mix(move, 1, p.Point.Z[s], -1, p.anchor[s])
		p.power(move, move, 1)
		p.Inner(backend.Inner{A: move, C: p.unit[s]}, &p.moveSum[s])
	}
}

// meanMove returns a member's mean relative move on one side.
func (p *preconditioner) meanMove(member int, s backend.Side) float64 {
	return p.moveSum[s][member] / p.entries[s][member]
}

func (p *preconditioner) meanSize(member int, s backend.Side) float64 {
	return p.sizeSum[s][member] / p.entries[s][member]
}

// adapt blends the measured moves into the estimates of those members that moved
// on both sides, unless their RayScaling says otherwise.
func (p *preconditioner) adapt(members backend.Mask) {
	smoothing := p.settings.MetricSmoothing
	var shares [2]backend.Scalars
	var adapting, plain backend.Mask
	for i := range Each(members) {
		x, y := p.meanMove(i, columns), p.meanMove(i, rows)
		switch stage, entered := p.Members[i].nextStage(); {
		case stage == stageReset && entered:
			plain |= 1 << i
		case stage == stageAdapting && usable(x, y):
			adapting |= 1 << i
			shares[columns][i], shares[rows][i] = smoothing/x, smoothing/y
		}
	}
	if adapting|plain == 0 {
		return
	}
	for _, s := range sides {
		blend := p.moves[s]
		p.apply(backend.Multiply, blend, blend, p.unit[s])
		p.combine(blend, backend.All(1-smoothing), p.MoveEstimate[s], shares[s], blend)
		p.Elementwise(backend.Elementwise{
			Kind: backend.Clamp, Dst: p.MoveEstimate[s], A: blend, Skip: ^adapting,
			Alpha: backend.All(leastEstimate), Beta: backend.All(math.MaxFloat64),
		})
		if plain != 0 {
			p.fill(p.MoveEstimate[s], 1, plain)
		}
	}
	p.derive(adapting | plain)
}
