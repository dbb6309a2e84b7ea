package conformance

import (
	"context"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// hostDevice opens the reference: the interface's doc comments as plain loops,
// one member at a time.
type hostDevice struct{}

type host struct {
	// by[s] has a row for each entry of side s.
	by      [2]lp.Matrix
	members []member
	// send and exchange are set only on a rank.
	send     [2]lp.Matrix
	exchange backend.Exchange
	err      error
}

// member holds one member's vectors.
type member map[backend.Vector][]float64

func (hostDevice) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	h := &host{by: [2]lp.Matrix{spec.A.Transpose(), cloneMatrix(spec.A)}}
	if r := spec.Ranks; r != nil {
		h.by[backend.Columns], h.exchange = cloneMatrix(r.AT), r.Exchange
		h.send = [2]lp.Matrix{cloneMatrix(r.Send[0]), cloneMatrix(r.Send[1])}
	}
	for range min(spec.Members, backend.MaxWidth) {
		m := member{}
		for _, side := range sides {
			for index := range spec.Vectors.Count(side) {
				m[backend.Vector{Side: side, Index: index + 1}] = make([]float64, spec.Size(side))
			}
		}
		h.members = append(h.members, m)
	}
	return h, nil
}

var sides = [2]backend.Side{backend.Columns, backend.Rows}

func cloneMatrix(a *lp.Matrix) lp.Matrix {
	b := *a
	b.RowStart, b.ColIndex, b.Values = slices.Clone(a.RowStart), slices.Clone(a.ColIndex), slices.Clone(a.Values)
	return b
}

func (h *host) Info() backend.Info { return backend.Info{Name: "cpu", Width: len(h.members)} }
func (h *host) Sync() error        { return h.err }
func (h *host) Close() error       { return nil }

func (h *host) Restrict(backend.Pair) backend.Restricted { return nil }

func (h *host) Write(v backend.Vector, member int, values []float64) {
	copy(h.members[member][v], values)
}
func (*host) Discard(backend.Vector) {}

func (h *host) Read(v backend.Vector, member int, values []float64) {
	copy(values, h.members[member][v])
}

// at returns an entry of a vector, or 0 for None.
func (m member) at(v backend.Vector, i int) float64 {
	if v == backend.None {
		return 0
	}
	return m[v][i]
}

func (m member) bounds(side backend.Side, i int) (lower, upper float64) {
	return m[side.Lower()][i], m[side.Upper()][i]
}

func finite(v float64) bool { return !math.IsInf(v, 0) }

// priced returns the multiplier and its product with the bound that its sign
// calls on, or zeros if that bound is infinite.
func priced(multiplier, lower, upper float64) (allowed, term float64) {
	switch {
	case multiplier > 0 && finite(lower):
		return multiplier, multiplier * lower
	case multiplier < 0 && finite(upper):
		return multiplier, multiplier * upper
	}
	return 0, 0
}

// receding returns a direction, or 0 if it heads for a finite bound.
func receding(direction, lower, upper float64) float64 {
	if direction < 0 && finite(lower) || direction > 0 && finite(upper) {
		return 0
	}
	return direction
}

func (m member) step(side backend.Side, i int, from, product, length float64) float64 {
	lower, upper := m.bounds(side, i)
	length *= m[side.Metric()][i]
	if side == backend.Columns {
		return min(max(from-length*(m[backend.Cost][i]-product), lower), upper)
	}
	return min(max(0, from+length*(lower-product)), from+length*(upper-product))
}

func (h *host) Elementwise(op backend.Elementwise) {
	for k, m := range h.members {
		if op.Skip.Has(k) {
			continue
		}
		for i := range m[op.Dst] {
			m[op.Dst][i] = m.mapped(&op, i, op.Alpha[k], op.Beta[k])
		}
	}
}

func (m member) mapped(op *backend.Elementwise, i int, alpha, beta float64) float64 {
	side, a, b := op.Dst.Side, m.at(op.A, i), m.at(op.B, i)
	lower, upper := m.bounds(side, i)
	switch op.Kind {
	case backend.Fill:
		return alpha
	case backend.Copy:
		return a
	case backend.Combine:
		return alpha*a + beta*b
	case backend.Multiply:
		return a * b
	case backend.Divide:
		if b == 0 {
			return a
		}
		return a / b
	case backend.Power:
		return math.Pow(math.Abs(a), alpha)
	case backend.Exp:
		return math.Exp(alpha * a)
	case backend.Clamp:
		return min(max(a, alpha), beta)
	case backend.Room:
		return min(math.Abs(a), a-lower, upper-a) + alpha*math.Abs(a)
	case backend.Project, backend.Cone:
		if side == backend.Rows {
			allowed, _ := priced(a, lower, upper)
			return allowed
		}
		if op.Kind == backend.Cone {
			return receding(a, lower, upper)
		}
		return min(max(a, lower), upper)
	default:
		return m.step(side, i, a, b, alpha)
	}
}

