package partition

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/internal/lptest"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// BenchmarkTraffic counts the bytes of an iteration, for the table in docs/mpi.md.
func BenchmarkTraffic(b *testing.B) {
	count := func(name string, p *lp.Problem, err error) {
		if err != nil {
			b.Fatal(err)
		}
		for _, size := range []int{2, 4, 8, 16, 32, 64} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				for b.Loop() {
					onSlices(b, size, p.A, func(m *Matrix) {
						received := 0
						for _, h := range m.halves {
							for _, s := range h.received {
								received += 8 * s.count
							}
						}
						if total, most := float64(m.traffic()), m.Max(float64(received)); m.Leads() {
							b.ReportMetric(total/1e6, "MB")
							b.ReportMetric(total/float64(p.A.Nonzeros()), "B/nonzero")
							b.ReportMetric(most/float64(p.A.Nonzeros()), "B/nonzero-most-received")
						}
					})
				}
			})
		}
	}
	p, err := pagerank.New(1_000_000, pagerank.DefaultDamping, 1)
	count("pagerank", p, err)
	for _, model := range lptest.Benchmarks(b, "large") {
		if slices.Contains([]string{"pds-40", "rail01", "uccase12"}, model.Name) {
			p, _, err := lpfile.ReadFile(b.Context(), model.Path, lpfile.ReadOptions{})
			count(model.Name, p, err)
		}
	}
}
