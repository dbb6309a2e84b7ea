package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// metric gives each coordinate a step in proportion to how far it moves. For any
// positive extents u and v, the metrics
//
//	uⱼ / Σᵢ|aᵢⱼ|vᵢ   and   vᵢ / Σⱼ|aᵢⱼ|uⱼ
//
// keep the scaled matrix's norm at most 1, by Schur's test. With the scaling
// factors as extents this is the scaling of Pock and Chambolle. With the
// distances to the solution it minimises PDHG's error bound over that family, and
// the moves between restarts stand in for those. So a column that rests on its
// bound, or a slack row, stops limiting the steps of its neighbours.
type metric struct {
	*Engine
	// unit is the reciprocal of the scaling factors. Engine.Extent is relative to
	// those factors, with a mean near 1.
	unit backend.Pair
	// entries counts the entries of each side. The sums are of the magnitudes of
	// the moves and of the point, relative to the factors.
	entries, moveSum, sizeSum [2]backend.Scalars
}

// leastExtent lets a coordinate that has rested start to move again.
const leastExtent = 0.003

// prepare takes the place of Pock–Chambolle scaling.
func (m *metric) prepare() {
	for _, s := range sides {
		ones := m.Extent[s]
		m.fill(ones, 1, everyone)
		m.Inner(backend.Inner{A: ones, C: ones}, &m.entries[s])
		m.apply(backend.Divide, m.unit[s], ones, factors[s])
	}
}

// inherited is the share of a similar problem's extents that a member starts with.
const inherited = 0.7

// start gives the members a metric: that of the scaling alone, unless they are shaped.
func (m *metric) start(members, shaped backend.Mask) {
	for s, extent := range m.Extent {
		m.fill(extent, 1, members&^shaped)
		if ones := m.work[s]; members&shaped != 0 {
			m.fill(ones, 1, everyone)
			m.Map(backend.Map{
				Kind: backend.Combine, Dst: extent, A: extent, B: ones, Skip: ^(members & shaped),
				Alpha: backend.All(inherited), Beta: backend.All(1 - inherited),
			})
		}
	}
	m.derive(members)
}

// derive sets the members' metrics from their extents.
func (m *metric) derive(members backend.Mask) {
	extents := m.Ray
	for _, s := range sides {
		m.apply(backend.Divide, extents[s], m.Extent[s], m.unit[s])
	}
	for _, s := range sides {
		m.Fold(backend.Fold{Kind: backend.PowerSum, Dst: m.work[s], Src: extents[s.Other()], Exponent: 1})
		m.Map(backend.Map{Kind: backend.Divide, Dst: s.Metric(), A: extents[s], B: m.work[s], Skip: ^members})
	}
	m.charge(2, members)
}

// measure queues the sums of the moves from the anchor, and leaves the moves in work.
func (m *metric) measure() {
	for _, s := range sides {
		move := m.work[s]
		m.power(move, m.Point.Z[s], 1)
		m.Inner(backend.Inner{A: move, C: m.unit[s]}, &m.sizeSum[s])
		m.mix(move, 1, m.Point.Z[s], -1, m.anchor[s])
		m.power(move, move, 1)
		m.Inner(backend.Inner{A: move, C: m.unit[s]}, &m.moveSum[s])
	}
}

// meanMove returns a member's mean relative move on one side.
func (m *metric) meanMove(member int, s backend.Side) float64 {
	return m.moveSum[s][member] / m.entries[s][member]
}

func (m *metric) meanSize(member int, s backend.Side) float64 {
	return m.sizeSum[s][member] / m.entries[s][member]
}

// adapt blends the measured moves into the extents of those members that moved
// on both sides, unless a ray is settling.
func (m *metric) adapt(members backend.Mask) {
	smoothing := m.settings.MetricSmoothing
	var shares [2]backend.Scalars
	var adapting, plain backend.Mask
	for i := range Each(members) {
		x, y := m.meanMove(i, columns), m.meanMove(i, rows)
		switch stage, entered := m.Members[i].settle(); {
		case stage == plainMetric && entered:
			plain |= 1 << i
		case stage == adaptingMetric && usable(x, y):
			adapting |= 1 << i
			shares[columns][i], shares[rows][i] = smoothing/x, smoothing/y
		}
	}
	if adapting|plain == 0 {
		return
	}
	for _, s := range sides {
		blend := m.work[s]
		m.apply(backend.Multiply, blend, blend, m.unit[s])
		m.combine(blend, backend.All(1-smoothing), m.Extent[s], shares[s], blend)
		m.Map(backend.Map{
			Kind: backend.Clamp, Dst: m.Extent[s], A: blend, Skip: ^adapting,
			Alpha: backend.All(leastExtent), Beta: backend.All(math.MaxFloat64),
		})
		if plain != 0 {
			m.fill(m.Extent[s], 1, plain)
		}
	}
	m.derive(adapting | plain)
}
