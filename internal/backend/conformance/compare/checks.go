package compare

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

func (s *script) copyPair(dst, src backend.Pair) {
	for _, side := range sides {
		s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: dst[side], A: src[side]})
	}
}

// spoil fills vectors whose old values must not matter.
func (s *script) spoil(pairs ...backend.Pair) {
	for _, pair := range pairs {
		for _, v := range pair {
			s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: v, Alpha: backend.All(math.NaN())})
		}
	}
}

// measuredSteps takes a step as after a restart, and one as before a check.
func (s *script) measuredSteps() {
	s.copyPair(s.z, s.u)
	s.spoil(s.out, s.spare, s.product)
	for detail, op := range []backend.MeasuredStep{
		{AX: s.u[backend.Rows]},
		{Next: s.out, Move: s.spare, ATY: s.product[backend.Columns]},
	} {
		block := s.newHalpern(1 + detail)
		op.State, op.Anchor, op.SinceRestart, op.Tau, op.Sigma = block.State, block.Anchor, block.SinceRestart, block.Tau, block.Sigma
		sums := backend.StepSums{Interaction: backend.All(stale)}
		s.MeasuredStep(op, &sums)
		s.sync()
		s.record("MeasuredStep", "StepSums in field order", func(member int) []float64 {
			return []float64{sums.Move[0][member], sums.Move[1][member], sums.Interaction[member]}
		})
		s.observe("MeasuredStep", "State", s.z[:]...)
	}
	s.observe("MeasuredStep", "Next", s.out[:]...)
	s.observe("MeasuredStep", "Move", s.spare[:]...)
	s.observe("MeasuredStep", "ATY", s.product[backend.Columns])
}

// checks runs a Check with all of its parts, and one with none that it can do without.
func (s *script) checks() {
	for _, whole := range []bool{true, false} {
		op := backend.Check{Point: s.setPoint(backend.Project, s.u), Move: s.v[backend.Columns], Scratch: s.spare}
		if whole {
			op.Anchor, op.Unit = s.v, s.positive
			op.Strict = &backend.Strict{
				Floor: [2]backend.Scalars{s.scalars(0.1, 1), s.scalars(0.1, 1)}, Ceiling: [2]backend.Scalars{s.scalars(2, 9), s.scalars(2, 9)}, Rounding: 0.1,
			}
		}
		s.copyPair(s.product, s.positive)
		s.spoil(s.spare)
		var sums backend.CheckSums
		s.Check(op, &sums)
		s.sync()
		s.record("Check", "the interaction, and CheckSums in field order", func(m int) []float64 {
			r := sums.Residuals[m]
			values := []float64{
				sums.Interaction[m], r.Objective, r.PrimalResidual, r.RowObjective,
				r.Finite.Residual, r.Finite.Objective, r.Active.Residual, r.Active.Objective,
			}
			if !whole {
				return values
			}
			columns, rows := sums.Violations[backend.Columns][m], sums.Violations[backend.Rows][m]
			return append(values, columns.Finite.Priced, columns.Finite.Largest, columns.Active.Priced, columns.Active.Largest,
				rows.Finite.Priced, rows.Finite.Largest, sums.Moved[0][m], sums.Moved[1][m], sums.Size[0][m], sums.Size[1][m])
		})
		s.observe("Check", "Product", s.product[:]...)
	}
}

// restarts ends with a block of steps, which must see the new metrics.
func (s *script) restarts() {
	s.copyPair(s.product, s.positive)
	for _, op := range []backend.Restart{
		{Members: 0x5555_5555},
		{Members: 0x0f0f_0f0e, Estimate: s.product},
		{Members: 0xffff_fffb, Adapting: 0x3333_3333, Estimate: s.product},
	} {
		op.Z, op.State, op.Anchor = s.u, s.z, s.out
		s.copyPair(op.State, s.positive)
		s.copyPair(op.Anchor, s.v)
		if op.Estimate == s.product {
			op.Unit, op.Weights = s.positive, s.spare
			op.Keep, op.Least, op.Share = 0.6, 0.7, [2]backend.Scalars{s.scalars(0, 0.4), s.scalars(0, 0.4)}
		}
		s.Restart(op)
		for _, side := range sides {
			s.observeExact("Restart", "State", op.State[side])
			s.observeExact("Restart", "Anchor", op.Anchor[side])
		}
	}
	s.observe("Restart", "Estimate", s.product[:]...)
	s.observe("Restart", "Weights", s.spare[:]...)
	s.Precondition(backend.Precondition{Members: 0xffff_fffb, Weights: s.spare})
	s.observe("Precondition", "the metric", backend.ColMetric, backend.RowMetric)
	s.runHalpern(s.newHalpern(1), "in a new metric")
}
