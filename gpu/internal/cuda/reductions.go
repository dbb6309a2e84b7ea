//go:build cuda

package cuda

import (
	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

// The numbers of totals in kernels/measure.cuh, which also gives their order.
const (
	residualTotals                   = 7
	violationTotals, violationMaxima = 4, 2
	// mostTotals is the most of any kernel.
	mostTotals = checkTotals
)

func residualSums(t []float64) backend.ResidualSums {
	return backend.ResidualSums{
		Objective: t[0], PrimalResidual: t[1], RowObjective: t[2],
		Finite: backend.ReducedCostSums{Residual: t[3], Objective: t[4]},
		Active: backend.ReducedCostSums{Residual: t[5], Objective: t[6]},
	}
}

func violationSums(t []float64) backend.ViolationSums {
	return backend.ViolationSums{
		Finite: backend.Violation{Priced: t[0], Largest: t[2]}, Active: backend.Violation{Priced: t[1], Largest: t[3]},
	}
}

// reduction returns the address for a kernel's table of sums and then maxima.
// Once the queue has run, deliver gets each member's column.
func (g *gpu) reduction(sums, maxima int, deliver func(member int, totals []float64)) driver.Ptr {
	result := g.results.take((sums + maxima) << g.shift)
	g.deliveries = append(g.deliveries, func() error {
		totals := make([]float64, sums+maxima)
		for member := range g.width() {
			for i := range totals {
				totals[i] = result.host[i<<g.shift+member]
			}
			if g.exchange != nil {
				if err := g.exchange.Reduce(totals[:sums], totals[sums:]); err != nil {
					return err
				}
			}
			deliver(member, totals)
		}
		return nil
	})
	return result.device
}

// reduce queues a kernel of kernels/measure.cuh.
func (g *gpu) reduce(k *kernel, elements int, result driver.Ptr, args ...any) {
	g.queue.add(k.over(elements, append(args, g.shift, g.partials, g.ticket, result)...))
}

// reducePoint is reduce for a kernel that reads both sides of a point.
func (g *gpu) reducePoint(k *kernel, z backend.Point, result driver.Ptr, further ...any) {
	var args []any
	for s, side := range g.sides {
		args = append(args, g.model(backend.Side(s)), side.elements, g.source(z.Z[s]), g.source(z.Product[s]))
	}
	g.reduce(k, max(g.sides[0].elements, g.sides[1].elements), result, append(args, further...)...)
}

func (g *gpu) Inner(op backend.Inner, out *backend.Scalars) {
	if !g.ready() {
		return
	}
	n := g.sides[op.A.Side].elements
	g.reduce(&g.kernels.inner, n, g.reduction(1, 0, func(member int, t []float64) { out[member] = t[0] }),
		g.model(op.A.Side), n, g.source(op.A), g.source(op.B), g.source(op.C), g.source(op.D), int(op.Weight))
}

func (g *gpu) Largest(v backend.Vector, out *backend.Scalars) {
	if !g.ready() {
		return
	}
	n := g.sides[v.Side].elements
	g.reduce(&g.kernels.largest, n, g.reduction(0, 1, func(member int, t []float64) { out[member] = t[0] }), n, g.source(v))
}

func (g *gpu) Residuals(z backend.Point, out *[backend.MaxWidth]backend.ResidualSums) {
	if !g.ready() {
		return
	}
	g.reducePoint(&g.kernels.residuals, z, g.reduction(residualTotals, 0, func(member int, t []float64) { out[member] = residualSums(t) }))
}

func (g *gpu) Violations(op backend.Violations, out *[backend.MaxWidth]backend.ViolationSums) {
	if !g.ready() {
		return
	}
	side, n := op.Z.Side, g.sides[op.Z.Side].elements
	g.reduce(&g.kernels.violations, n, g.reduction(violationTotals-violationMaxima, violationMaxima, func(member int, t []float64) {
		out[member] = violationSums(t)
	}), g.model(side), n, int(side), g.source(op.Z), g.source(op.Product), g.source(op.Size), g.scalars(&op.Floor, &op.Ceiling))
}

func (g *gpu) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	if !g.ready() {
		return
	}
	g.reducePoint(&g.kernels.rays, z, g.reduction(4, 2, func(member int, t []float64) {
		out[member] = backend.RaySums{
			Primal: backend.RayQuality{Objective: t[0], Magnitude: t[1], Violation: t[4]},
			Dual:   backend.RayQuality{Objective: t[2], Magnitude: t[3], Violation: t[5]},
		}
	}))
}

func (g *gpu) TrustRegion(z backend.Point, tau, sigma backend.Scalars, out *[backend.MaxWidth]backend.TrustSums) {
	if !g.ready() {
		return
	}
	g.reducePoint(&g.kernels.trustRegion, z, g.reduction(6, 0, func(member int, t []float64) {
		out[member] = backend.TrustSums{Free: [2]float64(t), Held: [2]float64(t[2:]), Gain: [2]float64(t[4:])}
	}), g.scalars(&tau, &sigma))
}
