package conformance

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// reduce combines sums and maxima over the ranks, if there are any.
func (h *host) reduce(sums []*float64, maxima ...*float64) {
	if h.exchange == nil {
		return
	}
	all := append(sums, maxima...)
	values := make([]float64, len(all))
	for k, v := range all {
		values[k] = *v
	}
	h.fail(h.exchange.Reduce(values[:len(sums)], values[len(sums):]))
	for k, v := range all {
		*v = values[k]
	}
}

func (h *host) Inner(op backend.Inner, out *backend.Scalars) {
	for k, m := range h.members {
		out[k] = 0
		for i, metric := range m[op.A.Side.Metric()] {
			weight := [...]float64{backend.Unweighted: 1, backend.ByMetric: metric, backend.OverMetric: 1 / metric}[op.Weight]
			out[k] += (m.at(op.A, i) - m.at(op.B, i)) * (m.at(op.C, i) - m.at(op.D, i)) * weight
		}
		h.reduce([]*float64{&out[k]})
	}
}

func (h *host) Largest(v backend.Vector, out *backend.Scalars) {
	for k, m := range h.members {
		out[k] = 0
		for _, value := range m[v] {
			out[k] = max(out[k], math.Abs(value))
		}
		h.reduce(nil, &out[k])
	}
}

func (m member) point(z backend.Point) (x, y, aty, ax []float64) {
	return m[z.Z[backend.Columns]], m[z.Z[backend.Rows]], m[z.Product[backend.Columns]], m[z.Product[backend.Rows]]
}

func (h *host) Residuals(z backend.Point, out *[backend.MaxWidth]backend.ResidualSums) {
	for k, m := range h.members {
		var s backend.ResidualSums
		x, y, aty, ax := m.point(z)
		for j, cost := range m[backend.Cost] {
			s.Objective += cost * x[j]
			lower, upper := m.bounds(backend.Columns, j)
			g := cost - aty[j]
			r, term := priced(g, lower, upper)
			s.Finite.Residual += square(g - r)
			s.Finite.Objective += term
			if g > 0 && x[j] != lower || g < 0 && x[j] != upper {
				r, term = 0, 0
			}
			s.Active.Residual += square(g - r)
			s.Active.Objective += term
		}
		for i := range y {
			lower, upper := m.bounds(backend.Rows, i)
			s.PrimalResidual += square(ax[i] - min(max(ax[i], lower), upper))
			_, term := priced(y[i], lower, upper)
			s.RowObjective += term
		}
		h.reduce([]*float64{
			&s.Objective, &s.PrimalResidual, &s.RowObjective,
			&s.Finite.Residual, &s.Finite.Objective, &s.Active.Residual, &s.Active.Objective,
		})
		out[k] = s
	}
}

func (h *host) Violations(op backend.Violations, out *[backend.MaxWidth]backend.ViolationSums) {
	for k, m := range h.members {
		var s backend.ViolationSums
		for i, z := range m[op.Z] {
			lower, upper := m.bounds(op.Z.Side, i)
			product, size := m[op.Product][i], op.Floor[k]+min(m[op.Size][i], op.Ceiling[k])
			add := func(to *backend.Violation, v float64) {
				to.Priced, to.Largest = to.Priced+math.Abs(z*v), max(to.Largest, math.Abs(v)/size)
			}
			if op.Z.Side == backend.Rows {
				add(&s.Finite, product-min(max(product, lower), upper))
				continue
			}
			g := m[backend.Cost][i] - product
			size += math.Abs(m[backend.Cost][i])
			r, _ := priced(g, lower, upper)
			if add(&s.Finite, g-r); g > 0 && z != lower || g < 0 && z != upper {
				add(&s.Active, g)
			}
		}
		h.reduce([]*float64{&s.Finite.Priced, &s.Active.Priced}, &s.Finite.Largest, &s.Active.Largest)
		out[k] = s
	}
}

func (h *host) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	add := func(q *backend.RayQuality, term, violation float64) {
		q.Objective += term
		q.Magnitude += math.Abs(term)
		q.Violation = max(q.Violation, math.Abs(violation))
	}
	for k, m := range h.members {
		var p, d backend.RayQuality
		x, y, aty, ax := m.point(z)
		for j, cost := range m[backend.Cost] {
			add(&p, -cost*x[j], 0)
			lower, upper := m.bounds(backend.Columns, j)
			allowed, term := priced(-aty[j], lower, upper)
			add(&d, term, -aty[j]-allowed)
		}
		for i := range y {
			lower, upper := m.bounds(backend.Rows, i)
			add(&p, 0, ax[i]-receding(ax[i], lower, upper))
			_, term := priced(y[i], lower, upper)
			add(&d, term, 0)
		}
		h.reduce([]*float64{&p.Objective, &p.Magnitude, &d.Objective, &d.Magnitude}, &p.Violation, &d.Violation)
		out[k] = backend.RaySums{Primal: p, Dual: d}
	}
}

func (h *host) TrustRegion(z backend.Point, tau, sigma backend.Scalars, out *[backend.MaxWidth]backend.TrustSums) {
	for k, m := range h.members {
		var s backend.TrustSums
		addMove := func(side backend.Side, i int, move float64, held bool) {
			sums := &s.Free
			if held {
				sums = &s.Held
			}
			sums[side] += square(move) / m[side.Metric()][i]
		}
		x, y, aty, ax := m.point(z)
		for j, cost := range m[backend.Cost] {
			lower, upper := m.bounds(backend.Columns, j)
			next := m.step(backend.Columns, j, x[j], aty[j], tau[k])
			addMove(backend.Columns, j, next-x[j], next == lower || next == upper)
			s.Gain[backend.Columns] += (cost - aty[j]) * (x[j] - next)
		}
		for i := range y {
			lower, upper := m.bounds(backend.Rows, i)
			next := m.step(backend.Rows, i, y[i], ax[i], sigma[k])
			addMove(backend.Rows, i, next-y[i], next == 0)
			if change := max(next, 0) - max(y[i], 0); change != 0 {
				s.Gain[backend.Rows] += change * (lower - ax[i])
			}
			if change := min(next, 0) - min(y[i], 0); change != 0 {
				s.Gain[backend.Rows] += change * (upper - ax[i])
			}
		}
		h.reduce([]*float64{&s.Free[0], &s.Free[1], &s.Held[0], &s.Held[1], &s.Gain[0], &s.Gain[1]})
		out[k] = s
	}
}
