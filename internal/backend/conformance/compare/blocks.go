package compare

import (
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

func always() bool { return true }

func (s *script) newHalpern(steps int) backend.Halpern {
	op := backend.Halpern{
		Steps: steps, State: s.z, Anchor: s.v,
		SinceRestart: s.scalars(0, 30), Tau: s.scalars(0.5, 1), Sigma: s.scalars(0.5, 1),
	}
	for member, count := range op.SinceRestart {
		op.SinceRestart[member] = math.Floor(count) * float64((member+steps)%3)
	}
	return op
}

// checkSteps fails the script unless a block took the steps that it should.
func (s *script) checkSteps(taken, asked int, hurried bool) {
	if s.err == nil && taken != asked && (!hurried || taken < 0 || taken > asked) {
		s.sync()
		if s.err == nil {
			s.err = fmt.Errorf("a block of %d steps reports %d", asked, taken)
		}
	}
}

// runHalpern takes all the steps of op, in two blocks if the first is cut short.
func (s *script) runHalpern(op backend.Halpern, detail string) {
	taken := s.Halpern(op)
	s.checkSteps(taken, op.Steps, op.Hurry != nil)
	if taken < op.Steps {
		op.Steps, op.Hurry = op.Steps-taken, nil
		for member := range op.SinceRestart {
			op.SinceRestart[member] += float64(taken)
		}
		s.checkSteps(s.Halpern(op), op.Steps, false)
	}
	s.observe("Halpern", detail, op.State[:]...)
}

func (s *script) halpern() {
	for _, side := range sides {
		s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: s.z[side], A: s.u[side]})
	}
	s.runHalpern(s.newHalpern(3), "3 steps")
}

// modelChange alters what a backend may have cached for its blocks.
type modelChange struct {
	name  string
	apply func()
}

func (s *script) modelChanges() []modelChange {
	each := func(op func(side backend.Side)) func() {
		return func() { op(backend.Columns); op(backend.Rows) }
	}
	return []modelChange{
		{"new scalars", func() {}},
		{"bounds written alike", func() { s.writeModel(Lower, Upper) }},
		{"bounds filled", each(func(side backend.Side) {
			s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: side.Lower(), Alpha: s.scalars(-1, -0.5)})
			s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: side.Upper(), Alpha: s.scalars(0.5, 1), Skip: 0b100})
		})},
		{"model written anew", func() { s.writeModel(Mixed, Mixed) }},
		{"metrics and costs mapped", each(func(side backend.Side) {
			s.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: side.Metric(), A: side.Metric(), B: s.positive[side]})
			s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: backend.Cost, Alpha: s.scalars(-1, 1)})
		})},
		{"costs folded", func() { s.MatVec(backend.MatVec{Kind: backend.Product, Dst: backend.Cost, Src: backend.RowMetric}) }},
	}
}

func (s *script) repeatedHalpern() {
	s.halpern()
	for _, change := range s.modelChanges() {
		change.apply()
		s.runHalpern(s.newHalpern(3), change.name)
	}
	s.runHalpern(s.newHalpern(1), "1 step")
	s.runHalpern(s.newHalpern(20), "20 steps")

	hurried := s.newHalpern(4)
	hurried.Hurry = always
	s.runHalpern(hurried, "hurried")

	s.checkSteps(s.Halpern(s.newHalpern(2)), 2, false)
	s.runHalpern(s.newHalpern(2), "two blocks in one queue")

	other := s.newHalpern(3)
	other.State, other.Anchor = s.out, s.u
	s.setPoint(backend.Project, s.v)
	for _, side := range sides {
		s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: s.out[side], A: s.z[side]})
	}
	s.runHalpern(other, "other vectors")
}

// newPDHG starts from a projection of u, with NaN in the scratch space.
func (s *script) newPDHG(steps int, constant bool) backend.PDHG {
	s.setPoint(backend.Project, s.u)
	for _, side := range sides {
		s.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: s.out[side], A: s.v[side]})
		s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: s.spare[side], Alpha: backend.All(math.NaN())})
	}
	s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: s.trialAX, Alpha: backend.All(math.NaN())})
	op := backend.PDHG{
		Steps: steps, Z: s.z, AX: s.product[backend.Rows], Sum: s.out, Trial: s.spare, TrialAX: s.trialAX,
		Constant: constant, Steppers: new([backend.MaxWidth]backend.Stepper),
	}
	sizes, weights := s.scalars(0.4, 0.9), s.scalars(0.5, 2)
	for member := range s.width {
		// The even members start too long, so some reject while the odd accept. A
		// far longer step may be accepted, and then magnifies rounding errors.
		if !constant && member%2 == 0 {
			sizes[member] *= 16
		}
		op.Steppers[member] = backend.Stepper{
			StepSize: sizes[member], PrimalWeight: weights[member],
			Attempts: float64(3 * member), Accepted: float64(member), StepSizeSum: float64(member) / 4,
		}
	}
	return op
}

// runPDHG makes all the attempts of op, in two blocks if the first is cut short.
func (s *script) runPDHG(op backend.PDHG, detail string) {
	taken := s.PDHG(op)
	s.checkSteps(taken, op.Steps, op.Hurry != nil)
	s.sync()
	if taken < op.Steps {
		op.Steps, op.Hurry = op.Steps-taken, nil
		s.checkSteps(s.PDHG(op), op.Steps, false)
		s.sync()
	}
	name := "PDHG adaptive"
	if op.Constant {
		name = "PDHG constant"
	}
	s.record(name, detail+", Stepper in field order", func(member int) []float64 {
		t := op.Steppers[member]
		return []float64{t.StepSize, t.PrimalWeight, t.Attempts, t.Accepted, t.StepSizeSum}
	})
	s.observe(name, detail+", Z", op.Z[:]...)
	s.observe(name, detail+", AX", op.AX)
	s.observe(name, detail+", Sum", op.Sum[:]...)
}

func (s *script) pdhg() {
	// With every column fixed the interaction is rounding noise, which may or
	// may not be zero, so adaptive sizes cannot be compared.
	s.runPDHG(s.newPDHG(4, s.c.ColBounds == Fixed), "4 attempts")
}

func (s *script) repeatedPDHG() {
	for k, change := range s.modelChanges() {
		change.apply()
		s.runPDHG(s.newPDHG(3, k%3 == 2), change.name)
	}
	op := s.newPDHG(1, false)
	s.runPDHG(op, "1 attempt")
	op.Steps = 9
	s.runPDHG(op, "9 further attempts")
	op.Steps, op.Hurry = 3, always
	s.runPDHG(op, "hurried")

	op = s.newPDHG(2, true)
	op.Sum, op.Z = op.Z, op.Sum
	s.MatVec(backend.MatVec{Kind: backend.Product, Dst: op.AX, Src: op.Z[backend.Columns]})
	s.runPDHG(op, "other vectors")
}
