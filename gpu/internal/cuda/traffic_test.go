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

func openModel(t testing.TB, p *lp.Problem) (*gpu, backend.Halpern) {
	t.Helper()
	g, block, err := Device{}.openModel(t.Context(), p)
	closeLater(t, g, err)
	return g, block
}

// The stand-in counts the sectors that the kernels really touch.
func TestTrafficIsWhatTheKernelsTouch(t *testing.T) {
	standin.Need(t)
	standin.Set(t, "meter", 1)
	for which, s := range Samples() {
		p := sample(t, which, 30_000)
		g, block := openModel(t, p)
		computed := g.traffic(p.A.Nonzeros())
		block.Steps = 1
		touched := standin.Growth(func() { g.Halpern(block); g.flush() }, "traffic")["traffic"]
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
	standin.NeedDevice(b)
	report := func(b *testing.B, p *lp.Problem) {
		g, _ := openModel(b, p)
		t, nonzeros := g.traffic(p.A.Nonzeros()), float64(p.A.Nonzeros())
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(nonzeros, "nonzeros")
		b.ReportMetric(float64(g.sides[0].matrix.bytes+g.sides[1].matrix.bytes)/nonzeros, "matrix-B/nonzero")
		b.ReportMetric(float64(t.Bytes)/1e6, "MB/iteration")
		b.ReportMetric(float64(t.CSR)/1e6, "CSR-MB/iteration")
		b.ReportMetric(100*float64(t.Bytes)/float64(t.CSR), "%-of-CSR")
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
