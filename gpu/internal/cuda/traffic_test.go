//go:build cuda

package cuda

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

func sample(t testing.TB, which, nodes int) *lp.Problem {
	t.Helper()
	p, err := Samples()[which].New(nodes)
	if err = cmp.Or(err, p.Validate()); err != nil {
		t.Fatal(err)
	}
	return p
}

// metered is the bytes in the sectors that the kernels touch.
type metered struct {
	// step is one of a block, and check and restart are what each adds to a block.
	step, check, restart int64
	computed             Traffic
	matrices             int64
}

// meter runs what the method halpern queues under the strict rule.
func meter(t testing.TB, p *lp.Problem) (m metered) {
	t.Helper()
	var v backend.Vectors
	point := backend.Point{Z: v.NewPair(), Product: v.NewPair()}
	move, unit, estimate, scratch, best := v.New(backend.Columns), v.NewPair(), v.NewPair(), v.NewPair(), v.NewPair()
	g, block, err := Device{}.openModel(t.Context(), p, v)
	closeLater(t, g, err)
	m.computed, m.matrices = g.traffic(p.A.Nonzeros()), g.sides[0].matrix.bytes+g.sides[1].matrix.bytes

	standin.Set(t, "meter", 1)
	defer standin.Set(t, "meter", 0)
	touched := func(queue func()) int64 { return standin.Growth(func() { queue(); g.flush() }, "traffic")["traffic"] }
	measuredStep := func(op backend.MeasuredStep) {
		op.State, op.Anchor = block.State, block.Anchor
		g.MeasuredStep(op, new(backend.StepSums))
	}
	block.Steps = 1
	m.step = touched(func() { g.Halpern(block) })
	m.check = touched(func() {
		measuredStep(backend.MeasuredStep{Next: point.Z, Move: backend.Pair{move}, ATY: point.Product[backend.Columns]})
		g.Check(backend.Check{
			Point: point, Move: move, Anchor: block.Anchor, Unit: unit, Strict: new(backend.Strict), Scratch: scratch,
		}, new(backend.CheckSums))
		for s := range best {
			g.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: best[s], A: point.Z[s]})
		}
	}) - m.step
	m.restart = touched(func() {
		g.Restart(backend.Restart{
			Members: 1, Adapting: 1, Z: point.Z, State: block.State, Anchor: block.Anchor, Estimate: estimate, Unit: unit, Weights: scratch,
		})
		g.Precondition(backend.Precondition{Members: 1, Weights: scratch})
		measuredStep(backend.MeasuredStep{AX: point.Product[backend.Rows]})
	}) - m.step
	return m
}

// The stand-in counts the sectors that the kernels really touch.
func TestTrafficIsWhatTheKernelsTouch(t *testing.T) {
	standin.Need(t)
	for which, s := range Samples() {
		m := meter(t, sample(t, which, 20_000))
		touched, computed := m.step, m.computed
		if max(m.check, m.restart) > 5*m.step/2 {
			t.Errorf("%s: a check or a restart costs too many steps: %+v", s.Name, m)
		}
		if math.Abs(float64(touched)/float64(computed.Bytes)-1) > 0.01 {
			t.Errorf("%s: the kernels touch %d bytes, but %d are computed", s.Name, touched, computed.Bytes)
		}
		if touched > computed.CSR*60/100 {
			t.Errorf("%s: the kernels touch %d bytes, above 60%% of the %d of plain CSR", s.Name, touched, computed.CSR)
		}
	}
}

// BenchmarkTraffic gives the manual's table of bytes. It times nothing.
func BenchmarkTraffic(b *testing.B) {
	standin.Need(b)
	const interval = 20 // the shortest between two checks
	report := func(b *testing.B, p *lp.Problem) {
		m, nonzeros := meter(b, p), float64(p.A.Nonzeros())
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(nonzeros, "nonzeros")
		b.ReportMetric(float64(m.matrices)/nonzeros, "matrix-B/nonzero")
		b.ReportMetric(float64(m.step)/1e6, "MB/step")
		b.ReportMetric(float64(m.step+m.check/interval)/1e6, "MB/checked")
		b.ReportMetric(float64(m.step+(m.check+m.restart)/interval)/1e6, "MB/restarted")
		b.ReportMetric(float64(m.computed.CSR)/1e6, "CSR-MB/step")
	}
	for which, s := range Samples() {
		b.Run(s.Name, func(b *testing.B) { report(b, sample(b, which, 1_000_000)) })
	}
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("PDLP_DATA"), "large", "*.mps.gz"))
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".mps.gz"), func(b *testing.B) {
			p, _, err := lpfile.ReadFile(b.Context(), path, lpfile.ReadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			report(b, p)
		})
	}
}