func (h *host) MatVec(op backend.MatVec) {
	for _, m := range h.members {
		m[op.Dst] = h.fold(op, op.Dst.Side, m[op.Src])
	}
}

func (h *host) product(side backend.Side, src []float64) []float64 {
	return h.fold(backend.MatVec{Kind: backend.Product}, side, src)
}

// fold returns a new vector on the given side.
func (h *host) fold(op backend.MatVec, side backend.Side, src []float64) []float64 {
	if h.exchange != nil {
		ghosts := make([]float64, h.by[side].Cols-len(src))
		h.fail(h.exchange.Share(side.Other(), foldRows(op, &h.send[side.Other()], src), ghosts))
		src = slices.Concat(src, ghosts)
	}
	return foldRows(op, &h.by[side], src)
}

func foldRows(op backend.MatVec, matrix *lp.Matrix, src []float64) []float64 {
	dst := make([]float64, matrix.Rows)
	for i := range dst {
		cols, values := matrix.Row(i)
		for k, a := range values {
			if a == 0 {
				continue
			}
			switch v := src[cols[k]]; op.Kind {
			case backend.Product:
				dst[i] += a * v
			case backend.PowerSum:
				dst[i] += math.Pow(math.Abs(a), op.Exponent) * v
			case backend.LogSum:
				if dst[i] += v; math.Abs(a) >= op.Cutoff {
					dst[i] += math.Log(math.Abs(a))
				}
			case backend.PatternSum:
				if math.Abs(a) >= op.Cutoff {
					dst[i] += v
				}
			case backend.MaxEntry:
				dst[i] = max(dst[i], math.Abs(a)*v)
			}
		}
	}
	return dst
}

func (h *host) fail(err error) {
	if h.err == nil {
		h.err = err
	}
}

func (h *host) Halpern(op backend.Halpern) int {
	for k, m := range h.members {
		reflected, y := m[op.State[backend.Columns]], m[op.State[backend.Rows]]
		x0, y0 := m[op.Anchor[backend.Columns]], m[op.Anchor[backend.Rows]]
		for step := range op.Steps {
			count := op.SinceRestart[k] + float64(step)
			w := count / (count + 1)
			for j, aty := range h.product(backend.Columns, y) {
				x := w*reflected[j] + (1-w)*x0[j]
				reflected[j] = 2*m.step(backend.Columns, j, x, aty, op.Tau[k]) - x
			}
			w = (count + 1) / (count + 2)
			for i, ax := range h.product(backend.Rows, reflected) {
				y[i] = w*(2*m.step(backend.Rows, i, y[i], ax, op.Sigma[k])-y[i]) + (1-w)*y0[i]
			}
		}
	}
	return op.Steps
}

func (h *host) PDHG(op backend.PDHG) int {
	for k, m := range h.members {
		for range op.Steps {
			h.attempt(&op, m, &op.Steppers[k])
		}
	}
	return op.Steps
}

func (h *host) attempt(op *backend.PDHG, m member, stepper *backend.Stepper) {
	size := stepper.StepSize
	x, y, ax := m[op.Z[backend.Columns]], m[op.Z[backend.Rows]], m[op.AX]
	nextX, nextY := m[op.Trial[backend.Columns]], m[op.Trial[backend.Rows]]
	var moveX, moveY, interaction float64
	for j, aty := range h.product(backend.Columns, y) {
		nextX[j] = m.step(backend.Columns, j, x[j], aty, size/stepper.PrimalWeight)
		moveX += square(nextX[j]-x[j]) / m[backend.ColMetric][j]
	}
	nextAX := h.product(backend.Rows, nextX)
	for i := range y {
		nextY[i] = m.step(backend.Rows, i, y[i], 2*nextAX[i]-ax[i], size*stepper.PrimalWeight)
		moveY += square(nextY[i]-y[i]) / m[backend.RowMetric][i]
		interaction += (nextY[i] - y[i]) * (nextAX[i] - ax[i])
	}
	h.reduce([]*float64{&moveX, &moveY, &interaction})
	if !stepper.Decide(moveX, moveY, interaction, op.Constant) {
		return
	}
	copy(ax, nextAX)
	for _, side := range sides {
		for i, v := range m[op.Trial[side]] {
			m[op.Z[side]][i] = v
			m[op.Sum[side]][i] += size * v
		}
	}
}

func square(v float64) float64 { return v * v }
