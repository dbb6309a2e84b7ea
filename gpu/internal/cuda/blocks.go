//go:build cuda

package cuda

import (
	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

const (
	// graphSteps is the most steps in one graph.
	graphSteps = 1024
	// patientBytes is about a second of a GPU's memory traffic.
	patientBytes = 1 << 40
)

// The values of Judging in kernels/pdhg.cuh.
const (
	judgedAdaptively = iota
	judgedConstant
	judgedByHost
)

// inParts calls queueSteps for runs of the steps, and returns how many were
// taken. Only a block that is very long, or lasts seconds, has several runs.
func (g *gpu) inParts(steps int, hurry func() bool, queueSteps func(first, n int)) int {
	part := graphSteps
	if hurry != nil {
		stepBytes := int64(1)
		for _, s := range g.sides {
			stepBytes += s.matrix.bytes + 8*8*int64(s.elements) // about 8 passes over a vector
		}
		part = int(max(1, min(graphSteps, g.patience/stepBytes)))
	}
	for first := 0; first < steps && g.ready(); first += part {
		if first > 0 && (!g.flush() || hurry != nil && hurry()) {
			return first
		}
		g.alignForBlock()
		queueSteps(first, min(part, steps-first))
	}
	return steps
}

// summarise brings the summaries of the model up to date.
func (g *gpu) summarise() {
	for i := range g.sides {
		s, which := &g.sides[i], backend.Side(i)
		if m := s.matrix; !s.summarised && m.tiles > 0 {
			g.queue.add(g.kernels.summarise.overTiles(m.tiles,
				m.at, m.tiles, g.shift, g.model(which), s.elements, s.summaries, modelVectors(which)))
		}
		s.summarised = true
	}
}

// halfStep returns the launch of a kernel that passes over one side's matrix
// and model.
func (g *gpu) halfStep(k *kernel, which backend.Side, args ...any) command {
	s := &g.sides[which]
	common := []any{s.matrix.at, s.matrix.tiles, g.shift, g.model(which), s.elements, s.summaries}
	return k.overTiles(s.matrix.tiles, append(common, args...)...)
}

func (g *gpu) Halpern(op backend.Halpern) int {
	g.summarise()
	scalarsAt := func(step int) driver.Ptr {
		count := op.SinceRestart
		for member := range count {
			count[member] += float64(step)
		}
		return g.scalars(&count, &op.Tau, &op.Sigma)
	}
	half := func(s backend.Side, operand, scalars driver.Ptr) []command {
		step := g.halfStep(g.kernels.halpern[s].forWidth(g.shift), s, operand, g.target(op.State[s]), g.source(op.Anchor[s]), scalars)
		step.counted = true
		return append(g.foldPieces(backend.MatVec{}, g.sides[s].matrix, operand), step)
	}
	if g.exchange != nil {
		for step := 0; step < op.Steps && g.ready(); step++ {
			for _, s := range []backend.Side{backend.Columns, backend.Rows} {
				operand := g.productOperand(op.State[s.Other()])
				g.queue.add(half(s, operand, scalarsAt(step))...)
			}
		}
		return op.Steps
	}
	return g.inParts(op.Steps, op.Hurry, func(first, n int) {
		scalars := scalarsAt(first)
		g.queue.repeat(n, append(
			half(backend.Columns, g.source(op.State[backend.Rows]), scalars),
			half(backend.Rows, g.source(op.State[backend.Columns]), scalars)...))
	})
}

func (g *gpu) PDHG(op backend.PDHG) int {
	g.summarise()
	if g.exchange != nil {
		return g.rankPDHG(op)
	}
	judging := judgedAdaptively
	if op.Constant {
		judging = judgedConstant
	}
	return g.inParts(op.Steps, op.Hurry, func(_, n int) {
		table := g.stepperTable(op.Steppers)
		g.queue.repeat(n, append(
			g.pdhgColumns(op, g.source(op.Z[backend.Rows]), g.source(op.Trial[backend.Rows]), table),
			g.pdhgRows(op, g.source(op.Trial[backend.Columns]), table, judging, 0)...))
		commit := func(z, trial, sum backend.Vector) command {
			n := g.sides[z.Side].elements
			return g.kernels.pdhgCommit.over(n, n, g.shift, g.target(z), g.source(trial), g.source(sum), table)
		}
		result := g.reduction(stepperFields, 0, func(member int, s []float64) {
			op.Steppers[member] = backend.Stepper{StepSize: s[0], PrimalWeight: s[1], Attempts: s[2], Accepted: s[3], StepSizeSum: s[4]}
		})
		g.queue.add(
			commit(op.Z[backend.Columns], op.Trial[backend.Columns], op.Sum[backend.Columns]),
			commit(op.Z[backend.Rows], op.Trial[backend.Rows], op.Sum[backend.Rows]),
			commit(op.AX, op.TrialAX, backend.None),
			copyOnDevice(result, table, stepperFields<<g.shift))
	})
}

const stepperFields = 5

// stepperTable puts the rows of StepperScalar in kernels/pdhg.cuh among the
// inputs, with nothing pending, and returns their address.
func (g *gpu) stepperTable(steppers *[backend.MaxWidth]backend.Stepper) driver.Ptr {
	var size, weight, attempts, accepted, sizeSum, zero backend.Scalars
	for m, s := range steppers {
		size[m], weight[m], attempts[m], accepted[m], sizeSum[m] = s.StepSize, s.PrimalWeight, s.Attempts, s.Accepted, s.StepSizeSum
	}
	return g.scalars(&size, &weight, &attempts, &accepted, &sizeSum, &zero, &zero)
}

// pdhgColumns returns the first half of an attempt.
func (g *gpu) pdhgColumns(op backend.PDHG, y, trialY, table driver.Ptr) (commands []command) {
	const s = backend.Columns
	if m := g.sides[s].matrix; m.pieces > 0 {
		commands = append(commands,
			g.kernels.pdhgPieces.overTiles(m.pieces, m.at, m.tiles, m.tiles+m.pieces, g.shift, m.sums(), y, trialY, table))
	}
	return append(commands, g.halfStep(&g.kernels.pdhgColumns, s,
		y, trialY, g.target(op.Z[s]), g.target(op.Trial[s]), g.target(op.Sum[s]), table, g.moves))
}

// pdhgRows returns the second half of an attempt.
func (g *gpu) pdhgRows(op backend.PDHG, trialX, table driver.Ptr, judging int, sums driver.Ptr) []command {
	const s = backend.Rows
	columnBlocks := g.halfStep(&g.kernels.pdhgColumns, backend.Columns).blocks
	return append(g.foldPieces(backend.MatVec{}, g.sides[s].matrix, trialX), g.halfStep(&g.kernels.pdhgRows, s,
		trialX, g.target(op.Z[s]), g.target(op.Trial[s]), g.target(op.Sum[s]), g.target(op.AX), g.target(op.TrialAX),
		table, g.moves, columnBlocks, judging, g.partials, g.ticket, sums))
}
