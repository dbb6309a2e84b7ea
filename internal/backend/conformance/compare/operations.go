package compare

import (
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

var mapNames = [...]string{
	backend.Fill: "Fill", backend.Copy: "Copy", backend.Combine: "Combine", backend.Multiply: "Multiply",
	backend.Divide: "Divide", backend.Power: "Power", backend.Exp: "Exp", backend.Clamp: "Clamp",
	backend.Project: "Project", backend.Cone: "Cone", backend.Step: "Step", backend.Room: "Room",
}

func (s *script) folds() {
	for _, side := range sides {
		fold := func(name string, kind backend.MatVecKind, src backend.Pair, exponent float64) {
			s.MatVec(backend.MatVec{Kind: kind, Dst: s.out[side], Src: src[side.Other()], Exponent: exponent, Cutoff: exponent})
			s.observe("MatVec "+name, fmt.Sprintf("exponent or cutoff %v", exponent), s.out[side])
		}
		fold("Product", backend.Product, s.u, 0)
		fold("LogSum", backend.LogSum, s.u, 0)
		fold("LogSum", backend.LogSum, s.u, 0.6)
		fold("PatternSum", backend.PatternSum, s.u, 0.6)
		fold("MaxEntry", backend.MaxEntry, s.positive, 0)
		fold("PowerSum", backend.PowerSum, s.positive, 0)
		fold("PowerSum", backend.PowerSum, s.positive, 1)
		if s.c.Depth == Everything {
			fold("PowerSum", backend.PowerSum, s.u, 2)
			fold("PowerSum", backend.PowerSum, s.u, 0.7)
		}
	}
}

// newMap returns a map from u and v to out, with None for unused operands.
func (s *script) newMap(kind backend.ElementwiseKind, side backend.Side) backend.Elementwise {
	op := backend.Elementwise{Kind: kind, Dst: s.out[side], A: s.u[side], Alpha: s.scalars(0.2, 0.9), Beta: s.scalars(1, 1.5)}
	switch kind {
	case backend.Fill:
		op.A = backend.None
	case backend.Combine, backend.Multiply, backend.Divide, backend.Step:
		op.B = s.v[side]
	default:
	}
	return op
}

func (s *script) apply(op backend.Elementwise, detail string) {
	s.Elementwise(op)
	switch op.Kind {
	case backend.Fill, backend.Copy, backend.Clamp, backend.Project, backend.Cone:
		s.observeExact("Elementwise "+mapNames[op.Kind], detail, op.Dst)
	default:
		s.observe("Elementwise "+mapNames[op.Kind], detail, op.Dst)
	}
}

func (s *script) boundMaps() {
	for _, side := range sides {
		for _, kind := range []backend.ElementwiseKind{backend.Project, backend.Cone, backend.Step, backend.Room} {
			s.apply(s.newMap(kind, side), "random values")
		}
	}
}

func (s *script) plainMaps() {
	for _, side := range sides {
		// What Dst held before must not matter, even if it is NaN.
		s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: s.out[side], Alpha: backend.All(math.NaN())})
		for kind := backend.Fill; kind <= backend.Clamp; kind++ {
			s.apply(s.newMap(kind, side), "random values")
		}
		for _, exponent := range []float64{-1, -0.5, 0, 0.5, 1, 2} {
			op := backend.Elementwise{Kind: backend.Power, Dst: s.out[side], A: s.u[side], Alpha: backend.All(exponent)}
			s.apply(op, fmt.Sprintf("exponent %v", exponent))
		}
		s.apply(backend.Elementwise{
			Kind: backend.Clamp, Dst: s.out[side], A: side.Lower(), Alpha: backend.All(-0.1), Beta: backend.All(math.Inf(1)),
		}, "infinite values")
	}
}

// masks runs every map with some members skipped and Dst as an operand.
func (s *script) masks() {
	skips := []backend.Mask{0, 0x5555_5556, 0x8000_0032, 0, 0x0f0f_0f09}
	for _, side := range sides {
		for kind := backend.Fill; kind <= backend.Room; kind++ {
			op := s.newMap(kind, side)
			op.Skip = skips[(int(kind)+int(side))%len(skips)]
			if op.B != backend.None {
				s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: op.Dst, A: op.B})
				onB := op
				onB.B = op.Dst
				s.apply(onB, fmt.Sprintf("Dst = B, skipping %#x,", op.Skip))
			}
			s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: op.Dst, A: s.u[side]})
			if op.A != backend.None {
				op.A = op.Dst
			}
			s.apply(op, fmt.Sprintf("Dst = A, skipping %#x,", op.Skip))
		}
		s.apply(backend.Elementwise{Kind: backend.Multiply, Dst: s.out[side], A: s.out[side], B: s.out[side]}, "Dst = A = B")
		s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: s.out[side], Skip: math.MaxUint32})
		s.observe("Elementwise Fill", "skipping every member", s.out[side])
	}
}

