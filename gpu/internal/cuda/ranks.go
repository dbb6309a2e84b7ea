//go:build cuda

package cuda

import (
	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

// ghosts is what a rank needs to share the vectors of one side.
type ghosts struct {
	send matrix
	sent mirrored
	// received is pinned. operand holds a vector and then its ghosts, so that
	// the other vectors need no room for them.
	received []float64
	operand  driver.Ptr
}

// operand returns the address from which a fold reads op.Src. Among ranks it
// first exchanges the ghosts, which runs the queue.
func (g *gpu) operand(op backend.MatVec) driver.Ptr {
	if g.exchange == nil {
		return g.source(op.Src)
	}
	s, own := &g.sides[op.Src.Side], g.source(op.Src)
	g.queue.add(g.fold(op, s.ghosts.send, s.ghosts.sent.device, own)...)
	if len(s.ghosts.sent.host) > 0 {
		g.queue.add(download(s.ghosts.sent.host, s.ghosts.sent.device))
	}
	if g.flush() {
		g.err = g.exchange.Share(op.Src.Side, s.ghosts.sent.host, s.ghosts.received)
	}
	if len(s.ghosts.received) == 0 {
		return own
	}
	g.queue.add(
		copyOnDevice(s.ghosts.operand, own, s.elements),
		upload(s.ghosts.operand+driver.Ptr(8*s.elements), s.ghosts.received))
	return s.ghosts.operand
}

// productOperand is operand for a product.
func (g *gpu) productOperand(v backend.Vector) driver.Ptr { return g.operand(backend.MatVec{Src: v}) }

// rankPDHG makes the attempts one by one, since their sums must cross the ranks
// before they can be judged.
func (g *gpu) rankPDHG(op backend.PDHG) int {
	stepper := op.Steppers[0]
	for step := 0; step < op.Steps && g.ready(); step++ {
		steppers := &[backend.MaxWidth]backend.Stepper{stepper}
		y := g.productOperand(op.Z[backend.Rows])
		g.queue.add(g.pdhgColumns(op, y, y, g.stepperTable(steppers))...)
		trialX := g.productOperand(op.Trial[backend.Columns])
		size, accepted := backend.All(stepper.StepSize), false
		sums := g.reduction(3, 0, func(_ int, s []float64) { accepted = stepper.Decide(s[0], s[1], s[2], op.Constant) })
		g.queue.add(g.pdhgRows(op, trialX, g.stepperTable(steppers), judgedByHost, sums)...)
		if g.flush() && accepted {
			g.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: op.AX, A: op.TrialAX})
			for s, z := range op.Z {
				g.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: z, A: op.Trial[s]})
				g.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: op.Sum[s], A: op.Sum[s], B: z, Alpha: backend.All(1), Beta: size})
			}
		}
	}
	op.Steppers[0] = stepper
	return op.Steps
}
