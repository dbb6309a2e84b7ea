//go:build cuda

package cuda

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"time"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

const (
	measuredSteps = 100
	// measuringTime lets the GPU's clocks rise.
	measuringTime = 300 * time.Millisecond
)

// Count returns the number of GPUs, or an error that says why there is none.
func Count() (int, error) { return driver.Count() }

// Inspect calls f with the GPU's properties, or returns the reason why it cannot
// be used. It holds the context and the kernels meanwhile, which would otherwise
// be made anew for each backend that f opens.
func (d Device) Inspect(f func(Hardware) error) error {
	s := d.join()
	if err := s.wait(context.Background()); err != nil {
		return cmp.Or(err, s.leave())
	}
	h := s.context.Device
	err := f(Hardware{
		Name: h.Name, Major: h.Major, Minor: h.Minor, Multiprocessors: h.Multiprocessors, Driver: h.DriverVersion,
		Memory: h.Memory, L2Bytes: h.L2Bytes, Bandwidth: h.Bandwidth,
	})
	return cmp.Or(err, s.leave())
}

// Measure times Halpern iterations on a model, and takes its fastest block.
func (d Device) Measure(ctx context.Context, p *lp.Problem) (speed Speed, err error) {
	g, block, err := d.openModel(ctx, p, backend.Vectors{})
	if err != nil {
		return Speed{}, err
	}
	defer func() { err = cmp.Or(err, g.Close()) }()
	speed = Speed{g.traffic(p.A.Nonzeros()), math.Inf(1)}
	block.Steps = measuredSteps
	// The third block is the first to find its graph built.
	for blocks, first := 0, time.Now(); blocks < 3 || time.Since(first) < measuringTime; blocks++ {
		start := time.Now()
		g.Halpern(block)
		if err := cmp.Or(g.Sync(), ctx.Err()); err != nil {
			return Speed{}, err
		}
		speed.Seconds = min(speed.Seconds, time.Since(start).Seconds()/measuredSteps)
	}
	return speed, nil
}

// openModel uploads a model, and returns a block that is stable on it.
func (d Device) openModel(ctx context.Context, p *lp.Problem, further backend.Vectors) (*gpu, backend.Halpern, error) {
	spec := backend.Spec{A: &p.A, Members: 1, Vectors: further}
	block := backend.Halpern{
		State: spec.Vectors.NewPair(), Anchor: spec.Vectors.NewPair(), Tau: backend.All(1), Sigma: backend.All(1),
	}
	g, err := d.open(ctx, spec)
	if err != nil {
		return nil, block, err
	}
	g.Write(backend.Cost, 0, p.Cost)
	g.Write(backend.ColLower, 0, p.ColLower)
	g.Write(backend.ColUpper, 0, p.ColUpper)
	g.Write(backend.RowLower, 0, p.RowLower)
	g.Write(backend.RowUpper, 0, p.RowUpper)
	for s, metric := range unevenMetrics(&p.A) {
		g.Write(backend.Side(s).Metric(), 0, metric)
	}
	return g, block, nil
}

// unevenMetrics is at most the scaling of Pock and Chambolle. It differs between
// any two entries, as a solve's may, so that no load of it is saved.
func unevenMetrics(a *lp.Matrix) [2][]float64 {
	metrics := [2][]float64{make([]float64, a.Cols), make([]float64, a.Rows)}
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			metrics[backend.Columns][j] += math.Abs(values[k])
			metrics[backend.Rows][i] += math.Abs(values[k])
		}
	}
	for _, metric := range metrics {
		for i, norm := range metric {
			metric[i] = 1 / (1 + norm + float64(i)/float64(len(metric)))
		}
	}
	return metrics
}

// traffic counts from the tiles on the device, for a backend of width 1.
func (g *gpu) traffic(nonzeros int) (t Traffic) {
	g.summarise()
	g.flush()
	for i, s := range g.sides {
		// The state is read and written, the anchor read, and then the state is
		// the other side's operand.
		iterates := 4 * 8 * int64(s.elements)
		vectors := modelVectors(backend.Side(i))
		t.CSR += 12*int64(nonzeros) + iterates + int64(4+8*(vectors-1))*int64(s.elements)
		// Half of the room for the pieces' sums is idle, but the other is both written and read.
		t.Bytes += s.matrix.bytes + iterates

		tiles := make([]layout.Tile, s.matrix.tiles+s.matrix.pieces)
		g.do(func() error { return g.context.Download(driver.Bytes(tiles), s.matrix.at) })
		// The kernel for the pieces fetches its share of the operand for itself.
		var gathered int64
		for _, piece := range tiles[s.matrix.tiles:] {
			gathered += int64(piece.Entries)
		}
		t.Bytes += 8 * min(gathered, int64(g.sides[1-i].elements))
		for _, tile := range tiles[:s.matrix.tiles] {
			loaded := tile.Varies &^ layout.Equalities
			if bits.OnesCount8(loaded) < vectors {
				t.Bytes += 8 * layout.ModelVectors
			}
			if tile.Varies&layout.Equalities != 0 {
				loaded &^= 1 << (backend.ColUpper.Index - 1)
			}
			t.Bytes += 8 * int64(tile.Rows) * int64(bits.OnesCount8(loaded))
		}
	}
	return t
}