func (s *script) recordScalars(operation, detail string, out *backend.Scalars) {
	s.record(operation, detail, func(member int) []float64 { return []float64{out[member]} })
}

func (s *script) norms() {
	for _, side := range sides {
		u, v, w := s.u[side], s.v[side], s.positive[side]
		for _, op := range []backend.Inner{
			{A: u, C: v},
			{A: u, B: v, C: u, D: v, Weight: backend.OverMetric},
			{A: u, B: w, C: v, Weight: backend.ByMetric},
			{A: w, C: v, D: u},
		} {
			out := backend.All(stale)
			s.Inner(op, &out)
			s.sync()
			s.recordScalars("Inner", fmt.Sprintf("%+v", op), &out)
		}
		out := backend.All(stale)
		s.Largest(u, &out)
		s.sync()
		s.recordScalars("Largest", sideNames[side], &out)
	}
}

// pointSums queues reductions of different points in the same vectors.
func (s *script) pointSums() {
	var (
		residuals  [backend.MaxWidth]backend.ResidualSums
		violations [2][backend.MaxWidth]backend.ViolationSums
		rays       [backend.MaxWidth]backend.RaySums
		trust      [backend.MaxWidth]backend.TrustSums
	)
	for member := range backend.MaxWidth {
		residuals[member].Objective, rays[member].Dual.Violation, trust[member].Gain[1] = stale, -stale, stale
	}
	z := s.setPoint(backend.Project, s.u)
	s.Residuals(z, &residuals)
	for _, side := range sides {
		s.Violations(backend.Violations{
			Z: z.Z[side], Product: z.Product[side], Size: s.positive[side], Floor: s.scalars(0.1, 1), Ceiling: s.scalars(0.5, 1),
		}, &violations[side])
	}
	s.Rays(s.setPoint(backend.Cone, s.v), &rays)
	s.TrustRegion(s.setPoint(backend.Project, s.v), s.scalars(0.5, 3), s.scalars(0.5, 3), &trust)
	s.sync()
	s.record("Residuals", "ResidualSums in field order", func(member int) []float64 {
		r := residuals[member]
		return []float64{
			r.Objective, r.PrimalResidual, r.RowObjective,
			r.Finite.Residual, r.Finite.Objective, r.Active.Residual, r.Active.Objective,
		}
	})
	s.record("Violations", "the columns' ViolationSums, then the rows'", func(member int) []float64 {
		c, r := violations[backend.Columns][member], violations[backend.Rows][member]
		return []float64{c.Finite.Priced, c.Finite.Largest, c.Active.Priced, c.Active.Largest, r.Finite.Priced, r.Finite.Largest}
	})
	s.record("Rays", "RaySums in field order", func(member int) []float64 {
		p, d := rays[member].Primal, rays[member].Dual
		return []float64{p.Objective, p.Magnitude, p.Violation, d.Objective, d.Magnitude, d.Violation}
	})
	s.record("TrustRegion", "TrustSums in field order", func(member int) []float64 {
		t := trust[member]
		return []float64{t.Free[0], t.Free[1], t.Held[0], t.Held[1], t.Gain[0], t.Gain[1]}
	})
}

// queue puts a long chain of dependent operations before one Sync.
func (s *script) queue() {
	x, y := s.out[backend.Columns], s.out[backend.Rows]
	s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: x, A: s.u[backend.Columns]})
	sums := make([][2]backend.Scalars, 10)
	for k := range sums {
		s.MatVec(backend.MatVec{Kind: backend.Product, Dst: y, Src: x})
		s.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: y, A: y, B: backend.RowMetric})
		s.Largest(y, &sums[k][0])
		s.Elementwise(backend.Elementwise{
			Kind: backend.Combine, Dst: x, A: x, B: s.v[backend.Columns], Alpha: s.scalars(-1, 1), Beta: s.scalars(-1, 1),
		})
		s.Inner(backend.Inner{A: x, C: x}, &sums[k][1])
	}
	s.sync()
	for k := range sums {
		s.recordScalars("Queue", fmt.Sprintf("Largest in round %d", k), &sums[k][0])
		s.recordScalars("Queue", fmt.Sprintf("Inner in round %d", k), &sums[k][1])
	}
}
